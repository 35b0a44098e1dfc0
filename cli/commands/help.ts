import { indent, table } from '../../worker/wire/columns.ts';
import { paragraphs } from './layout.ts';
import type { Subcommand } from './subcommand.ts';

const DRIVE_HELP =
  'DRIVE is a USB serial number, VID:PID, a bus-port path (2-1.4), a block device (/dev/sdb) or sim:PROFILE. "uascope list" shows them.';

const exampleLines = (examples: string[]) => [
  'Examples:',
  ...indent(examples.map((line) => `uascope ${line}`)),
];

export function overview(commands: Record<string, Subcommand>): string[] {
  const entries = Object.entries(commands);
  return paragraphs([
    ['uascope looks inside USB Attached SCSI drives.'],
    [
      'Usage:',
      ...indent(
        entries.map(([name, { synopsis }]) => `uascope ${name === 'serve' ? '[serve]' : name} ${synopsis}`),
      ),
      '  uascope [COMMAND] --help | --version',
    ],
    ['Commands:', ...indent(table(entries.map(([name, { summary }]) => [name, summary])))],
    [DRIVE_HELP],
    exampleLines(entries.flatMap(([, { examples }]) => examples.slice(0, 1))),
    ['Exit status: 0 done, 1 the drive or the run failed, 2 wrong usage.'],
  ]);
}

export function helpFor(name: string, command: Subcommand): string[] {
  const { synopsis, summary, options = [], details = [], examples } = command;
  return paragraphs([
    [`Usage: uascope ${name} ${synopsis}`],
    [`${summary}.`],
    indent(table(options)),
    details,
    synopsis.startsWith('DRIVE') ? [DRIVE_HELP] : [],
    exampleLines(examples),
  ]);
}
