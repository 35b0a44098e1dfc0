import { type Bytes, concat, fromHex } from '../wire/bytes.ts';
import { big, bits, flag, raw, text, uint } from '../wire/fields.ts';
import { layout } from '../wire/layout.ts';
import type { UnitProfile } from './profile.ts';

// What a unit says about itself. These tables are kept apart from the engine's decoders, so that a
// wrong offset on one side shows up against the other.

export const VENDOR = 'Figment';

const SPC_4 = 6;
const NO_UNIT = 0x7f;
/** SAM-5, UAS, SPC-4 and SBC-3. */
const STANDARDS = fromHex('00a0 1740 0460 04c0');

export const ascii = (value: string): Bytes => new TextEncoder().encode(value);

const Inquiry = layout(74, {
  peripheral: uint('PERIPHERAL', 0),
  version: uint('VERSION', 2),
  normAca: flag('NORMACA', 3, 5),
  hiSup: flag('HISUP', 3, 4),
  format: bits('RESPONSE DATA FORMAT', 3, 3, 0),
  additionalLength: uint('ADDITIONAL LENGTH', 4),
  cmdQue: flag('CMDQUE', 7, 1),
  vendor: text('T10 VENDOR IDENTIFICATION', 8, 8),
  product: text('PRODUCT IDENTIFICATION', 16, 16),
  revision: text('PRODUCT REVISION LEVEL', 32, 4),
  standards: raw('VERSION DESCRIPTORS', 58, 16),
});

/** Without a unit, the answer for a LUN that does not exist. */
export function standardInquiry(unit?: UnitProfile): Bytes {
  return Inquiry.encode({
    peripheral: unit ? (unit.deviceType ?? 0) : NO_UNIT,
    version: SPC_4,
    normAca: true,
    hiSup: true,
    format: 2,
    additionalLength: Inquiry.size - 5,
    cmdQue: true,
    vendor: VENDOR,
    product: unit?.product ?? '',
    revision: '1.0',
    standards: STANDARDS,
  });
}

const Capacity10 = layout(8, { lastLba: big('LAST LBA', 0, 4), blockSize: uint('BLOCK LENGTH', 4, 4) });
const Capacity16 = layout(32, {
  lastLba: big('LAST LBA', 0),
  blockSize: uint('BLOCK LENGTH', 8, 4),
  exponent: bits('LOGICAL BLOCKS PER PHYSICAL BLOCK EXPONENT', 13, 3, 0),
});

export function capacity10({ blocks, blockSize }: UnitProfile): Bytes {
  return Capacity10.encode({ lastLba: blocks > 0xffff_ffffn ? 0xffff_ffffn : blocks - 1n, blockSize });
}

export function capacity16({ blocks, blockSize, physicalBlockSize }: UnitProfile): Bytes {
  return Capacity16.encode({
    lastLba: blocks - 1n,
    blockSize,
    exponent: Math.log2(physicalBlockSize / blockSize),
  });
}

const CodeSet = { binary: 1, ascii: 2, utf8: 3 };
const Association = { unit: 0x00, port: 0x10, device: 0x20 };

function designation(codeSet: number, association: number, type: number, value: Bytes): Bytes {
  return concat(Uint8Array.of(codeSet, association | type, 0, value.length), value);
}

const numbered = (association: number, type: number) => (id: number) =>
  designation(CodeSet.binary, association, type, Uint8Array.of(0, 0, id >> 8, id));

/** Builds the designation descriptors of VPD page 83h. */
export const designator = {
  vendorSpecific: (id: string) => designation(CodeSet.ascii, Association.unit, 0x0, ascii(id)),
  t10Vendor: (id: string) => designation(CodeSet.ascii, Association.unit, 0x1, ascii(VENDOR.padEnd(8) + id)),
  eui64: (hex: string) => designation(CodeSet.binary, Association.unit, 0x2, fromHex(hex)),
  naa: (hex: string) => designation(CodeSet.binary, Association.unit, 0x3, fromHex(hex)),
  relativeTargetPort: numbered(Association.port, 0x4),
  targetPortGroup: numbered(Association.port, 0x5),
  logicalUnitGroup: numbered(Association.unit, 0x6),
  /** Ends with at least one null, and on a multiple of four bytes. */
  scsiName: (name: string) =>
    designation(CodeSet.utf8, Association.device, 0x8, ascii(name + '\0'.repeat(4 - (name.length % 4)))),
  uuid: (hex: string) => designation(CodeSet.binary, Association.unit, 0xa, fromHex(`1000${hex}`)),
};
