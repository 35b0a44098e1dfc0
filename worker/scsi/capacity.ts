import type { Bytes } from '../wire/bytes.ts';
import { big, bits, flag, uint } from '../wire/fields.ts';
import { type Decoded, decoded, layout, ownLength } from '../wire/layout.ts';

export const Capacity10 = layout(8, {
  lastLba: big('RETURNED LOGICAL BLOCK ADDRESS', 0, 4),
  blockSize: uint('LOGICAL BLOCK LENGTH IN BYTES', 4, 4),
});

export const Capacity16 = layout(32, {
  lastLba: big('RETURNED LOGICAL BLOCK ADDRESS', 0, 8),
  blockSize: uint('LOGICAL BLOCK LENGTH IN BYTES', 8, 4),
  basis: bits('RC BASIS', 12, 5, 4),
  protectionType: bits('P_TYPE', 12, 3, 1),
  protectionEnabled: flag('PROT_EN', 12, 0, 'formatted with protection information'),
  protectionExponent: bits('P_I_EXPONENT', 13, 7, 4),
  physicalExponent: bits('LOGICAL BLOCKS PER PHYSICAL BLOCK EXPONENT', 13, 3, 0, {
    meaning: (exponent) => `${2 ** exponent} per physical block`,
  }),
  provisioning: flag('LBPME', 14, 7, 'blocks can be unmapped (TRIM)'),
  unmappedReadsZero: flag('LBPRZ', 14, 6, 'unmapped blocks read as zeros'),
  lowestAlignedLba: bits('LOWEST ALIGNED LOGICAL BLOCK ADDRESS', 14, 13, 0),
});

interface Capacity {
  blocks: bigint;
  blockSize: number;
  /** Only READ CAPACITY(16) gives it. */
  physicalBlockSize: number | null;
}

/** `capacity` is null when the bytes give no usable one; the last of the `problems` then says why. */
export interface CapacityData {
  capacity: Capacity | null;
  decoded: Decoded;
}

/** Not only powers of two: disks from storage arrays have blocks of 520 or 4160 bytes. */
const isBlockSize = (size: number) => size >= 512 && size <= 65_536 && size % 8 === 0;

function decodeCapacity(
  title: string,
  table: typeof Capacity10 | typeof Capacity16,
  data: Bytes,
): CapacityData {
  const { bytes, problems } = ownLength(data, table.size);
  const result = (capacity: Capacity | null, ...more: string[]) => ({
    capacity,
    decoded: decoded(title, bytes, table.annotate(bytes), [...problems, ...more]),
  });
  const { fields } = table;
  if (bytes.length < fields.blockSize.offset + fields.blockSize.length) return result(null);
  const blocks = fields.lastLba.read(bytes) + 1n;
  const blockSize = fields.blockSize.read(bytes);
  if (!isBlockSize(blockSize)) return result(null, `No drive has blocks of ${blockSize} bytes.`);
  if (blocks === 1n << BigInt(8 * fields.lastLba.length)) {
    return result(
      null,
      'The last block address is all ones: the capacity is unknown, or too large for this command.',
    );
  }
  const hasPhysical = 'physicalExponent' in fields && bytes.length > fields.physicalExponent.offset;
  return result({
    blocks,
    blockSize,
    physicalBlockSize: hasPhysical ? blockSize * 2 ** fields.physicalExponent.read(bytes) : null,
  });
}

export function decodeCapacity10(data: Bytes): CapacityData {
  return decodeCapacity('READ CAPACITY(10)', Capacity10, data);
}

export function decodeCapacity16(data: Bytes): CapacityData {
  return decodeCapacity('READ CAPACITY(16)', Capacity16, data);
}

/** Far beyond any USB drive. Bridges that lose their disk report filler such as E6E6E6E6E6E6h blocks. */
const MOST_BELIEVABLE_BYTES = 10n ** 16n;

export function isBelievable(bytes: bigint): boolean {
  return bytes <= MOST_BELIEVABLE_BYTES;
}

/** A capacity as reports hold it, with the blocks in decimal. */
export interface ReportedSize {
  blocks: string | null;
  blockSize: number | null;
}

export function reportedBytes({ blocks, blockSize }: ReportedSize): bigint | null {
  return blocks === null || blockSize === null ? null : BigInt(blocks) * BigInt(blockSize);
}
