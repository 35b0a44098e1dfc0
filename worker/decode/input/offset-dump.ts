import { type Bytes, concat, fromHex, hexCode, quoted } from '../../wire/bytes.ts';
import { MAX_DECODED_BYTES, refusal, tooManyBytes } from './refusal.ts';
import type { Line } from './lines.ts';

// Dumps whose lines start with an offset: xxd, hexdump -C, od, Wireshark, and sg3_utils with one -H.

const FIRST_LINES = [
  /^(0x)?[\da-f]{2,16}:\s+[\da-f]{2}/i,
  /^(0x)?[\da-f]{4,16}\s+[\da-f]{2}(\s+[\da-f]{2}(\s|$)|\s+[|>]|$)/i,
  /^00 {4,}[\da-f]{2}(\s|$)/i,
];
const HOST_ORDER_WORDS = /^0{7}( +([\da-f]{4}|[0-7]{6})){1,32}$/i;
const ROW = /^(?:0x)?([\da-f]{2,16})(?::|(?=\s)|$)(.*)$/i;
const GROUP = /^(?:[\da-f]{2})+$/i;
/** xxd prints at most 256 bytes a line. */
const LONGEST_ROW = 3000;
/** `xxd -b` takes the most: about ten for each byte. */
const MOST_LETTERS = 12 * MAX_DECODED_BYTES;

/** How a group of digits gives bytes: as written, as `xxd -e` prints them, and as `xxd -b` does. */
const READINGS = {
  forward: fromHex,
  reversed: (group: string) => fromHex(group).reverse(),
  bits: (group: string) => Uint8Array.of(parseInt(group, 2)),
};
type Reading = keyof typeof READINGS;

interface Row {
  line: Line;
  offset: string;
  groups: string[];
  /** The readings that the text column bears out. */
  readings: Reading[];
  /** A `*` line came before it. */
  afterRepeat: boolean;
}

export function startsDump(text: string): boolean {
  return HOST_ORDER_WORDS.test(text) || FIRST_LINES.some((pattern) => pattern.test(text));
}

const squeezed = (text: string) => text.replace(/\s/g, '').toLowerCase();
const letters = (bytes: Bytes) =>
  squeezed(String.fromCharCode(...bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? byte : 0x2e))));

/** The text column can look like hex itself, so it is known by spelling out the bytes before it. */
function splitRow(line: Line, body: string): Pick<Row, 'groups' | 'readings'> {
  const tokens = [...body.matchAll(/(\s*)(\S+)/g)].map(([, gap = '', word = '']) => ({ gap, word }));
  const words = tokens.map(({ word }) => word);
  const hexCount = [...words, ''].findIndex((word) => !GROUP.test(word));
  const names = Object.keys(READINGS) as Reading[];
  const spelled = { forward: '', reversed: '', bits: '' };
  let rest = squeezed(body);
  for (const [index, word] of words.slice(0, hexCount).entries()) {
    rest = rest.slice(word.length);
    for (const name of names) spelled[name] += letters(READINGS[name](word));
    const apart = hexCount < words.length || (tokens[index + 1]?.gap.length ?? 0) > 1;
    const readings = names.filter((name) => spelled[name] === rest);
    if (apart && readings.length > 0) return { groups: words.slice(0, index + 1), readings };
  }

  // There is no text column, or it is framed, or it was edited.
  const isMiddle = (index: number) => index % 4 === 0 && words[0]?.length === 2;
  const end = [...tokens, { gap: '', word: '|' }].findIndex(
    ({ gap, word }, index) =>
      /^[|>]/.test(word) ||
      (index > 0 && gap.length > (isMiddle(index) && /^\w\w$/.test(word) && index < 16 ? 2 : 1)),
  );
  if (hexCount < end) {
    throw refusal(
      `Line ${line.number}: ${quoted(words[hexCount] ?? '')} is not a whole number of hex bytes.`,
    );
  }
  return { groups: words.slice(0, end), readings: [] };
}

function readRows(lines: Line[]): Row[] {
  const rows: Row[] = [];
  let spent = 0;
  let repeat: Line | null = null;
  for (const line of lines) {
    if (line.text === '*') repeat = line;
    const [, offset, body = ''] = ROW.exec(line.text) ?? [];
    // Headings between dumps can go: the offsets show whether any data went with them.
    if (offset === undefined || !/^\s*([\da-f]|$)/i.test(body)) continue;
    if (body.length > LONGEST_ROW) throw refusal(`Line ${line.number} is too long for a line of a hex dump.`);
    spent += body.length + 1;
    if (spent > MOST_LETTERS) throw tooManyBytes();
    rows.push({ line, offset, ...splitRow(line, body), afterRepeat: repeat !== null });
    repeat = null;
  }
  if (repeat) {
    throw refusal(
      `The dump is cut off after the "*" in line ${repeat.number}, so the number of repeats is unknown.`,
      'Include its last line, which holds the final offset.',
    );
  }
  return rows;
}

/** Each time the offset returns to zero, another dump starts. Returns a sentence if the offsets do not add up. */
function assemble(rows: Row[], reading: Reading, radix: number): Bytes[] | string {
  const dumps: Bytes[][] = [];
  let pieces: Bytes[] = [];
  let expected = 0;
  let total = 0;
  for (const { line, offset: digits, groups, afterRepeat } of rows) {
    const offset = parseInt(digits, radix);
    const last = pieces.at(-1);
    if (!last || (offset === 0 && !afterRepeat)) {
      dumps.push((pieces = []));
      expected = offset;
    } else if (afterRepeat && last.length > 0) {
      if (total + offset - expected > MAX_DECODED_BYTES) throw tooManyBytes();
      for (; expected < offset; expected += last.length, total += last.length) pieces.push(last);
    }
    if (offset !== expected) {
      const wanted = expected.toString(radix).padStart(digits.length, '0');
      return `Line ${line.number} has offset ${digits.toLowerCase()} where ${wanted} is due: the dump has lost or gained bytes before it.`;
    }
    const bytes = concat(...groups.map(READINGS[reading]));
    pieces.push(bytes);
    expected += bytes.length;
    total += bytes.length;
    if (total > MAX_DECODED_BYTES) throw tooManyBytes();
  }
  return dumps.map((dump) => Uint8Array.from(dump.flatMap((piece) => [...piece])));
}

export function readOffsetDump(lines: Line[]): { parts: Bytes[]; notes: string[] } {
  const wordy = lines.find(({ text }) => HOST_ORDER_WORDS.test(text));
  if (wordy) {
    throw refusal(
      `Line ${wordy.number} holds 16-bit words, as plain hexdump and od print them, and their byte order depends on the machine.`,
      'Dump the file with "hexdump -C" or "xxd".',
    );
  }
  const rows = readRows(lines);
  const telling = rows.find(({ readings }) => readings.length > 0 && !readings.includes('forward'));
  const reading = telling?.readings[0] ?? 'forward';
  const [first] = rows;
  // od counts in octal, in seven digits; od and xxd can both be told to count in decimal.
  const usual = assemble(rows, reading, first?.offset.length === 7 ? 8 : 16);
  const parts = typeof usual === 'string' ? assemble(rows, reading, 10) : usual;
  if (typeof parts === 'string') throw refusal(String(usual), 'Copy the dump again, with all of its lines.');

  const notes = [];
  const start = parseInt(first?.offset ?? '0', 16);
  if (start > 0)
    notes.push(`The dump starts at offset ${hexCode(start)}, so its first lines may be missing.`);
  const settled =
    telling ?? rows.find(({ readings }) => readings.length > 0 && !readings.includes('reversed'));
  if (!settled && first?.groups[0]?.length === 8) {
    notes.push(
      'Nothing shows the byte order of the groups. They are read as written, not as "xxd -e" prints.',
    );
  }
  return { parts, notes };
}
