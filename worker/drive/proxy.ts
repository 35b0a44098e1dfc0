import { DriveError } from '../usb/errors.ts';
import type { Method, Reply } from './calls.ts';
import type { Engine } from './engine.ts';

export type Call = (method: Method, argument?: unknown) => Promise<Reply>;

/** The calling side of `dispatch`: an Engine whose methods go through `call`. */
export function engineProxy(call: Call): Engine {
  const forward =
    <T>(method: Method) =>
    async (argument?: unknown): Promise<T> => {
      const reply = await call(method, argument);
      if (!reply.ok) throw DriveError.from(reply.problem);
      return reply.value as T;
    };
  return {
    list: forward('list'),
    open: forward('open'),
    close: forward('close'),
    inspect: forward('inspect'),
    manage: forward('manage'),
    hold: forward('hold'),
    bench: forward('bench'),
    stop: forward('stop'),
    unlockWrites: forward('unlockWrites'),
  };
}
