import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import type { JournalStore } from '../../worker/medium/journal-store.ts';
import { MAX_CALL_BYTES, TOKEN_PARAMETER } from '../../worker/remote/protocol.ts';
import { type Clock, systemClock } from '../../worker/time/clock.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import type { DriveSource } from '../../worker/usb/source.ts';
import { serveEngine } from './engine-socket.ts';
import { LOOPBACK, mayOpenSocket } from './guards.ts';
import { servePage } from './page-files.ts';

const TOKEN_BYTES = 24;

export interface ServerOptions {
  /** 0 takes any free port. */
  port: number;
  allowWrite: boolean;
  sources: DriveSource[];
  journals?: JournalStore;
  pageDir: string;
  clock?: Clock;
}

export interface RunningServer {
  /** The page's address, token included. */
  url: string;
  /** Resolves when every drive has been given back. */
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const help = {
      remedy: 'Choose another port; 0 takes any that is free.',
      command: 'uascope serve --port 0',
    };
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') throw new DriveError('in-use', `Port ${port} is already in use.`, help);
    if (code === 'EACCES') throw new DriveError('permission', `You may not listen on port ${port}.`, help);
    throw error;
  }
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { allowWrite, sources, journals, pageDir, clock = systemClock } = options;
  const token = randomBytes(TOKEN_BYTES).toString('hex');
  const http = createServer((request, response) => void servePage(pageDir, request, response));
  const upgrader = new WebSocketServer({ noServer: true, maxPayload: MAX_CALL_BYTES });
  /** Each socket, until its drive has been given back. */
  const engines = new Map<WebSocket, Promise<unknown>>();

  function accept(socket: WebSocket): void {
    // A reloaded page would otherwise find its drive still held by its former self.
    const leaving = [...engines].filter(([other]) => other.readyState !== other.OPEN);
    const ready = Promise.all(leaving.map(([, ended]) => ended));
    const ended = serveEngine(socket, { sources, allowWrite, journals, clock, ready });
    engines.set(
      socket,
      ended.finally(() => engines.delete(socket)),
    );
  }

  http.on('upgrade', (request, stream, head) => {
    if (mayOpenSocket(request, token)) return upgrader.handleUpgrade(request, stream, head, accept);
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  const port = await listen(http, options.port);
  return {
    url: `http://${LOOPBACK}:${port}/?${TOKEN_PARAMETER}=${token}`,
    async close() {
      const stopped = new Promise((resolve) => http.close(resolve));
      http.closeAllConnections();
      for (const socket of engines.keys()) socket.terminate();
      await Promise.all([stopped, ...engines.values()]);
    },
  };
}
