import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { exportPcap } from '../../worker/capture/export.ts';
import { CHECKS } from '../../worker/conformance/checks/index.ts';
import type { ConformanceReport } from '../../worker/conformance/results.ts';
import { selectChecks } from '../../worker/conformance/run.ts';
import { VERDICT_NAMES } from '../../worker/conformance/verdict.ts';
import { indent, table } from '../../worker/wire/columns.ts';
import { plural } from '../../worker/wire/units.ts';
import { writeOutput } from '../files.ts';
import { checkOutputPath, parseArguments } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { withDrive } from './with-drive.ts';

function describe({ name, simulated, summary, incomplete, results, leftOut }: ConformanceReport): string[] {
  const rows = results.flatMap(({ verdict, clause, id, requirement, observed, recoveredBy }) => {
    const lines =
      verdict === 'pass' ? [requirement] : verdict === 'fail' ? [requirement, observed] : [observed];
    if (recoveredBy) lines.push(`The drive was recovered by ${recoveredBy}.`);
    const label = verdict === 'fail' ? 'FAIL' : VERDICT_NAMES[verdict];
    return lines.map((line, index) => (index === 0 ? [label, clause, id, line] : ['', '', '', line]));
  });
  return [
    `${name}${simulated ? ' (simulated)' : ''}: ${summary}`,
    ...(incomplete ? [incomplete] : []),
    '',
    ...indent(table(rows)),
    ...(leftOut.length > 0
      ? ['', `${plural(leftOut.length, 'more check')} may hang a bridge; --risky runs them.`]
      : []),
  ];
}

async function writeTraces(folder: string, { results }: ConformanceReport): Promise<void> {
  // If this fails, writing the first file says why.
  await mkdir(folder, { recursive: true }).catch(() => undefined);
  for (const { id, trace } of results) {
    if (trace?.events.length) await writeOutput(join(folder, `${id}.pcap`), exportPcap(trace));
  }
}

export const conform: Subcommand = {
  synopsis: 'DRIVE [--risky] [--only CHECK,...] [--pcap FOLDER] [--json]',
  summary: 'Check a drive against the UAS standard, without writing',
  options: [
    ['--risky', 'Also run the checks marked *, which may hang a bridge until it is replugged'],
    ['--only CHECK,...', 'Run these checks and no others'],
    ['--pcap FOLDER', 'Write the trace of each check to CHECK.pcap there'],
    ['--json', 'Print every result with its trace'],
  ],
  details: [
    'The checks, by clause of ISO/IEC 14776-251:',
    ...indent(
      table(
        CHECKS.map(({ clause, id, hazard, requirement }) => [clause, id + (hazard ? '*' : ''), requirement]),
      ),
    ),
    '',
    'Exits with 1 if a check failed or the run ended early. This is not a USB-IF compliance test.',
  ],
  examples: ['conform sim:sloppy', 'conform /dev/sdb --only reserved-iu,bus-reset'],

  async run(args, context) {
    const given = parseArguments(args, ['drive'], {
      risky: { type: 'boolean' },
      only: { type: 'string' },
      pcap: { type: 'string' },
      json: { type: 'boolean' },
    });
    checkOutputPath('--pcap', given.pcap);
    const selection = { risky: given.risky, only: given.only?.split(',') };
    // A misspelt name should not cost the drive its kernel driver.
    selectChecks(selection);
    const { terminal } = context;
    const report = await withDrive(
      given,
      context,
      (engine) => engine.conform(selection),
      (event) => {
        if (event.type !== 'conformance-progress') return;
        const { outcomes, total, running } = event.progress;
        terminal.progress(`Check ${outcomes.length + 1} of ${total}: ${running.id}`);
      },
    );
    if (given.json) terminal.printJson(report);
    else terminal.print(describe(report));
    if (given.pcap !== undefined) await writeTraces(given.pcap, report);
    return report.incomplete || report.results.some(({ verdict }) => verdict === 'fail')
      ? Exit.failed
      : Exit.done;
  },
};
