import type { EngineEvent } from '../drive/engine.ts';
import type { Reply } from '../drive/reply.ts';

/** The server prints `http://127.0.0.1:PORT/?token=TOKEN`; the socket is at SOCKET_PATH with the same query. */
export const SOCKET_PATH = '/engine';
export const TOKEN_PARAMETER = 'token';

/** The server closes the socket on a longer call. The console's longest command, in hex, is just over half. */
export const MAX_CALL_BYTES = 4 * 2 ** 20;

/** Each message is one JSON text frame. */
export interface ClientMessage {
  id: number;
  method: string;
  argument?: unknown;
}

export type ServerMessage = { id: number; reply: Reply } | { event: EngineEvent };
