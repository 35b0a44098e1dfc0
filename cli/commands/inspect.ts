import { resolve } from 'node:path';
import { exportPcap } from '../../worker/capture/export.ts';
import type { Engine } from '../../worker/drive/engine.ts';
import { concluded } from '../../worker/drive/inspect/inspect.ts';
import type { Report } from '../../worker/drive/report.ts';
import type { Trace } from '../../worker/trace/model.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import { writeOutput } from '../files.ts';
import { checkOutputPath, parseArguments, usageError } from './arguments.ts';
import { checkOutput, giveReport, OUTPUT_HELP, OUTPUT_OPTIONS, OUTPUT_SYNOPSIS } from './report-output.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { TRANSPORT_HELP, TRANSPORT_OPTION, withDrive } from './with-drive.ts';

const OPTIONS = {
  ...OUTPUT_OPTIONS,
  ...TRANSPORT_OPTION,
  all: { type: 'boolean' },
  pcap: { type: 'string' },
} as const;

/** The further questions leave a report whole however they end, so `whyEnded` must say if the drive is closed. */
async function inspectAll(engine: Engine, whyEnded: () => string | null): Promise<Report> {
  let report = await engine.inspect();
  for (const { lun } of report.units) {
    if (report.incomplete !== null) break;
    if (whyEnded() === null) report = await engine.inspectFurther({ lun });
    const incomplete = whyEnded();
    if (incomplete !== null) return concluded({ ...report, incomplete });
  }
  return report;
}

export const inspect: Subcommand = {
  synopsis: `DRIVE ${OUTPUT_SYNOPSIS} [--all] [--pcap FILE] [--transport T]`,
  summary: 'Say what a drive is, what it holds and whether it is healthy',
  options: [
    ...OUTPUT_HELP,
    ['--all', 'Also ask for the supported commands and the rarer pages, which hangs some bridges'],
    ['--pcap FILE', "Write the inspection's USB traffic, for Wireshark"],
    TRANSPORT_HELP,
  ],
  examples: ['inspect sim:enclosure', 'inspect /dev/sdb --redact --html drive.html'],

  async run(args, context) {
    const { terminal } = context;
    const given = parseArguments(args, ['drive'], OPTIONS);
    const { pcap } = given;
    checkOutput(given);
    checkOutputPath('--pcap', pcap);
    if (pcap && given.html && resolve(pcap) === resolve(given.html)) {
      throw usageError('--pcap takes the name of a file of its own.');
    }
    if (pcap && given.redact) {
      throw usageError('--redact cannot go with --pcap: a capture holds every byte that the drive sent.');
    }
    const recording: { trace?: Trace } = {};
    let loss: string | null = null;
    const whyEnded = () => loss ?? (context.signal.aborted ? 'The inspection was stopped.' : null);
    const report = await withDrive(
      given,
      context,
      async (engine) => {
        if (pcap) await engine.record({ on: true });
        const report = await (given.all ? inspectAll(engine, whyEnded) : engine.inspect());
        // A drive that has gone cannot be asked, but has handed over its traffic, which matters most then.
        if (pcap)
          await engine.trace().then(
            (trace) => (recording.trace = trace),
            () => undefined,
          );
        return report;
      },
      (event) => {
        if (event.type === 'drive-lost') loss = event.problem.message;
        if (event.type !== 'trace-end') return;
        const { header, events, first } = event.batch;
        recording.trace ??= { ...header, events, dropped: first };
      },
    );
    await giveReport(report, given, terminal);
    if (pcap) {
      if (!recording.trace)
        throw new DriveError('drive-failed', 'The drive went away before its traffic could be saved.');
      await writeOutput(pcap, exportPcap(recording.trace));
      terminal.note(`Wrote ${pcap}.`);
    }
    if (report.incomplete === null) return Exit.done;
    terminal.note(`uascope: The report is incomplete. ${report.incomplete}`);
    return Exit.failed;
  },
};
