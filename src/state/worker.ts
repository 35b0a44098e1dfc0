import { proxy, wrap } from 'comlink';
import type { WorkerApi } from '../../worker/api.ts';
import type { Engine, EngineEvent } from '../../worker/drive/engine.ts';
import { engineProxy } from '../../worker/drive/proxy.ts';
import type { Reply } from '../../worker/drive/reply.ts';
import { SOCKET_PATH, TOKEN_PARAMETER } from '../../worker/remote/protocol.ts';

const WORKER_FAILED: Reply = {
  ok: false,
  problem: { code: 'internal', message: 'The engine could not start.', remedy: 'Reload the page.' },
};

/** The local server's socket; null when the page did not come from one. */
export function serverSocketUrl(pageUrl: string): string | null {
  const token = new URL(pageUrl).searchParams.get(TOKEN_PARAMETER);
  if (!token) return null;
  const url = new URL(SOCKET_PATH, pageUrl);
  url.searchParams.set(TOKEN_PARAMETER, token);
  return url.href.replace(/^http/, 'ws');
}

export function startEngine(socketUrl: string | null, onEvent: (event: EngineEvent) => void): Engine {
  const worker = new Worker(new URL('../../worker/index.ts', import.meta.url), { type: 'module' });
  const api = wrap<WorkerApi>(worker);
  // Comlink would wait for ever on a worker whose script did not load.
  const started = new Promise<boolean>((resolve) => {
    worker.addEventListener('error', () => resolve(false));
    api.start(socketUrl, proxy(onEvent)).then(
      () => resolve(true),
      () => resolve(false),
    );
  });
  return engineProxy(async (method, argument) =>
    (await started) ? api.call(method, argument) : WORKER_FAILED,
  );
}
