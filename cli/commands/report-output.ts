import { reportHtml } from '../../worker/report/html.ts';
import { redactReport } from '../../worker/report/redact.ts';
import type { SavedReport } from '../../worker/report/saved-report.ts';
import { bugReportText, reportLines } from '../../worker/report/text.ts';
import { writeOutput } from '../files.ts';
import { usageError } from './arguments.ts';
import type { Terminal } from './terminal.ts';

// What `inspect` and `report` do with a report once they have it.

export const OUTPUT_OPTIONS = {
  json: { type: 'boolean' },
  text: { type: 'boolean' },
  html: { type: 'string' },
  redact: { type: 'boolean' },
} as const;

export const OUTPUT_SYNOPSIS = '[--json | --text] [--html FILE] [--redact]';

export const OUTPUT_HELP = [
  ['--json', "Print the whole report, with every page's fields and bytes; it opens again"],
  ['--text', 'Print it for a bug report: the diagnosis and the raw bytes, fenced as Markdown'],
  ['--html FILE', 'Write it as one web page that needs nothing else, and opens again; - prints it'],
  ['--redact', 'Remove serial numbers and world wide names, from the raw bytes too'],
];

interface Wanted {
  json?: boolean;
  text?: boolean;
  html?: string;
  redact?: boolean;
}

export function checkOutput({ json, text, html }: Wanted): void {
  if (html === '') throw usageError('--html takes the name of a file.');
  if ([json, text, html === '-'].filter(Boolean).length > 1) {
    throw usageError('Only one of --json, --text and --html - can be printed.');
  }
}

export async function giveReport(whole: SavedReport, wanted: Wanted, terminal: Terminal): Promise<void> {
  const report = wanted.redact ? redactReport(whole) : whole;
  if (wanted.html === '-') return terminal.printVerbatim(reportHtml(report).trimEnd());
  if (wanted.json) terminal.printJson(report);
  else if (wanted.text) terminal.printVerbatim(bugReportText(report));
  else terminal.print(reportLines(report));
  if (wanted.html === undefined) return;
  await writeOutput(wanted.html, reportHtml(report));
  terminal.note(`Wrote ${wanted.html}.`);
}
