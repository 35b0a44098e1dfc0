import type { Drive } from '../drive.ts';
import { BENCH_METHODS } from './bench.ts';
import { CONFORMANCE_METHODS } from './conformance.ts';
import { CONSOLE_METHODS } from './console.ts';
import { HEALTH_METHODS } from './health.ts';
import { INSPECT_METHODS } from './inspect.ts';
import { MEDIUM_METHODS } from './medium.ts';
import { TASK_METHODS } from './tasks.ts';
import { TRACE_METHODS } from './trace.ts';
import type { DriveMethod } from './method.ts';

export const DRIVE_METHODS = {
  ...BENCH_METHODS,
  ...CONFORMANCE_METHODS,
  ...CONSOLE_METHODS,
  ...HEALTH_METHODS,
  ...INSPECT_METHODS,
  ...MEDIUM_METHODS,
  ...TASK_METHODS,
  ...TRACE_METHODS,
};

type Bound<Method> =
  Method extends DriveMethod<infer Argument, infer Result>
    ? (...argument: undefined extends Argument ? [Argument?] : [Argument]) => Promise<Result>
    : never;

export type DriveMethods = { [Name in keyof typeof DRIVE_METHODS]: Bound<(typeof DRIVE_METHODS)[Name]> };

/** The methods, each run on the drive that `current` gives at that moment. */
export function methodsOn(current: () => Drive): DriveMethods {
  const table: Record<string, DriveMethod<unknown, unknown>> = DRIVE_METHODS;
  const bound = Object.entries(table).map(([name, { run }]) => [
    name,
    async (argument: unknown) => run(current(), argument),
  ]);
  return Object.fromEntries(bound) as DriveMethods;
}
