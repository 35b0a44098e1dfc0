export type Bytes = Uint8Array;

export const NO_BYTES: Bytes = new Uint8Array(0);

/** Lower-case hex digits, with `separator` between bytes. */
export function toHex(bytes: Bytes, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

/** Reads pairs of hex digits; white space is ignored. */
export function fromHex(text: string): Bytes {
  const digits = text.replace(/\s+/g, '');
  if (!/^(?:[0-9a-f]{2})*$/i.test(digits)) throw new RangeError('Expected pairs of hex digits');
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** A code as the standards print it: `0Ah`. */
export function hexCode(value: number | bigint, digits = 2): string {
  return `${value.toString(16).toUpperCase().padStart(digits, '0')}h`;
}

export function concat(...parts: Bytes[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function sameBytes(a: Bytes, b: Bytes): boolean {
  if (a.length !== b.length) return false;
  // A plain loop, as the capacity check compares many millions of bytes.
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** As ATA keeps text in its 16-bit words. A last byte without a partner becomes zero. */
export function swapPairs(bytes: Bytes): Bytes {
  return bytes.map((_, index) => bytes[index ^ 1] ?? 0);
}

export const viewOf = (bytes: Bytes): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Device text without padding, and with nothing left that could steer a terminal or reorder a line. */
export function printable(text: string): string {
  return text.replace(/^[\0 ]+|(?<![\0 ])[\0 ]+$/g, '').replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '\uFFFD');
}

const LONGEST_QUOTE = 40;

/** A piece of someone's input, fit for a message. */
export function quoted(text: string): string {
  return `"${printable(text.slice(0, LONGEST_QUOTE))}${text.length > LONGEST_QUOTE ? '…' : ''}"`;
}

export function asciiText(bytes: Bytes): string {
  return printable(
    Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : '\uFFFD')).join(''),
  );
}
