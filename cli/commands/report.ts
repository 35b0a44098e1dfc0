import { MAX_REPORT_BYTES, openReport } from '../../worker/report/open.ts';
import { readInput } from '../files.ts';
import { parseArguments } from './arguments.ts';
import { checkOutput, giveReport, OUTPUT_HELP, OUTPUT_OPTIONS, OUTPUT_SYNOPSIS } from './report-output.ts';
import { Exit, type Subcommand } from './subcommand.ts';

export const report: Subcommand = {
  synopsis: `FILE ${OUTPUT_SYNOPSIS}`,
  summary: 'Show or convert a saved report, without the drive',
  options: OUTPUT_HELP,
  details: [
    'FILE, or - for standard input, is a JSON or HTML report from "uascope inspect" or from the page.',
  ],
  examples: ['report drive.json --redact --text'],

  async run(args, context) {
    const given = parseArguments(args, ['file'], OUTPUT_OPTIONS);
    checkOutput(given);
    await giveReport(
      openReport(await readInput(given.file, MAX_REPORT_BYTES, context)),
      given,
      context.terminal,
    );
    return Exit.done;
  },
};
