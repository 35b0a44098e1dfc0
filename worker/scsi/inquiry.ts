import { type Bytes, hexCode } from '../wire/bytes.ts';
import { bits, flag, text, uint } from '../wire/fields.ts';
import { type Decoded, decoded, layout, ownLength, type Values } from '../wire/layout.ts';

const DEVICE_KINDS: Record<number, string> = {
  0x00: 'disk',
  0x01: 'tape',
  0x02: 'printer',
  0x03: 'processor',
  0x04: 'write-once disk',
  0x05: 'CD/DVD',
  0x07: 'optical disk',
  0x08: 'media changer',
  0x0c: 'array controller',
  0x0d: 'enclosure',
  0x0e: 'simplified disk',
  0x0f: 'optical card',
  0x11: 'object store',
  0x12: 'automation interface',
  0x14: 'zoned disk',
  0x1e: 'well-known unit',
  0x1f: 'no device',
};
const BLOCK_DEVICE_TYPES = new Set([0x00, 0x04, 0x05, 0x07, 0x0e, 0x14]);
const QUALIFIERS = { 0: 'connected', 1: 'not connected', 3: 'no unit at this LUN' };
const VERSIONS = { 0: 'none claimed', 2: 'SCSI-2', 3: 'SPC', 4: 'SPC-2', 5: 'SPC-3', 6: 'SPC-4', 7: 'SPC-5' };

export function deviceKind(deviceType: number): string {
  return DEVICE_KINDS[deviceType] ?? `device type ${hexCode(deviceType)}`;
}

export function storesBlocks(deviceType: number): boolean {
  return BLOCK_DEVICE_TYPES.has(deviceType);
}

/** The first byte of standard INQUIRY data and of every VPD page. */
export const peripheralFields = {
  qualifier: bits('PERIPHERAL QUALIFIER', 0, 7, 5, { meaning: QUALIFIERS }),
  deviceType: bits('PERIPHERAL DEVICE TYPE', 0, 4, 0, { meaning: DEVICE_KINDS }),
};

export const StandardInquiry = layout(36, {
  ...peripheralFields,
  removable: flag('RMB', 1, 7, 'removable medium'),
  version: uint('VERSION', 2, 1, { meaning: VERSIONS }),
  normalAca: flag('NORMACA', 3, 5, 'supports ACA'),
  hierarchical: flag('HISUP', 3, 4, 'hierarchical LUNs'),
  responseFormat: bits('RESPONSE DATA FORMAT', 3, 3, 0),
  additionalLength: uint('ADDITIONAL LENGTH', 4),
  arrayController: flag('SCCS', 5, 7, 'has an array controller'),
  portGroups: bits('TPGS', 5, 5, 4),
  thirdPartyCopy: flag('3PC', 5, 3, 'supports third-party copy'),
  protect: flag('PROTECT', 5, 0, 'supports protection information'),
  enclosureServices: flag('ENCSERV', 6, 6, 'has enclosure services'),
  multiPort: flag('MULTIP', 6, 4, 'has several ports'),
  commandQueuing: flag('CMDQUE', 7, 1, 'claims to queue commands'),
  vendor: text('T10 VENDOR IDENTIFICATION', 8, 8),
  product: text('PRODUCT IDENTIFICATION', 16, 16),
  revision: text('PRODUCT REVISION LEVEL', 32, 4),
});

export type Inquiry = Values<typeof StandardInquiry.fields> & { decoded: Decoded };

/** The low five bits of a version descriptor give the revision; the rest names the standard. */
const STANDARDS: Record<number, string> = {
  0x0040: 'SAM-2',
  0x0060: 'SAM-3',
  0x0080: 'SAM-4',
  0x00a0: 'SAM-5',
  0x00c0: 'SAM-6',
  0x0260: 'SPC-2',
  0x0300: 'SPC-3',
  0x0320: 'SBC-2',
  0x0460: 'SPC-4',
  0x04c0: 'SBC-3',
  0x05c0: 'SPC-5',
  0x0600: 'SBC-4',
  0x1740: 'UAS',
  0x1780: 'UAS-2',
  0x1ea0: 'SAT',
  0x1ec0: 'SAT-2',
  0x1ee0: 'SAT-3',
  0x1f00: 'SAT-4',
};

const VersionDescriptors = layout(
  74,
  Object.fromEntries(
    Array.from({ length: 8 }, (_, index) => [
      index,
      uint('VERSION DESCRIPTOR', 58 + 2 * index, 2, {
        hex: true,
        meaning: (code) => STANDARDS[code & ~0x1f],
      }),
    ]),
  ),
);

/** The length that standard INQUIRY data claims for itself. */
export function inquiryLength(data: Bytes): number {
  return 5 + StandardInquiry.fields.additionalLength.read(data);
}

export function decodeInquiry(data: Bytes): Inquiry {
  // Some bridges claim less than the 36 bytes that the standard requires and that they do send.
  const { bytes, problems } = ownLength(data, Math.max(inquiryLength(data), StandardInquiry.size));
  const versions = VersionDescriptors.annotate(bytes).filter(({ value }) => value !== '0000h');
  return {
    ...StandardInquiry.decode(bytes),
    decoded: decoded(
      'Standard INQUIRY data',
      bytes,
      [...StandardInquiry.annotate(bytes), ...versions],
      problems,
    ),
  };
}
