import type { Call } from './drive/proxy.ts';
import type { EngineEvent } from './drive/engine.ts';

/** What the worker exposes through Comlink. Wrap `call` with `engineProxy`. */
export interface WorkerApi {
  /** Call once, first. `socketUrl` is the local server's, token included, when the page came from one. */
  start(socketUrl: string | null, onEvent: (event: EngineEvent) => void): void;
  call: Call;
}
