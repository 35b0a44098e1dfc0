import { DriveError } from '../usb/errors.ts';
import { quoted } from '../wire/bytes.ts';
import type { FioOption } from './values.ts';

export const MAX_JOB_FILE_BYTES = 64 * 1024;
/** Every job repeats the global options, so the work grows with the square of this. */
const MAX_ENTRIES = 1000;

/** A job, with the options of the [global] sections before it and then its own. */
export type Section = FioOption[];

/** Groups options into jobs: each `name` begins one, and those before the first are global. */
export function sectionsOf(entries: (FioOption & { begins?: boolean })[]): Section[] {
  const global: FioOption[] = [];
  const sections: Section[] = [];
  let current = global;
  for (const { begins, ...option } of entries) {
    if (!begins) current.push(option);
    else if (option.value === 'global') current = global;
    else sections.push((current = [...global, option]));
  }
  return sections;
}

/** Reads the INI syntax of fio's job files. */
export function readJobFile(text: string): Section[] {
  if (text.length > MAX_JOB_FILE_BYTES) throw new DriveError('usage', 'A job file can have at most 64 KiB.');
  let inSection = false;
  const entries = text.split(/\r\n|\r|\n/).flatMap((whole, index) => {
    const line = index + 1;
    const refuse = (why: string) => new DriveError('usage', `Line ${line}: ${why}`);
    const content = whole.replace(/[;#].*/s, '').trim();
    if (!content) return [];
    const heading = /^\[([^\]]+)\]$/.exec(content)?.[1]?.trim();
    if (heading) {
      inSection = true;
      return { name: 'name', value: heading, line, begins: true };
    }
    if (/^include\s/.test(content))
      throw refuse('include is not supported. Put the lines of that file in its place.');
    const equals = content.indexOf('=');
    const name = (equals < 0 ? content : content.slice(0, equals)).trim();
    if (!/^[\w-]{1,64}$/.test(name))
      throw refuse(`${quoted(content)} is neither a [job] nor an option=value.`);
    if (!inSection) throw refuse(`${quoted(content)} comes before the first [job] or [global].`);
    return { name, value: equals < 0 ? null : content.slice(equals + 1).trim(), line };
  });
  if (entries.length > MAX_ENTRIES)
    throw new DriveError('usage', `A job file can have at most ${MAX_ENTRIES} sections and options.`);
  const sections = sectionsOf(entries);
  if (sections.length === 0) {
    throw new DriveError('usage', 'The job file has no job.', {
      remedy: 'Add a section such as [reads], with rw=randread below it.',
    });
  }
  return sections;
}
