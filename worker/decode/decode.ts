import { hasChecksum } from '../health/ata/identify.ts';
import type { Health } from '../health/health.ts';
import { type Bytes, concat, swapPairs } from '../wire/bytes.ts';
import type { Decoding } from '../wire/decode-kind.ts';
import { flatten } from '../wire/field-rows.ts';
import { plural } from '../wire/units.ts';
import { type ByteKindName, type KindName, loadKind } from './catalogue.ts';
import { EXAMPLES } from './examples.ts';
import { guessKinds } from './guess.ts';
import { hasLogLines, isFromKernel, readKernelLog } from './input/kernel-log.ts';
import type { Line } from './input/lines.ts';
import { type Data, openSource, readData } from './input/read.ts';
import { refusal } from './input/refusal.ts';
import { decodeLogEntries } from './log-entries.ts';

export type KindChoice = KindName | 'auto';

/** The document of `uascope decode --json`. */
export interface DecodeResult extends Required<Decoding> {
  kind: KindName;
  /** How the input was read. */
  form: Data['form'] | 'kernel log';
  /** A structure is shorter than it says it is. */
  truncated: boolean;
}

/** Noise read as pages would otherwise give one for every few bytes. */
const MOST_STRUCTURES = 500;
const MOST_FIELDS = 10_000;
/** Their input is a set of sectors, however many dumps it came in. */
const ATA_KINDS: KindName[] = ['ata-identify', 'smart'];

function result(kind: KindName, form: DecodeResult['form'], decoding: Decoding): DecodeResult {
  const { summary, structures, notes = [], values = null } = decoding;
  const fields = structures.reduce((sum, structure) => sum + flatten(structure.fields).length, 0);
  if (structures.length > MOST_STRUCTURES || fields > MOST_FIELDS) {
    throw refusal(
      `The input gives ${plural(structures.length, 'structure')} with ${fields} fields, and at most ${MOST_STRUCTURES} with ${MOST_FIELDS} are shown.`,
      'Check that the kind is right, or give a part of the input.',
    );
  }
  const truncated = structures.some(({ problems }) => problems.some((text) => text.startsWith('Truncated')));
  return { kind, form, summary, truncated, notes, structures, values };
}

function fromLog(kind: KindChoice, lines: Line[]): DecodeResult {
  const name = kind === 'auto' ? 'kernel-log' : kind;
  if (name !== 'kernel-log' && name !== 'cdb' && name !== 'sense') {
    throw refusal(
      'The input is a kernel log, which holds commands and sense only.',
      'Decode it as "kernel-log".',
    );
  }
  const entries = readKernelLog(lines).filter(({ type }) => name === 'kernel-log' || type.startsWith(name));
  if (entries.length === 0) {
    throw refusal(
      `The input has no line of a kernel log with ${{ 'kernel-log': 'a CDB or sense', cdb: 'a CDB', sense: 'sense' }[name]}.`,
      'Such lines hold "CDB:", "Sense Key" or "Add. Sense". "sudo dmesg" prints the log.',
    );
  }
  return result(name, 'kernel log', decodeLogEntries(entries));
}

function onlyGuess(bytes: Bytes): ByteKindName {
  const guesses = guessKinds(bytes);
  const [only, another] = guesses;
  if (only && !another) return only;
  throw refusal(
    only
      ? `The input is ambiguous: its ${plural(bytes.length, 'byte')} could be ${guesses.join(' or ')}.`
      : `The kind of these ${plural(bytes.length, 'byte')} cannot be told from them. They may be truncated.`,
    'Choose the kind yourself.',
  );
}

function merged(decodings: Decoding[]): Decoding {
  const [only, another] = decodings;
  if (only && !another) return only;
  return {
    summary: [...new Set(decodings.map(({ summary }) => summary))].slice(0, 8).join(' '),
    structures: decodings.flatMap(({ structures }) => structures),
    notes: decodings.flatMap(({ notes = [] }) => notes),
    values: { dumps: decodings.map(({ values = null }) => values) },
  };
}

async function fromData(choice: ByteKindName | 'auto', { form, parts, notes }: Data): Promise<DecodeResult> {
  const [first = concat()] = parts;
  // hdparm prints IDENTIFY DEVICE as 16-bit words, whose low byte comes first in the data.
  const asWords = form === 'hex words' ? swapPairs(first) : null;
  const isIdentify =
    asWords !== null &&
    guessKinds(asWords).includes('ata-identify') &&
    (hasChecksum(asWords) || !hasChecksum(first));
  const kind = choice !== 'auto' ? choice : isIdentify ? 'ata-identify' : onlyGuess(first);
  const { decode } = await loadKind(kind);
  const guesses = guessKinds(first);
  const hint =
    guesses.length > 0 && !guesses.includes(kind)
      ? `The bytes look like another kind: ${guesses.join(' or ')}.`
      : undefined;
  const isAta = ATA_KINDS.includes(kind);
  const inputs = isAta ? [(isIdentify && asWords) || concat(...parts)] : parts;
  let decoding: Decoding;
  try {
    decoding = merged(inputs.map((bytes) => decode(bytes)));
  } catch (error) {
    throw error instanceof RangeError ? refusal(error.message, hint) : error;
  }
  const isFaulty = decoding.notes?.length || decoding.structures.some(({ problems }) => problems.length > 0);
  const all = [...notes, ...(decoding.notes ?? []), ...(hint && isFaulty ? [hint] : [])];
  return result(kind, form, { ...decoding, notes: all });
}

/** Decodes a file or a paste. Rejects with a `DriveError` that names the cause. */
export async function decodeInput(kind: KindChoice, input: Bytes | string): Promise<DecodeResult> {
  const source = openSource(input);
  const lines = 'lines' in source ? source.lines : [];
  if (kind === 'kernel-log' || isFromKernel(lines)) return fromLog(kind, lines);
  let data: Data;
  try {
    data = readData(source);
  } catch (error) {
    // People often quote a log's messages without the prefix that gives them away.
    if (hasLogLines(lines) && (kind === 'auto' || kind === 'cdb' || kind === 'sense'))
      return fromLog(kind, lines);
    throw error;
  }
  return fromData(kind, data);
}

export async function exampleOf(kind: KindName): Promise<string> {
  return kind === 'kernel-log' ? EXAMPLES[kind] : (await loadKind(kind)).example;
}

/** The diagnosis that the health kinds give as their values. */
export function healthIn({ values }: DecodeResult): Omit<Health, 'pages'> | null {
  return typeof values === 'object' && values !== null && 'verdict' in values ? (values as Health) : null;
}
