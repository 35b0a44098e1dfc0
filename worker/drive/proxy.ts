import { DriveError } from '../usb/errors.ts';
import type { Method } from './calls.ts';
import type { Engine } from './engine.ts';
import type { Reply } from './reply.ts';

export type Call = (method: Method, argument?: unknown) => Promise<Reply>;

/** An Engine whose every method goes to `forward`. It needs no table, so the page loads no engine code for it. */
export function forwardingEngine(forward: (method: Method, argument: unknown) => Promise<unknown>): Engine {
  return new Proxy({} as Engine, {
    // Awaiting a value looks for `then`, which must not be taken for a method.
    get: (_, name) =>
      typeof name === 'string' && name !== 'then'
        ? (argument: unknown) => forward(name as Method, argument)
        : undefined,
  });
}

/** The calling side of `dispatch`. */
export function engineProxy(call: Call): Engine {
  return forwardingEngine(async (method, argument) => {
    const reply = await call(method, argument);
    if (!reply.ok) throw DriveError.from(reply.problem);
    return reply.value;
  });
}
