import { expose } from 'comlink';
import type { WorkerApi } from './api.ts';
import type { Engine, EngineEvent } from './drive/engine.ts';
import { listDrives } from './drive/list-drives.ts';
import { type Call, engineProxy } from './drive/proxy.ts';
import { replyOf } from './drive/reply.ts';
import { ServerClient } from './remote/client.ts';
import { routeEngines } from './remote/router.ts';
import { SimSource } from './sim/source.ts';
import { systemClock } from './time/clock.ts';
import { DriveError } from './usb/errors.ts';
import { WebUsbSource } from './usb/webusb-source.ts';

/** The first view only lists drives, so the rest of the engine is loaded when it is first asked for. */
function localEngine(onEvent: (event: EngineEvent) => void): Engine {
  const sources = [new WebUsbSource(navigator.usb), new SimSource()];
  const watches = sources.map((source) => source.watch(() => onEvent({ type: 'drives-changed' })));
  let loading: Promise<Call> | undefined;

  async function load(): Promise<Call> {
    const { startLocalEngine } = await import('./local-engine.ts').catch(() => {
      throw new DriveError('unavailable', 'The engine could not be loaded.', {
        remedy: 'Check the connection, then reload the page.',
      });
    });
    for (const stop of watches) stop();
    return startLocalEngine({ sources, onEvent });
  }

  return engineProxy(async (method, argument) => {
    if (method === 'list') return { ok: true, value: await listDrives(sources) };
    if (method === 'close' && !loading) return { ok: true, value: undefined };
    return (await (loading ??= load()))(method, argument);
  });
}

function createEngine(socketUrl: string | null, onEvent: (event: EngineEvent) => void): Engine {
  const local = localEngine(onEvent);
  if (socketUrl === null) return local;
  const client = new ServerClient({
    createSocket: () => new WebSocket(socketUrl),
    clock: systemClock,
    onEvent,
  });
  return routeEngines(local, engineProxy(client.call), systemClock);
}

let engine: Engine | undefined;

const api: WorkerApi = {
  start(socketUrl, onEvent) {
    engine ??= createEngine(socketUrl, onEvent);
  },
  call: (method, argument) =>
    replyOf(() => {
      if (!engine) throw new DriveError('usage', 'The worker has not been started.');
      return (engine[method] as (argument: unknown) => Promise<unknown>)(argument);
    }),
};

expose(api);
