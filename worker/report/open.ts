import * as v from 'valibot';
import { REPORT_FORMAT } from '../drive/report.ts';
import { DriveError } from '../usb/errors.ts';
import type { Bytes } from '../wire/bytes.ts';
import { asText } from '../wire/file-text.ts';
import { formatSize } from '../wire/units.ts';
import { mapStrings } from './map-strings.ts';
import { EMBEDDED_START, type SavedReport } from './saved-report.ts';
import { SavedReportSchema } from './schema.ts';

export const MAX_REPORT_BYTES = 32 * 2 ** 20;

const SAVE_AGAIN = 'Save it again from the Report view, or with "uascope inspect DRIVE --json".';
const refusal = (message: string, remedy = SAVE_AGAIN) => new DriveError('unsupported', message, { remedy });
const notAReport = (why: string) =>
  refusal(`This is not a uascope report: ${why}.`, 'Choose a JSON or HTML report that uascope saved.');
const damaged = (why: string) => refusal(`The report is damaged. ${why}`);

/** A file's text must no more steer a terminal than a device's. Only shell lines have several. */
const harmless = (text: string, key: string) =>
  text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (letter) =>
    letter === '\n' && key === 'command' ? letter : '\uFFFD',
  );

/** Which code page cannot be known, so the names in such a file would come out wrong. */
function isInCodePage(file: Bytes): boolean {
  const isWide = file.subarray(0, 4).includes(0);
  try {
    if (!isWide) new TextDecoder('utf-8', { fatal: true }).decode(file, { stream: true });
    return false;
  } catch {
    return true;
  }
}

function jsonIn(text: string): string {
  if (text === '') throw notAReport('the file is empty');
  if (text.startsWith('{')) return text;
  // As it is copied from a bug report.
  const fenced = /^```\w*\s+(\{.*\})\s*```$/s.exec(text)?.[1];
  if (fenced) return fenced;
  const start = text.indexOf(EMBEDDED_START);
  if (start >= 0)
    return text
      .slice(start + EMBEDDED_START.length)
      .split('</script>', 1)
      .join('');
  if (text.includes('uascope report, format')) {
    throw refusal(
      'This report has no data to open: it is the text form, or an HTML file that was cut short.',
    );
  }
  throw notAReport('it is neither JSON nor an HTML report');
}

function parse(json: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(json) as object) };
  } catch (error) {
    const at = /position (\d+)/.exec((error as Error).message)?.[1];
    const isCut = !json.endsWith('}') || at === undefined ? !/\n\}$/.test(json) : Number(at) >= json.length;
    if (isCut) throw damaged('Its JSON breaks off: the file seems cut short.');
    const line = at === undefined ? '' : ` in line ${json.slice(0, Number(at)).split('\n').length}`;
    throw damaged(`Its JSON has a fault${line}.`);
  }
}

function checkFormat({ format, error }: Record<string, unknown>): void {
  if (format === REPORT_FORMAT) return;
  if (Number.isSafeInteger(format) && Number(format) > REPORT_FORMAT) {
    throw refusal(
      `This report has format ${Number(format)}, and this version of uascope reads format ${REPORT_FORMAT}.`,
      'Open it with a newer uascope.',
    );
  }
  throw notAReport(error ? 'it is the error of a command that failed' : 'it has no format number');
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const where = v.getDotPath(issue) ?? 'The document';
  if (issue.input === undefined) return `${where} is missing.`;
  return `${where} ${issue.type === 'check' ? issue.message : 'has a value that the format does not allow'}.`;
}

/** Reads a JSON or HTML report from a file that anyone may have written. What it returns, every view can show. */
export function openReport(file: Bytes): SavedReport {
  if (file.length > MAX_REPORT_BYTES) throw notAReport(`it is larger than ${formatSize(MAX_REPORT_BYTES)}`);
  const text = asText(file);
  if (text === null) throw notAReport('it is not text');
  const json = jsonIn(text.trim());
  if (isInCodePage(file))
    throw damaged('It is not UTF-8 or UTF-16: an editor has saved it in another encoding.');
  const document = parse(json);
  checkFormat(document);
  let checked;
  try {
    checked = v.safeParse(SavedReportSchema, mapStrings(document, harmless), { abortEarly: true });
  } catch (error) {
    throw damaged((error as Error).message);
  }
  if (!checked.success) throw damaged(describeIssue(checked.issues[0]));
  return checked.output;
}
