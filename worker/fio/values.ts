import { DriveError } from '../usb/errors.ts';
import { quoted } from '../wire/bytes.ts';

/** An option of a job file or of the command line. */
export interface FioOption {
  name: string;
  /** null when it stands alone. */
  value: string | null;
  /** null on the command line. */
  line: number | null;
}

export function optionError({ name, line }: FioOption, complaint: string): DriveError {
  return new DriveError('usage', `${line === null ? '--' : `Line ${line}: `}${name} ${complaint}`);
}

export function badValue(option: FioOption, wanted: string, hint = ''): DriveError {
  const given = option.value ? `; not ${quoted(option.value)}` : '';
  const variable = option.value?.includes('$') ? ' Variables are not expanded.' : '';
  return optionError(option, `takes ${wanted}${given}.${hint}${variable}`);
}

const POWERS = 'kmgtp';

/** NaN for what is no size. With fio's default `kbBase`, `4k` is 4096 and `4KiB` is 4000. */
export function bytesOf(text: string, kbBase = 1024): number {
  const [, digits, prefix, suffix] =
    /^(0x[\da-f]+|\d+)(?:([kmgtp])(ib|b|i)?|b)?$/.exec(text.toLowerCase()) ?? [];
  const base = (suffix === 'ib') === (kbBase === 1024) ? 1000 : 1024;
  const bytes = Number(digits) * base ** (prefix ? POWERS.indexOf(prefix) + 1 : 0);
  return Number.isSafeInteger(bytes) ? bytes : NaN;
}

export function parseCount(option: FioOption, min: number, max = Number.MAX_SAFE_INTEGER): number {
  const count = bytesOf(option.value ?? '');
  if (count >= min && count <= max) return count;
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  throw badValue(option, `a whole number ${range}`);
}

export function parseFlag(option: FioOption): boolean {
  if (option.value === null || option.value === '1') return true;
  if (option.value === '0') return false;
  throw badValue(option, '0, 1 or no value');
}

const UNIT_MS = new Map(
  Object.entries({
    us: 0.001,
    usec: 0.001,
    ms: 1,
    msec: 1,
    s: 1000,
    sec: 1000,
    m: 60e3,
    h: 3600e3,
    d: 86400e3,
  }),
);

/** Seconds unless a unit follows. Returns milliseconds. */
export function parseTime(option: FioOption, maxMs: number): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?|\.\d+)([a-z]*)$/.exec(option.value?.toLowerCase() ?? '') ?? [];
  const ms = Number(number) * (UNIT_MS.get(unit || 's') ?? NaN);
  if (ms <= maxMs) return ms > 0 ? Math.max(1, Math.round(ms)) : 0;
  throw badValue(option, 'seconds, or a time such as 500ms or 2m, up to 24h');
}
