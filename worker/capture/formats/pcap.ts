import { type Bytes, viewOf } from '../../wire/bytes.ts';
import { cutShort, type Packet, type Remark } from './packet.ts';

const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;
const MICROSECOND_MAGIC = 0xa1b2c3d4;

/** By magic number. The last is the "modified" format of some old Linux tools. */
const VARIANTS: Record<number, { ticksPerMicrosecond: number; recordHeaderSize: number }> = {
  [MICROSECOND_MAGIC]: { ticksPerMicrosecond: 1, recordHeaderSize: RECORD_HEADER_SIZE },
  0xa1b23c4d: { ticksPerMicrosecond: 1000, recordHeaderSize: RECORD_HEADER_SIZE },
  0xa1b2cd34: { ticksPerMicrosecond: 1, recordHeaderSize: 24 },
};

function variantOf(bytes: Bytes) {
  for (const littleEndian of bytes.length < 4 ? [] : [true, false]) {
    const variant = VARIANTS[viewOf(bytes).getUint32(0, littleEndian)];
    if (variant) return { ...variant, littleEndian };
  }
  return null;
}

export const isPcap = (bytes: Bytes): boolean => variantOf(bytes) !== null;

export function* readPcap(bytes: Bytes, remark: Remark): Generator<Packet> {
  const variant = variantOf(bytes);
  if (!variant || bytes.length < FILE_HEADER_SIZE) return remark(cutShort(0));
  const { littleEndian, ticksPerMicrosecond, recordHeaderSize } = variant;
  const view = viewOf(bytes);
  const word = (offset: number) => view.getUint32(offset, littleEndian);
  const linkType = word(20) & 0xffff;
  for (let offset = FILE_HEADER_SIZE; offset < bytes.length;) {
    const start = offset + recordHeaderSize;
    if (start > bytes.length) return remark(cutShort(offset));
    const end = start + word(offset + 8);
    if (end > bytes.length) return remark(cutShort(offset));
    const time = 1e6 * word(offset) + word(offset + 4) / ticksPerMicrosecond;
    yield { linkType, source: 0, time, littleEndian, data: bytes.subarray(start, end), end };
    offset = end;
  }
}

export interface PcapRecord {
  /** Whole microseconds since 1970. */
  time: number;
  data: Bytes;
  /** How many bytes followed `data` on the wire and were not kept. */
  missing: number;
}

const VERSION_2_4 = 0x0004_0002;
const SNAP_LENGTH = 262_144;

/** A little-endian pcap file. */
export function writePcap(linkType: number, records: readonly PcapRecord[]): Uint8Array<ArrayBuffer> {
  const size = records.reduce((sum, { data }) => sum + RECORD_HEADER_SIZE + data.length, FILE_HEADER_SIZE);
  const bytes = new Uint8Array(size);
  const view = viewOf(bytes);
  let offset = 0;
  const put = (...words: number[]) => {
    for (const word of words) {
      view.setUint32(offset, word, true);
      offset += 4;
    }
  };
  put(MICROSECOND_MAGIC, VERSION_2_4, 0, 0, SNAP_LENGTH, linkType);
  for (const { time, data, missing } of records) {
    put(Math.floor(time / 1e6), time % 1e6, data.length, data.length + missing);
    bytes.set(data, offset);
    offset += data.length;
  }
  return bytes;
}
