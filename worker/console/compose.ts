import { cdbFields, cdbLength, commandName } from '../scsi/cdb-decode.ts';
import { changesNothing } from '../scsi/write-lock.ts';
import { fromPayload } from '../trace/payload.ts';
import { DriveError } from '../usb/errors.ts';
import { type Bytes, fromHex, quoted } from '../wire/bytes.ts';
import type { Field } from '../wire/fields.ts';
import { plural } from '../wire/units.ts';
import { CDB_BYTES, type RawCommand } from './model.ts';

/** The start of each command that can be picked by name; zeros follow. Reads and writes are of block 0. */
const STARTS = [
  '00',
  '03 00 00 00 fc',
  '12 00 00 00 60',
  'a0 00 00 00 00 00 00 00 04 00',
  '25',
  '9e 10 00 00 00 00 00 00 00 00 00 00 00 20',
  '1a 00 3f 00 c0',
  '5a 00 3f 00 00 00 00 02 00',
  '4d 00 40 00 00 00 00 02 00',
  'a3 0c 00 00 00 00 00 00 10 00',
  'a3 0d 00 00 00 00 00 00 00 04',
  '08 00 00 00 01',
  '28 00 00 00 00 00 00 00 01',
  'a8 00 00 00 00 00 00 00 00 01',
  '88 00 00 00 00 00 00 00 00 00 00 00 00 01',
  `7f 00 00 00 00 00 00 18 00 09 ${'00'.repeat(21)} 01`,
  '85 08 0e 00 00 00 01 00 00 00 00 00 00 00 ec',
  '1b 00 00 00 01',
  '2f 00 00 00 00 00 00 00 01',
  '35',
  '2a 00 00 00 00 00 00 00 01',
  '8a 00 00 00 00 00 00 00 00 00 00 00 00 01',
  `7f 00 00 00 00 00 00 18 00 0b ${'00'.repeat(21)} 01`,
  '53 00 00 00 00 00 00 00 01',
];

/** These make a command what it is, so they are changed in the hex. */
const IDENTITY_FIELDS = ['OPERATION CODE', 'SERVICE ACTION', 'ADDITIONAL CDB LENGTH'];

/** A name of the standard's as it is typed in a shell: `read-10`. */
export const slug = (name: string) =>
  name
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-') ?? '';

export const TEMPLATES: readonly { name: string; cdb: Bytes }[] = STARTS.map(fromHex).map((start) => {
  const cdb = new Uint8Array(cdbLength(start) ?? start.length);
  cdb.set(start);
  return { name: commandName(cdb), cdb };
});

/** Takes bytes as manuals, logs and other tools print them: `12 0 0 0 24 0`, `0x12,0x00`, `12h`, `120000`. */
export function parseHex(what: string, text: string): Bytes {
  const groups = text
    .split(/[\s,:]+/)
    .filter(Boolean)
    .map((group) => {
      const digits = /^(?:0x)?([\da-f]+)h?$/i.exec(group)?.[1];
      if (digits?.length === 1) return `0${digits}`;
      if (digits && digits.length % 2 === 0) return digits;
      throw new DriveError(
        'usage',
        `${what} takes bytes in hex, two digits each, and ${quoted(group)} is not that.`,
      );
    });
  return fromHex(groups.join(''));
}

/** A short CDB would be padded with zeros on its way, and become a command that nobody typed. */
export function checkCdb(cdb: Bytes): Bytes {
  const { min, max } = CDB_BYTES;
  if (cdb.length < min || cdb.length > max)
    throw new DriveError('usage', `A CDB has ${min} to ${max} bytes, not ${cdb.length}.`);
  const length = cdbLength(cdb) ?? 0;
  if (cdb.length < length)
    throw new DriveError('usage', `${commandName(cdb)} has ${plural(length, 'byte')}, not ${cdb.length}.`);
  return cdb;
}

export function mayWrite({ cdb, dataOut = '' }: RawCommand): boolean {
  return !changesNothing({ cdb: fromHex(cdb), dataOut: fromPayload(dataOut) });
}

/** The numbers and flags of a CDB. */
export function editableFields(cdb: Bytes): Field<unknown>[] {
  return cdbFields(cdb).filter(
    (field) => !IDENTITY_FIELDS.includes(field.name) && typeof field.read(cdb) !== 'object',
  );
}

/** A copy of `cdb` with the field set. `text` is decimal, or hex as in `0x83` or `83h`. */
export function withField(cdb: Bytes, field: Field<unknown>, text: string): Bytes {
  const [high, low] = field.bits ?? [8 * field.length - 1, 0];
  const largest = 2n ** BigInt(high - low + 1) - 1n;
  const literal = text.trim().replace(/^([\da-f]+)h$/i, '0x$1');
  const value = /^(\d+|0x[\da-f]+)$/i.test(literal) ? BigInt(literal) : -1n;
  if (value < 0 || value > largest) {
    throw new DriveError('usage', `${field.name} takes a whole number from 0 to ${largest}, not "${text}".`);
  }
  const changed = cdb.slice();
  const kind = typeof field.read(cdb);
  field.write(changed, kind === 'bigint' ? value : kind === 'boolean' ? value === 1n : Number(value));
  return changed;
}

function setField(cdb: Bytes, assignment: string): Bytes {
  const [name = '', value = ''] = assignment.split(/=(.*)/s);
  const wanted = slug(name) === 'lba' ? 'logical-block-address' : slug(name);
  const fields = editableFields(cdb);
  const field = fields.find((candidate) => slug(candidate.name) === wanted);
  if (field) return withField(cdb, field, value);
  throw new DriveError('usage', `${commandName(cdb)} has no field "${name}".`, {
    remedy: `It has: ${fields.map((candidate) => slug(candidate.name)).join(', ')}.`,
  });
}

/** A command from the words of a command line: its name or its hex, and any number of `field=value`. */
export function composeCdb(words: string[]): Bytes {
  const text = words.filter((word) => !word.includes('=')).join(' ');
  const named = TEMPLATES.find(({ name }) => slug(name) === slug(text));
  if (!named && /^[a-z]{3}/i.test(text) && /[g-z]/i.test(text)) {
    throw new DriveError('usage', `There is no command "${text}".`, {
      remedy: `Give its bytes in hex, or one of ${TEMPLATES.map(({ name }) => slug(name)).join(', ')}.`,
    });
  }
  return words
    .filter((word) => word.includes('='))
    .reduce(setField, named?.cdb ?? checkCdb(parseHex('A CDB', text)));
}
