import { parseArgs, type ParseArgsConfig } from 'node:util';
import { DriveError } from '../../worker/usb/errors.ts';

type Options = NonNullable<ParseArgsConfig['options']>;
type Values<O extends Options> = { [K in keyof O]?: O[K]['type'] extends 'boolean' ? boolean : string };

export function usageError(message: string): DriveError {
  return new DriveError('usage', message);
}

/** Parses a command's arguments: every one of `operands`, in order, and any of `options`. */
export function parseArguments<const N extends string, const O extends Options>(
  args: string[],
  operands: N[],
  options: O,
): Record<N, string> & Values<O> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node goes on to explain how to pass an operand that starts with a dash, and none here does.
    throw usageError((error as Error).message.replace(/ To specify a positional argument.*/s, ''));
  }
  const { positionals, values } = parsed;
  const missing = operands[positionals.length];
  if (missing) throw usageError(`${missing.toUpperCase()} is missing.`);
  if (positionals.length > operands.length) {
    throw usageError(`Unexpected argument "${positionals[operands.length]}".`);
  }
  const named = Object.fromEntries(operands.map((name, index) => [name, positionals[index]]));
  return { ...named, ...(values as object) } as Record<N, string> & Values<O>;
}

export function parseWhole(option: string, text: string, min: number, max: number): number {
  const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw usageError(`${option} takes a whole number from ${min} to ${max}, not "${text}".`);
}

export function parseChoice<T extends string>(what: string, text: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === text);
  if (choice) return choice;
  throw usageError(`${what} is one of ${choices.join(', ')}; not "${text}".`);
}

/** Checked before the drive is opened. `-` would make a file of that name, where standard output was meant. */
export function checkOutputPath(option: string, path: string | undefined): void {
  if (path === '' || path === '-') throw usageError(`${option} takes a path to write to, not "${path}".`);
}
