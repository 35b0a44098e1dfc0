import type { Method } from '../drive/calls.ts';
import type { EngineEvent } from '../drive/engine.ts';
import type { Call } from '../drive/proxy.ts';
import type { Reply } from '../drive/reply.ts';
import type { Clock } from '../time/clock.ts';
import type { Problem } from '../usb/errors.ts';
import { type ClientMessage, MAX_CALL_BYTES, type ServerMessage } from './protocol.ts';

const CONNECT_DEADLINE_MS = 10_000;

const RESTART = {
  remedy: 'Start it and open the address that it prints: the token in it is new at each start.',
  command: 'npm start',
};
const UNREACHABLE: Problem = {
  code: 'unavailable',
  message: 'The local server is not running, or refused this page.',
  ...RESTART,
};
const LOST: Problem = { code: 'disconnected', message: 'The local server has gone away.', ...RESTART };
const TOO_LONG: Problem = {
  code: 'usage',
  message: `The local server takes at most ${MAX_CALL_BYTES / 2 ** 20} MiB in one call, and data counts twice.`,
  remedy: 'Send less at a time.',
};

export interface ClientOptions {
  createSocket: () => WebSocket;
  clock: Clock;
  onEvent: (event: EngineEvent) => void;
}

/** Calls the engine of the local server. Connects at the first call, and again at the first after a loss. */
export class ServerClient {
  #socket: WebSocket | undefined;
  /** Frames that wait for the connection; null once it is up. */
  #unsent: string[] | null = [];
  #cancelDeadline: (() => void) | undefined;
  readonly #pending = new Map<number, { method: Method; resolve: (reply: Reply) => void }>();
  #lastId = 0;
  #driveOpen = false;

  constructor(private readonly options: ClientOptions) {}

  readonly call: Call = (method, argument) =>
    new Promise((resolve) => {
      const message: ClientMessage = { id: ++this.#lastId, method, argument };
      const frame = JSON.stringify(message);
      // Sending it would cost the page its connection, and so its drive.
      if (new TextEncoder().encode(frame).length > MAX_CALL_BYTES)
        return resolve({ ok: false, problem: TOO_LONG });
      this.#pending.set(message.id, { method, resolve });
      try {
        this.#send(frame);
      } catch {
        // A bad address or a content security policy makes the WebSocket constructor throw.
        this.#drop();
      }
    });

  #send(frame: string): void {
    this.#socket ??= this.#connect();
    if (this.#unsent) this.#unsent.push(frame);
    else this.#socket.send(frame);
  }

  #connect(): WebSocket {
    const socket = this.options.createSocket();
    this.#cancelDeadline = this.options.clock.after(CONNECT_DEADLINE_MS, () => this.#drop());
    socket.onopen = () => {
      this.#cancelDeadline?.();
      for (const frame of this.#unsent ?? []) socket.send(frame);
      this.#unsent = null;
    };
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      let message: ServerMessage;
      try {
        message = JSON.parse(data) as ServerMessage;
      } catch {
        return this.#drop();
      }
      this.#receive(message);
    };
    socket.onclose = () => this.#drop();
    return socket;
  }

  #receive(message: ServerMessage): void {
    if ('event' in message) {
      if (message.event.type === 'drive-lost') this.#driveOpen = false;
      return this.options.onEvent(message.event);
    }
    const call = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if (call?.method === 'open') this.#driveOpen = message.reply.ok;
    if (call?.method === 'close') this.#driveOpen = false;
    call?.resolve(message.reply);
  }

  #drop(): void {
    const wasConnected = this.#unsent === null;
    this.#cancelDeadline?.();
    if (this.#socket) {
      this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
      this.#socket.close();
    }
    this.#socket = undefined;
    this.#unsent = [];
    const problem = wasConnected ? LOST : UNREACHABLE;
    for (const { resolve } of this.#pending.values()) resolve({ ok: false, problem });
    this.#pending.clear();
    if (this.#driveOpen) this.options.onEvent({ type: 'drive-lost', problem });
    this.#driveOpen = false;
    // Not after a failed attempt: the page would list again, and so try again, without end.
    if (wasConnected) this.options.onEvent({ type: 'drives-changed' });
  }
}
