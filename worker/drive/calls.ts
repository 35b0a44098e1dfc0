import * as v from 'valibot';
import { TASK_FUNCTIONS, type TaskFunction } from '../scsi/task-management.ts';
import { DriveError, type Problem, toProblem } from '../usb/errors.ts';
import type { Engine } from './engine.ts';

const whole = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const name = v.pipe(v.string(), v.maxLength(512));
const lun = v.union([whole(0, 0x3fff), v.pipe(v.string(), v.regex(/^[0-9a-f]{16}$/))]);
const nothing = v.undefined();

export type Method = keyof Engine;
export type Argument<M extends Method> = Parameters<Engine[M]>[0];
export type Result<M extends Method> = Awaited<ReturnType<Engine[M]>>;

/** The fixed table of what a caller outside the engine's thread or process may ask. */
const ARGUMENTS: { [M in Method]: v.GenericSchema<unknown, Argument<M>> } = {
  list: nothing,
  open: v.strictObject({ id: name, transport: v.optional(v.picklist(['uas', 'bot'])) }),
  close: nothing,
  inspect: nothing,
  manage: v.strictObject({
    function: v.picklist(Object.keys(TASK_FUNCTIONS) as TaskFunction[]),
    lun,
    tag: v.optional(whole(0, 0xffff)),
  }),
  hold: v.strictObject({ lun, count: whole(1, 256) }),
  bench: v.strictObject({
    lun,
    rw: v.picklist(['read', 'randread']),
    bs: whole(512, 64 * 2 ** 20),
    iodepth: whole(1, 256),
    runtimeMs: whole(1, 24 * 3_600_000),
  }),
  stop: nothing,
  unlockWrites: v.strictObject({ name }),
};

/** Errors lose their fields between threads and processes, so they travel as values. */
export type Reply<T = unknown> = { ok: true; value: T } | { ok: false; problem: Problem };

/** Checks an untrusted call against the table and runs it. Never rejects. */
export async function dispatch(engine: Engine, method: unknown, argument: unknown): Promise<Reply> {
  try {
    if (typeof method !== 'string' || !Object.hasOwn(ARGUMENTS, method)) {
      throw new DriveError('usage', 'There is no such method.');
    }
    const parsed = v.safeParse(ARGUMENTS[method as Method], argument);
    if (!parsed.success) {
      const [issue] = parsed.issues;
      throw new DriveError('usage', `${v.getDotPath(issue) ?? method}: ${issue.message}`);
    }
    const run = engine[method as Method] as (argument: unknown) => Promise<unknown>;
    return { ok: true, value: await run.call(engine, parsed.output) };
  } catch (error) {
    return { ok: false, problem: toProblem(error) };
  }
}
