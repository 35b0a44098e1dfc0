import { type Problem, toProblem } from '../usb/errors.ts';

/** Errors lose their fields between threads and processes, so they travel as values. */
export type Reply<T = unknown> = { ok: true; value: T } | { ok: false; problem: Problem };

/** Never rejects. */
export async function replyOf(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, problem: toProblem(error) };
  }
}
