import { decodeCdb } from '../scsi/cdb-decode.ts';
import { describeAsc } from '../scsi/asc.ts';
import { decodeSense, decodeSenseData, DescriptorSense } from '../scsi/sense.ts';
import { printable } from '../wire/bytes.ts';
import type { Decoding } from '../wire/decode-kind.ts';
import { annotate, type Decoded, decoded } from '../wire/layout.ts';
import { plural } from '../wire/units.ts';
import type { LogEntry, LoggedSense } from './input/kernel-log.ts';

/** A failing drive fills a log with thousands. */
const MOST_ENTRIES = 200;

const RESPONSE_CODES = { current: 0x72, deferred: 0x73 };

/** The codes are laid out as in descriptor-format sense data, whose header holds just these. */
function fromWords({ key, codes, deferred, words }: LoggedSense): Decoded {
  const [asc, ascq] = codes ?? [0, 0];
  const responseCode = RESPONSE_CODES[deferred ? 'deferred' : 'current'];
  const bytes = DescriptorSense.encode({ responseCode, key: key ?? 0, asc, ascq }).subarray(0, codes ? 4 : 2);
  const { fields } = DescriptorSense;
  const shown = annotate([...(key === null ? [] : [fields.key]), fields.asc, fields.ascq], bytes);
  const keyName = key === null ? null : decodeSense(bytes)?.text.split(':', 1).join('');
  const detail = codes ? describeAsc(asc, ascq) : printable(words.toLowerCase());
  const problems = words && !codes ? ['No code is known here for these words of additional sense.'] : [];
  const title = ['Sense', keyName, detail].filter(Boolean).join(': ');
  return decoded(title, bytes, shown, problems);
}

function decodeEntry(entry: LogEntry): Decoded {
  if (entry.type === 'sense-words') return fromWords(entry);
  return entry.type === 'cdb' ? decodeCdb(entry.bytes) : decodeSenseData(entry.bytes);
}

/** Entries that repeat exactly are shown once, with their number. */
export function decodeLogEntries(entries: LogEntry[]): Decoding {
  const distinct = new Map<string, { entry: LogEntry; count: number }>();
  for (const entry of entries) {
    const key = JSON.stringify({ ...entry, line: 0 });
    const seen = distinct.get(key) ?? { entry, count: 0 };
    distinct.set(key, { ...seen, count: seen.count + 1 });
  }
  const shown = [...distinct.values()]
    .slice(0, MOST_ENTRIES)
    .map((each) => ({ ...each, structure: decodeEntry(each.entry) }));
  const commands = entries.filter(({ type }) => type === 'cdb').length;
  const senses = entries.length - commands;
  const commonest = shown
    .filter(({ entry }) => entry.type !== 'cdb')
    .toSorted((a, b) => b.count - a.count)[0];
  const counts = [commands > 0 && plural(commands, 'command'), senses > 0 && plural(senses, 'sense report')];
  const cause = commonest?.structure.title.replace(/^Sense( data)?: /, '');
  return {
    summary: `${counts.filter(Boolean).join(' and ')}.${cause ? ` ${senses > 1 ? 'Most often ' : ''}${cause}.` : ''}`,
    structures: shown.map(({ entry: { device }, count, structure }) => ({
      ...structure,
      title: `${device && `${device}: `}${structure.title}${count > 1 ? `, ${count} times` : ''}`,
    })),
    notes: [
      ...(distinct.size > MOST_ENTRIES
        ? [`Only the first ${MOST_ENTRIES} of ${distinct.size} different entries are shown.`]
        : []),
      ...(shown.some(({ entry }) => entry.type === 'sense-words')
        ? [
            'The kernel logs sense in words. The bytes shown for it are rebuilt from them, not what the drive sent.',
          ]
        : []),
    ],
  };
}
