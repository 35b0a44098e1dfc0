import * as v from 'valibot';
import { DriveError } from '../usb/errors.ts';
import { DRIVE_METHODS } from './activities/index.ts';
import { name, nothing } from './activities/method.ts';
import type { Engine } from './engine.ts';
import { type Reply, replyOf } from './reply.ts';

export type Method = keyof Engine;

/** The fixed table of what a caller outside the engine's thread or process may ask. */
const METHODS: Record<Method, { argument: v.GenericSchema }> = {
  ...DRIVE_METHODS,
  list: { argument: nothing },
  open: { argument: v.strictObject({ id: name, transport: v.optional(v.picklist(['uas', 'bot'])) }) },
  close: { argument: nothing },
  stop: { argument: nothing },
  unlockWrites: { argument: v.strictObject({ name }) },
  lockWrites: { argument: nothing },
};

/** Checks an untrusted call against the table and runs it. Never rejects. */
export function dispatch(engine: Engine, method: unknown, argument: unknown): Promise<Reply> {
  return replyOf(() => {
    if (typeof method !== 'string' || !Object.hasOwn(METHODS, method)) {
      throw new DriveError('usage', 'There is no such method.');
    }
    const parsed = v.safeParse(METHODS[method as Method].argument, argument);
    if (!parsed.success) {
      const [issue] = parsed.issues;
      throw new DriveError('usage', `${v.getDotPath(issue) ?? method}: ${issue.message}`);
    }
    const run = engine[method as Method] as (argument: unknown) => Promise<unknown>;
    return run.call(engine, parsed.output);
  });
}
