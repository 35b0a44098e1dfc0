import { type Bytes, fromHex, quoted } from '../../wire/bytes.ts';
import { MAX_DECODED_BYTES, refusal, tooManyBytes } from './refusal.ts';
import type { Line } from './lines.ts';

// Hex without offsets: sg3_utils' files, `xxd -p` and `xxd -i`, C arrays, and lists that people type.

const COMMENT = /\/\*.{0,200}?\*\/|(#|\/\/).*/g;
/** What `xxd -i` and C put around the bytes. */
const DECLARATION = /^[\w *[\]]+=\s*(\d+;$|(?=[{[]|$))/;
/** `Sense data:` or `inquiry cdb: 12 00 ...`. It has a letter that is no hex digit. */
const LABEL = /^(?=cdb|[^:]*[g-wyz])[a-z][^:]*:(?=$|(\W+(0x)?[\da-f]{1,2}){4})/i;
const SEPARATORS = /[\s,;:{}[\]"'-]+|(?=\\x)/i;
const TOKEN = /^(0x|\\x)?([\da-f]+)h?$/i;

interface Token {
  line: number;
  text: string;
  digits: string;
  prefixed: boolean;
}

function tokensOf({ number, text }: Line): Token[] {
  const data = text.replace(COMMENT, ' ').trim().replace(DECLARATION, '').replace(LABEL, '');
  return data
    .split(SEPARATORS)
    .filter(Boolean)
    .map((word) => {
      const [, prefix, digits] = TOKEN.exec(word) ?? [];
      if (!digits) {
        throw refusal(
          `Line ${number}: ${quoted(word)} is not hex.`,
          'Put "#" before anything that is not data.',
        );
      }
      if (digits.length > 2 && digits.length % 2 === 1) {
        throw refusal(
          `Line ${number}: ${quoted(word)} has an odd number of digits, so it is not a whole number of bytes.`,
          'Check for a lost digit. Decimal numbers are not read: give the bytes in hex.',
        );
      }
      return { line: number, text: word, digits, prefixed: prefix !== undefined };
    });
}

function checkUnambiguous(tokens: Token[]): void {
  const bare = tokens.find(({ prefixed, text }) => !prefixed && /^[1-9]\d+$/.test(text));
  if (bare && tokens.some(({ prefixed }) => prefixed)) {
    throw refusal(
      `Line ${bare.line}: ${quoted(bare.text)} could be decimal or hex, since other numbers start with 0x.`,
      'Write 0x before every number, or before none.',
    );
  }
  const last = tokens.at(-1);
  if (last && tokens.length > 4 && tokens.find(({ digits }) => digits.length === 1) === last) {
    throw refusal(
      `Line ${last.line} ends with the single digit ${quoted(last.text)}: the input seems cut off in the middle of a byte.`,
      'Copy it again, or write that byte with two digits.',
    );
  }
}

/** `inWords`: every number has four digits, which is how ATA tools print IDENTIFY DEVICE. */
export function readHexList(lines: Line[]): { bytes: Bytes; inWords: boolean } {
  const tokens = lines.flatMap(tokensOf);
  checkUnambiguous(tokens);
  const hex = tokens.map(({ digits }) => digits.padStart(2, '0')).join('');
  if (hex.length > 2 * MAX_DECODED_BYTES) throw tooManyBytes();
  return { bytes: fromHex(hex), inWords: tokens.every(({ digits }) => digits.length === 4) };
}
