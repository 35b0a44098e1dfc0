import type { ManageResult } from '../../worker/drive/engine.ts';
import { parseLun } from '../../worker/scsi/lun.ts';
import { TASK_FUNCTIONS, type TaskFunction } from '../../worker/scsi/task-management.ts';
import { fromHex, hexCode, toHex } from '../../worker/wire/bytes.ts';
import { facts, indent, table } from '../../worker/wire/columns.ts';
import { formatDuration } from '../../worker/wire/units.ts';
import { parseArguments, parseChoice, parseWhole, usageError } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { LUN_HELP, withDrive } from './with-drive.ts';

const FUNCTIONS = Object.keys(TASK_FUNCTIONS) as TaskFunction[];
/** On an idle drive the function itself goes out under tag 1, and should not be its own subject. */
const DEFAULT_TAG = '2';

function describe(result: ManageResult & { simulated: boolean }): string[] {
  const { name, scope } = TASK_FUNCTIONS[result.function];
  const { responseCode, response, additionalResponseInformation: information } = result;
  return [
    `${name}${result.simulated ? ' (simulated)' : ''}: ${result.meaning}`,
    ...facts([
      ['LUN', scope === 'nexus' ? null : String(result.lun)],
      ['Tag', result.tag?.toString() ?? null],
      ['Response', responseCode === null ? response : `${hexCode(responseCode)} ${response}`],
      ['Information', information ? hexCode(information, 6) : null],
      ['Time', formatDuration(result.elapsedMs)],
      ...result.ius.map(({ title, hex }): [string, string] => [title, toHex(fromHex(hex), ' ')]),
    ]),
  ];
}

export const tmf: Subcommand = {
  synopsis: 'DRIVE FUNCTION [--lun N] [--tag N] [--json]',
  summary: 'Send a task management function and show the answer',
  options: [
    LUN_HELP,
    ['--tag N', `The command that abort-task or query-task is about (default ${DEFAULT_TAG})`],
    ['--json', 'Print the answer with responseCode and the decoded IUs'],
  ],
  details: [
    'FUNCTION is one of:',
    ...indent(table(FUNCTIONS.map((name) => [name, TASK_FUNCTIONS[name].purpose]))),
    '',
    'Exits with 0 whenever the drive answered, even with a refusal; with 1 if it stayed silent.',
  ],
  examples: ['tmf sim:ssd logical-unit-reset', 'tmf 2-1 query-task --tag 5'],

  async run(args, context) {
    const given = parseArguments(args, ['drive', 'function'], {
      lun: { type: 'string' },
      tag: { type: 'string' },
      json: { type: 'boolean' },
    });
    const name = parseChoice('FUNCTION', given.function, FUNCTIONS);
    const takesTag = TASK_FUNCTIONS[name].scope === 'task';
    if (given.tag !== undefined && !takesTag) throw usageError(`${name} takes no --tag.`);
    const request = {
      function: name,
      lun: parseLun(given.lun),
      tag: takesTag ? parseWhole('--tag', given.tag ?? DEFAULT_TAG, 0, 0xffff) : undefined,
    };
    const result = await withDrive(given, context, async (engine, { drive }) => ({
      ...(await engine.manage(request)),
      simulated: drive.route === 'simulated',
    }));
    if (given.json) context.terminal.printJson(result);
    else context.terminal.print(describe(result));
    return result.responseCode === null ? Exit.failed : Exit.done;
  },
};
