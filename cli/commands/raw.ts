import { parseArgs } from 'node:util';
import { composeCdb, parseHex, slug, TEMPLATES } from '../../worker/console/compose.ts';
import { answerFacts, batchSummary, decodeRawAnswer } from '../../worker/console/describe.ts';
import {
  type Batch,
  type BatchResult,
  CDB_BYTES,
  MAX_BATCH,
  MAX_DATA_BYTES,
  MAX_TIMEOUT_MS,
  type RawAnswer,
} from '../../worker/console/model.ts';
import { parseTime } from '../../worker/fio/values.ts';
import { hexDump } from '../../worker/report/hex-dump.ts';
import { structureLines } from '../../worker/report/lines.ts';
import { describeCdb } from '../../worker/scsi/cdb-decode.ts';
import { DEFAULT_TIMEOUT_MS } from '../../worker/scsi/command.ts';
import { parseLun } from '../../worker/scsi/lun.ts';
import { TASK_ATTRIBUTE_NAMES } from '../../worker/scsi/task-management.ts';
import { fromPayload, toPayload } from '../../worker/trace/payload.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import { type Bytes, fromHex, NO_BYTES, toHex } from '../../worker/wire/bytes.ts';
import { indent, table } from '../../worker/wire/columns.ts';
import { readInput, writeOutput } from '../files.ts';
import { checkOutputPath, parseArguments, parseChoice, parseWhole, usageError } from './arguments.ts';
import { paragraphs } from './layout.ts';
import { type Context, Exit, type Subcommand } from './subcommand.ts';
import { LUN_HELP, TRANSPORT_HELP, TRANSPORT_OPTION, withDrive, WRITE_OPTION } from './with-drive.ts';

const text = { type: 'string' } as const;
const OPTIONS = {
  lun: text,
  attribute: text,
  priority: text,
  in: text,
  data: text,
  'data-hex': text,
  save: text,
  repeat: text,
  depth: text,
  timeout: text,
  'no-retry': { type: 'boolean' },
  json: { type: 'boolean' },
  ...TRANSPORT_OPTION,
  ...WRITE_OPTION,
} as const;
const ATTRIBUTES = new Map(
  Object.entries(TASK_ATTRIBUTE_NAMES).map(([code, name]) => [slug(name), Number(code)]),
);
const SEPARATOR = '+';

function parse(args: string[]) {
  const [, ...words] = parseArgs({ args, options: OPTIONS, strict: false }).positionals;
  return {
    ...parseArguments(args, ['drive', 'command', ...words.slice(1).map(() => 'command' as const)], OPTIONS),
    words,
  };
}

type Given = ReturnType<typeof parse>;

function parseTimeout(value: string): number {
  const ms = parseTime({ name: 'timeout', value, line: null }, MAX_TIMEOUT_MS);
  if (ms > 0) return ms;
  throw usageError('--timeout must be more than 0.');
}

async function dataOutOf({ data, 'data-hex': hex }: Given, context: Context): Promise<Bytes> {
  if (data !== undefined && hex !== undefined) throw usageError('Give --data or --data-hex, not both.');
  if (data !== undefined) return readInput(data, MAX_DATA_BYTES, context);
  return hex === undefined ? NO_BYTES : parseHex('--data-hex', hex);
}

async function batchOf(given: Given, context: Context): Promise<Batch> {
  const commands = given.words
    .join(' ')
    .split(SEPARATOR)
    .map((words) => words.trim());
  if (commands.length > 1 && commands.includes(''))
    throw usageError(`"${SEPARATOR}" needs a command on each side.`);
  const cdbs = commands.map((words) => toHex(composeCdb(words.split(/\s+/))));
  const common = {
    lun: parseLun(given.lun),
    taskAttribute: ATTRIBUTES.get(
      parseChoice('--attribute', given.attribute ?? 'simple', [...ATTRIBUTES.keys()]),
    ),
    priority: parseWhole('--priority', given.priority ?? '0', 0, 15),
    dataInLength: given.in === undefined ? undefined : parseWhole('--in', given.in, 0, MAX_DATA_BYTES),
  };
  const dataOut = toPayload(await dataOutOf(given, context));
  return {
    commands: cdbs.map((cdb, index) => ({ ...common, cdb, dataOut: index === 0 ? dataOut : '' })),
    repeat: parseWhole('--repeat', given.repeat ?? '1', 1, MAX_BATCH),
    depth: parseWhole('--depth', given.depth ?? '1', 1, MAX_BATCH),
    timeoutMs: given.timeout === undefined ? undefined : parseTimeout(given.timeout),
    retry: !given['no-retry'],
  };
}

function dataOf(answers: RawAnswer[]): Bytes {
  if (answers.some(({ data }) => data === null))
    throw new DriveError('unsupported', 'The batch returned too much to be saved.');
  return fromPayload(
    answers
      .toSorted((a, b) => a.number - b.number)
      .map(({ data }) => data)
      .join(''),
  );
}

function answerLines(answer: RawAnswer, mark: string, saved: boolean): string[] {
  const { data, sense } = decodeRawAnswer(answer);
  const structures = [...data, sense ?? []].flat().flatMap((structure) => ['', ...structureLines(structure)]);
  const dump = data.length === 0 && answer.data && !saved ? ['', ...hexDump(answer.data)] : [];
  return [
    `${describeCdb(fromHex(answer.cdb))}${mark}: ${answer.summary}`,
    ...indent([answerFacts(answer)]),
    ...structures,
    ...dump,
  ];
}

function describe(result: BatchResult, given: Given, mark: string): string[] {
  const { answers, unsent } = result;
  const summary = answers.length + unsent > 1 ? [batchSummary(result)] : [];
  if (given.repeat === undefined) {
    return paragraphs([
      ...answers.map((answer) => answerLines(answer, mark, given.save !== undefined)),
      summary,
    ]);
  }
  const rows = answers.map((answer) => [
    String(answer.number),
    describeCdb(fromHex(answer.cdb)),
    answer.summary,
    answerFacts(answer),
  ]);
  return [batchSummary(result).replace(/\.$/, `${mark}.`), ...indent(table(rows))];
}

export const raw: Subcommand = {
  synopsis: 'DRIVE HEX...|NAME [FIELD=VALUE...] [+ ...] [OPTIONS]',
  summary: 'Send SCSI commands and decode the answers',
  options: [
    LUN_HELP,
    ['--attribute NAME', `${[...ATTRIBUTES.keys()].join(', ')} (default simple)`],
    ['--priority N', '1 is the highest and 15 the lowest (default 0, none)'],
    ['--in N', 'Bytes to accept from the drive (default: what the CDB asks for)'],
    ['--data FILE', 'Bytes to send with the first command; - is standard input'],
    ['--data-hex HEX', 'The same, in hex'],
    ['--save FILE', 'Write the data that comes back to a file'],
    ['--repeat N', 'Send the commands N times, and print a line for each'],
    ['--depth N', 'Keep N commands in flight (default 1)'],
    ['--timeout SECONDS', `For each command (default ${DEFAULT_TIMEOUT_MS / 1000})`],
    ['--no-retry', 'Report a unit attention, BUSY or TASK SET FULL instead of sending again'],
    TRANSPORT_HELP,
    ['--allow-write', 'Allow commands that could change the drive'],
    ['--json', 'Print the answers with their bytes and decoded fields'],
  ],
  details: [
    `A command is ${CDB_BYTES.min} to ${CDB_BYTES.max} bytes in hex, or a name. "${SEPARATOR}" separates the commands of a batch. ` +
      "FIELD is the standard's name, as in page-code=0x83; lba is short for logical-block-address. The names:",
    ...indent([TEMPLATES.map(({ name }) => slug(name)).join(', ')]),
    '',
    'Exits with 0 when every command succeeded.',
  ],
  examples: [
    'raw sim:ssd 12 01 83 00 ff 00',
    'raw sim:hdd read-16 lba=5000000000 + read-10 --repeat 4 --depth 8',
  ],

  async run(args, context) {
    const given = parse(args);
    checkOutputPath('--save', given.save);
    const batch = await batchOf(given, context);
    const result = await withDrive(given, context, async (engine, { drive }) => ({
      ...(await engine.sendCommands(batch)),
      simulated: drive.route === 'simulated',
    }));
    const { answers, unsent, simulated } = result;
    if (given.json)
      context.terminal.printJson({
        ...result,
        answers: answers.map((answer) => ({ ...answer, decoded: decodeRawAnswer(answer) })),
      });
    else context.terminal.print(describe(result, given, simulated ? ' (simulated)' : ''));
    if (unsent > 0 || answers.some(({ good }) => !good)) return Exit.failed;
    if (given.save !== undefined) await writeOutput(given.save, dataOf(answers));
    return Exit.done;
  },
};
