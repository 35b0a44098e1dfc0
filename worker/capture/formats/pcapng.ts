import { type Bytes, viewOf } from '../../wire/bytes.ts';
import { plural } from '../../wire/units.ts';
import { cutShort, type Packet, type Remark } from './packet.ts';

const Block = {
  section: 0x0a0d0d0a,
  interface: 1,
  oldPacket: 2,
  simplePacket: 3,
  statistics: 5,
  packet: 6,
} as const;
const Option = { end: 0, dropped: 5, resolution: 9, timeOffset: 14 } as const;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

/** The type and the length before a block's body, and the length again after it. */
const HEAD_SIZE = 8;
const FRAME_SIZE = 12;
const PACKET_HEADER_SIZE = 20;

/** The least that the body of each block holds. */
const BODY_SIZES: Record<number, number> = {
  [Block.section]: 16,
  [Block.interface]: 8,
  [Block.oldPacket]: PACKET_HEADER_SIZE,
  [Block.simplePacket]: 4,
  [Block.statistics]: 12,
  [Block.packet]: PACKET_HEADER_SIZE,
};

interface Interface {
  linkType: number;
  snapLength: number;
  ticksPerSecond: bigint;
  offsetSeconds: number;
}

export const isPcapng = (bytes: Bytes): boolean =>
  bytes.length >= 4 && viewOf(bytes).getUint32(0) === Block.section;

/** Reads the blocks of a file in turn; each section has its own byte order and interfaces. */
class Reader {
  dropped = 0;
  untimed = false;
  readonly #view: DataView;
  #littleEndian = true;
  #interfaces: Interface[] = [];
  #lastTime = 0;

  constructor(private readonly bytes: Bytes) {
    this.#view = viewOf(bytes);
  }

  /** Where the block at `offset` ends; null when it is damaged. */
  endOf(offset: number): number | null {
    if (offset + FRAME_SIZE > this.bytes.length) return null;
    const type = this.#word(offset);
    if (type === Block.section) {
      this.#littleEndian = this.#view.getUint32(offset + HEAD_SIZE, true) === BYTE_ORDER_MAGIC;
      this.#interfaces = [];
      if (this.#word(offset + HEAD_SIZE) !== BYTE_ORDER_MAGIC) return null;
    }
    const length = this.#word(offset + 4);
    const end = offset + length;
    const fits = length >= FRAME_SIZE + (BODY_SIZES[type] ?? 0) && end <= this.bytes.length;
    return fits && this.#word(end - 4) === length ? end : null;
  }

  /** The packet in a block; undefined when it is of another kind, and null when it is damaged. */
  read(offset: number, end: number): Packet | null | undefined {
    const type = this.#word(offset);
    const body = offset + HEAD_SIZE;
    const bodyEnd = end - 4;
    if (type === Block.interface) this.#interfaces.push(this.#interface(body, bodyEnd));
    else if (type === Block.statistics) {
      const count = this.#option(body + 12, bodyEnd, Option.dropped, 8);
      if (count !== null) this.dropped += Number(this.#view.getBigUint64(count, this.#littleEndian));
    } else if (type === Block.simplePacket) {
      this.untimed = true;
      const length = Math.min(this.#word(body), this.#interfaces[0]?.snapLength || Infinity);
      return this.#packet(0, body + 4, length, end);
    } else if (type === Block.packet || type === Block.oldPacket) {
      const source = type === Block.packet ? this.#word(body) : this.#half(body);
      this.#keepTime(this.#interfaces[source], body + 4);
      return this.#packet(source, body + PACKET_HEADER_SIZE, this.#word(body + 12), end);
    }
    return undefined;
  }

  #packet(source: number, start: number, length: number, end: number): Packet | null {
    const linkType = this.#interfaces[source]?.linkType;
    if (linkType === undefined || start + length > end - 4) return null;
    const data = this.bytes.subarray(start, start + length);
    return { linkType, source, time: this.#lastTime, littleEndian: this.#littleEndian, data, end };
  }

  /** Nanoseconds since 1970 are more than a number holds exactly. */
  #keepTime(source: Interface | undefined, offset: number): void {
    if (!source) return;
    const ticks = (BigInt(this.#word(offset)) << 32n) | BigInt(this.#word(offset + 4));
    this.#lastTime = Number((ticks * 1_000_000n) / source.ticksPerSecond) + 1e6 * source.offsetSeconds;
  }

  #interface(body: number, end: number): Interface {
    const resolutionAt = this.#option(body + 8, end, Option.resolution, 1);
    const offsetAt = this.#option(body + 8, end, Option.timeOffset, 8);
    const resolution = resolutionAt === null ? 6 : this.#view.getUint8(resolutionAt);
    return {
      linkType: this.#half(body),
      snapLength: this.#word(body + 4),
      ticksPerSecond: (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f),
      offsetSeconds: offsetAt === null ? 0 : Number(this.#view.getBigInt64(offsetAt, this.#littleEndian)),
    };
  }

  /** Where the value of an option starts. */
  #option(offset: number, end: number, code: number, size: number): number | null {
    while (offset + 4 + size <= end && this.#half(offset) !== Option.end) {
      const length = this.#half(offset + 2);
      if (this.#half(offset) === code && length === size) return offset + 4;
      offset += 4 + 4 * Math.ceil(length / 4);
    }
    return null;
  }

  #word(offset: number): number {
    return this.#view.getUint32(offset, this.#littleEndian);
  }

  #half(offset: number): number {
    return this.#view.getUint16(offset, this.#littleEndian);
  }
}

export function* readPcapng(bytes: Bytes, remark: Remark): Generator<Packet> {
  const reader = new Reader(bytes);
  for (let offset = 0; offset < bytes.length;) {
    const end = reader.endOf(offset);
    const packet = end === null ? null : reader.read(offset, end);
    if (end === null || packet === null) {
      remark(cutShort(offset));
      break;
    }
    if (packet) yield packet;
    offset = end;
  }
  if (reader.untimed) remark('Some packets have no time stamp, so their durations mean nothing.');
  if (reader.dropped > 0) {
    remark(
      `The capturing tool dropped ${plural(reader.dropped, 'packet')}, so some commands may look unanswered.`,
    );
  }
}
