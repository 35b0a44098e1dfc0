import { asciiText, type Bytes, hexCode } from '../wire/bytes.ts';
import { bits, flag, raw, text, uint } from '../wire/fields.ts';
import { annotate, type Decoded, decoded, layout, ownLength, type Values } from '../wire/layout.ts';
import { standardOf } from './pages/standards.ts';

/** The PERIPHERAL DEVICE TYPE of disks, sticks and cards. */
export const DISK = 0x00;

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
  conglomerate: flag('LU_CONG', 1, 6, 'part of a conglomerate'),
  hotPluggable: bits('HOT PLUGGABLE', 1, 5, 4, { meaning: ['not said', 'yes', 'no'] }),
  version: uint('VERSION', 2, 1, { meaning: VERSIONS }),
  normalAca: flag('NORMACA', 3, 5, 'supports ACA'),
  hierarchical: flag('HISUP', 3, 4, 'hierarchical LUNs'),
  responseFormat: bits('RESPONSE DATA FORMAT', 3, 3, 0),
  additionalLength: uint('ADDITIONAL LENGTH', 4),
  arrayController: flag('SCCS', 5, 7, 'has an array controller'),
  accessControls: flag('ACC', 5, 6, 'has an access controls coordinator'),
  portGroups: bits('TPGS', 5, 5, 4),
  thirdPartyCopy: flag('3PC', 5, 3, 'supports third-party copy'),
  protect: flag('PROTECT', 5, 0, 'supports protection information'),
  enclosureServices: flag('ENCSERV', 6, 6, 'has enclosure services'),
  multiPort: flag('MULTIP', 6, 4, 'has several ports'),
  mediumChanger: flag('MCHNGR', 6, 3, 'inside a medium changer (obsolete)'),
  wideAddresses: flag('ADDR16', 6, 0, 'parallel SCSI with 16 addresses (obsolete)'),
  wideBus: flag('WBUS16', 7, 5, 'wide parallel SCSI (obsolete)'),
  synchronous: flag('SYNC', 7, 4, 'synchronous parallel SCSI (obsolete)'),
  linked: flag('LINKED', 7, 3, 'linked commands (obsolete)'),
  commandQueuing: flag('CMDQUE', 7, 1, 'claims to queue commands'),
  vendor: text('T10 VENDOR IDENTIFICATION', 8, 8),
  product: text('PRODUCT IDENTIFICATION', 16, 16),
  revision: text('PRODUCT REVISION LEVEL', 32, 4),
});

export type Inquiry = Values<typeof StandardInquiry.fields> & { decoded: Decoded };

const PARALLEL_FIELDS = [bits('CLOCKING', 56, 3, 2), flag('QAS', 56, 1), flag('IUS', 56, 0)];
const VERSION_DESCRIPTORS = Array.from({ length: 8 }, (_, index) =>
  uint('VERSION DESCRIPTOR', 58 + 2 * index, 2, { hex: true, meaning: standardOf }),
);
const VENDOR_DATA = 96;

/** The length that standard INQUIRY data claims for itself. */
export function inquiryLength(data: Bytes): number {
  // Some bridges claim less than the 36 bytes that the standard requires and that they do send.
  return Math.max(5 + StandardInquiry.fields.additionalLength.read(data), StandardInquiry.size);
}

export function decodeInquiry(data: Bytes): Inquiry {
  const { bytes, problems } = ownLength(data, inquiryLength(data));
  const further = [
    raw(
      'VENDOR SPECIFIC',
      StandardInquiry.size,
      Math.min(bytes.length - StandardInquiry.size, 20),
      asciiText,
    ),
    ...PARALLEL_FIELDS,
    ...VERSION_DESCRIPTORS.filter((field) => field.read(bytes) !== 0),
    raw('VENDOR SPECIFIC', VENDOR_DATA, bytes.length - VENDOR_DATA),
  ];
  return {
    ...StandardInquiry.decode(bytes),
    decoded: decoded(
      'Standard INQUIRY data',
      bytes,
      [...StandardInquiry.annotate(bytes), ...annotate(further, bytes)],
      problems,
    ),
  };
}
