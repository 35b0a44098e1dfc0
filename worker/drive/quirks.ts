import type { UasSetting } from '../usb/descriptors.ts';

export const QUIRK_TEXTS = {
  ignoreUas: 'Its UAS is known to be broken.',
  noReportLuns: 'It mishandles REPORT LUNS, so only LUN 0 is inspected.',
  singleLun: 'Its other LUNs are harmful to touch, so only LUN 0 is inspected.',
  capacityOneTooHigh: 'It reports one block too many, which is taken off.',
  oddCapacityOneTooHigh: 'It may report one block too many, which is taken off an odd count.',
  needsCapacity16: 'Its READ CAPACITY(10) wraps at 2 TiB, so the 16-byte form is asked first.',
  ignoreResidue: 'Its Bulk-Only residues are wrong, and are ignored.',
  ignoreTag: 'Its Bulk-Only status carries wrong tags, which are ignored.',
} as const;

export type Quirk = keyof typeof QUIRK_TEXTS;

/** `vendor:product`, or a vendor alone for all its products. The facts are from Linux's storage drivers. */
const BRIDGES: Record<Quirk, string[]> = {
  ignoreUas: ['0781:55e8', '0984:0301', '2537:1068', '357d:7788', '4971:1012'],
  noReportLuns: ['0bc2:331a'],
  singleLun: ['19d2:1225'],
  capacityOneTooHigh: ['2116:0320', '22b8:3010'],
  oddCapacityOneTooHigh: ['ed06:4500', '0421', '04b0', '0a17', '22b8'],
  needsCapacity16: ['174c:55aa'],
  ignoreResidue: ['13fd:3940', '14cd:6600', '152d:2329', '1fc9:0117'],
  ignoreTag: ['13fe:3600'],
};

const SHARED_ASMEDIA_IDS = ['174c:5106', '174c:55aa'];

export interface Bridge {
  vendorId: number;
  productId: number;
  maxPower: number;
  superSpeed: boolean;
  uas: Pick<UasSetting, 'maxStreams'> | null;
}

/** Several chips share two IDs. The ASM1153 draws no bus power, and the ASM1053 has 16 streams. */
function mayBeAsm1051({ maxPower, superSpeed, uas }: Bridge): boolean {
  return uas !== null && maxPower !== 0 && (!superSpeed || uas.maxStreams === 32);
}

export function quirksOf(bridge: Bridge): ReadonlySet<Quirk> {
  const id = [bridge.vendorId, bridge.productId].map((part) => part.toString(16).padStart(4, '0')).join(':');
  const listed = (quirk: Quirk) => BRIDGES[quirk].some((pattern) => id.startsWith(pattern));
  const quirks = new Set((Object.keys(BRIDGES) as Quirk[]).filter(listed));
  if (SHARED_ASMEDIA_IDS.includes(id) && mayBeAsm1051(bridge)) quirks.add('ignoreUas');
  return quirks;
}
