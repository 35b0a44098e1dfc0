import { asciiText, type Bytes, hexCode, toHex } from './bytes.ts';

/** One field of a structure. Bytes past the end of the input read as zero. */
export interface Field<T> {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  /** Highest and lowest bit within the field's bytes, when it does not fill them. */
  readonly bits?: readonly [high: number, low: number];
  read(bytes: Bytes, base?: number): T;
  write(bytes: Bytes, value: T, base?: number): void;
  show(value: T): string;
  explain(value: T): string | undefined;
}

export interface NumberStyle {
  /** Show as `1Fh`. Implied by a table in `meaning`. */
  hex?: boolean;
  littleEndian?: boolean;
  meaning?: Readonly<Record<number, string>> | ((value: number) => string | undefined);
}

function presentation(width: number, { hex, meaning }: NumberStyle): Pick<Field<number>, 'show' | 'explain'> {
  return {
    show: (value) =>
      (hex ?? typeof meaning === 'object') ? hexCode(value, Math.ceil(width / 4)) : String(value),
    explain: (value) => (typeof meaning === 'function' ? meaning(value) : meaning?.[value]),
  };
}

function checkFits(name: string, value: number, limit: number): void {
  if (!(Number.isInteger(value) && value >= 0 && value < limit)) {
    throw new RangeError(`${name} must be a whole number from 0 to ${limit - 1}, not ${value}`);
  }
}

/** An unsigned integer of up to 6 bytes, big-endian unless the style says otherwise. */
export function uint(name: string, offset: number, length = 1, style: NumberStyle = {}): Field<number> {
  const limit = 2 ** (8 * length);
  const highest = style.littleEndian ? offset + length - 1 : offset;
  const step = style.littleEndian ? -1 : 1;
  return {
    name,
    offset,
    length,
    read(bytes, base = 0) {
      let value = 0;
      for (let i = 0; i < length; i++) value = value * 256 + (bytes[base + highest + i * step] ?? 0);
      return value;
    },
    write(bytes, value, base = 0) {
      checkFits(name, value, limit);
      for (let i = length - 1; i >= 0; i--) {
        bytes[base + highest + i * step] = value & 0xff;
        value = Math.floor(value / 256);
      }
    },
    ...presentation(8 * length, style),
  };
}

/** A little-endian unsigned integer, as USB uses. */
export function uintLe(name: string, offset: number, length: number, style: NumberStyle = {}): Field<number> {
  return uint(name, offset, length, { ...style, littleEndian: true });
}

/** Bits `high` to `low` of the integer that starts at `offset` and is just long enough to hold bit `high`. */
export function bits(
  name: string,
  offset: number,
  high: number,
  low: number,
  style: NumberStyle = {},
): Field<number> {
  const whole = uint(name, offset, (high >> 3) + 1, style);
  const unit = 2 ** low;
  const limit = 2 ** (high - low + 1);
  const read = (bytes: Bytes, base = 0) => Math.floor(whole.read(bytes, base) / unit) % limit;
  return {
    ...whole,
    bits: [high, low],
    read,
    write(bytes, value, base = 0) {
      checkFits(name, value, limit);
      whole.write(bytes, whole.read(bytes, base) + (value - read(bytes, base)) * unit, base);
    },
    ...presentation(high - low + 1, style),
  };
}

/** One bit. `whenSet` says what a one means. */
export function flag(name: string, offset: number, bit: number, whenSet?: string): Field<boolean> {
  const field = bits(name, offset, bit, bit);
  return {
    ...field,
    read: (bytes, base) => field.read(bytes, base) === 1,
    write: (bytes, value, base) => field.write(bytes, Number(value), base),
    show: (value) => (value ? '1' : '0'),
    explain: (value) => (value ? whenSet : undefined),
  };
}

/** An unsigned integer of any length. */
export function big(
  name: string,
  offset: number,
  length = 8,
  style: Omit<NumberStyle, 'meaning'> = {},
): Field<bigint> {
  const at = (index: number) => offset + (style.littleEndian ? length - 1 - index : index);
  return {
    name,
    offset,
    length,
    read(bytes, base = 0) {
      let value = 0n;
      for (let i = 0; i < length; i++) value = (value << 8n) | BigInt(bytes[base + at(i)] ?? 0);
      return value;
    },
    write(bytes, value, base = 0) {
      if (BigInt.asUintN(8 * length, value) !== value) throw new RangeError(`${name} cannot hold ${value}`);
      for (let i = length - 1; i >= 0; i--, value >>= 8n) bytes[base + at(i)] = Number(value & 0xffn);
    },
    show: (value) => (style.hex ? hexCode(value, 2 * length) : String(value)),
    explain: () => undefined,
  };
}

export function raw(
  name: string,
  offset: number,
  length: number,
  meaning?: (value: Bytes) => string,
): Field<Bytes> {
  return {
    name,
    offset,
    length,
    read: (bytes, base = 0) => bytes.slice(base + offset, base + offset + length),
    write(bytes, value, base = 0) {
      if (value.length > length) throw new RangeError(`${name} holds ${length} bytes, not ${value.length}`);
      bytes.set(value, base + offset);
    },
    show: (value) => toHex(value, ' '),
    explain: (value) => meaning?.(value),
  };
}

/** ASCII, padded with spaces. */
export function text(name: string, offset: number, length: number): Field<string> {
  const field = raw(name, offset, length);
  return {
    ...field,
    read: (bytes, base) => asciiText(field.read(bytes, base)),
    write: (bytes, value, base) =>
      field.write(
        bytes,
        Uint8Array.from(value.padEnd(length), (letter) => letter.charCodeAt(0)),
        base,
      ),
    show: (value) => value,
    explain: () => undefined,
  };
}
