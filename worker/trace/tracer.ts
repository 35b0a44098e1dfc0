import type { Clock } from '../time/clock.ts';
import { DescriptorType } from '../usb/descriptor-tables.ts';
import { GET_DESCRIPTOR, IN, type ControlRequest, type Transfer, type UsbPort } from '../usb/port.ts';
import { linkOf } from './link.ts';
import {
  blankHeader,
  PAYLOAD_LIMIT,
  type Trace,
  TRACE_CAPACITY,
  type TraceBatch,
  type TraceEvent,
  type TraceHeader,
  type TraceLink,
} from './model.ts';
import { fromPayload, toPayload } from './payload.ts';
import { Ring } from './ring.ts';

/** Small enough that taking one in does not hold up a frame of the page. */
export const BATCH_LIMIT = 5000;

/**
 * Records what crosses one port. It stands in for the port's `submit` only while it records, so that at
 * other times a transfer runs no code of the tracer's. Descriptors are noted at all times.
 */
export class Tracer {
  /** Gets the last events when the port closes during a recording, after which nobody can ask for them. */
  onEnd: ((batch: TraceBatch) => void) | undefined;
  /** Status reads stay posted between commands, and one from before the start would take an answer unseen. */
  postedReads: () => Transfer[] = () => [];
  readonly #followed = new WeakSet<Transfer>();
  readonly #events: Ring<TraceEvent>;
  readonly #header: TraceHeader;
  /** Each claim, with the position from which it holds. */
  readonly #links: { from: number; link: TraceLink | null }[] = [];
  readonly #origin: number;
  /** The port's own `submit`, while the tracer stands in for it. */
  #submit: UsbPort['submit'] | null = null;
  #started = false;
  /** How many calls of `record` are under way. */
  #takes = 0;
  #lastId = 0;

  /** Make it before the first control transfer, and go on using `port` as before. */
  constructor(
    private readonly port: UsbPort,
    private readonly clock: Clock,
    capacity = TRACE_CAPACITY,
  ) {
    this.#events = new Ring(capacity);
    this.#origin = clock.now();
    this.#header = { ...blankHeader(), speed: port.speed };
    this.#watchControl();
    this.#watchPort();
  }

  get recording(): boolean {
    return this.#submit !== null;
  }

  /** The number that the next event will get. */
  get position(): number {
    return this.#events.next;
  }

  start(): void {
    this.#started = true;
    this.#attach();
  }

  stop(): void {
    this.#started = false;
    this.#detachIfIdle();
  }

  #attach(): void {
    if (this.#submit) return;
    const { submit } = this.port;
    this.#submit = submit;
    this.port.submit = (transfer) => {
      this.#follow(transfer);
      submit.call(this.port, transfer);
    };
    for (const read of this.postedReads()) if (!this.#followed.has(read)) this.#follow(read);
  }

  #detachIfIdle(): void {
    if (this.#started || this.#takes > 0) return;
    this.#add({ kind: 'port', at: this.#now(), action: 'stop-recording' });
    if (this.#submit) this.port.submit = this.#submit;
    this.#submit = null;
  }

  /** The events from position `from` on, as a finished trace. */
  trace(from = 0): Trace {
    return {
      ...this.#headerAt(Math.max(from, this.#events.first)),
      events: this.#events.slice(from),
      dropped: Math.max(0, this.#events.first - from),
    };
  }

  /** Records while `work` runs, whatever `start` and `stop` do meanwhile, and without undoing them. */
  async record<T>(work: () => Promise<T>): Promise<{ result: T; trace: Trace }> {
    const { position } = this;
    this.#takes++;
    this.#attach();
    try {
      return { result: await work(), trace: this.trace(position) };
    } finally {
      this.#takes--;
      this.#detachIfIdle();
    }
  }

  /** The next events for a reader that has come to position `from`. */
  batch(from: number): TraceBatch {
    const first = Math.min(Math.max(from, this.#events.first), this.position);
    const events = this.#events.slice(first, first + BATCH_LIMIT);
    const remaining = this.position - first - events.length;
    return { header: this.#headerAt(first), first, events, remaining, now: this.#now() };
  }

  #headerAt(position: number): TraceHeader {
    const link = this.#links.findLast(({ from }) => from <= position)?.link ?? null;
    return structuredClone({ ...this.#header, link });
  }

  #now(): number {
    return Math.round((this.clock.now() - this.#origin) * 1000) / 1000;
  }

  #add(event: TraceEvent): void {
    if (this.recording) this.#events.push(event);
  }

  /** Records the submission, and stands in for `onDone` until the completion. */
  #follow(transfer: Transfer): void {
    const id = ++this.#lastId;
    const { endpoint, stream, length, onDone } = transfer;
    const payload = (direction: number, count: number) =>
      (endpoint & IN) === direction ? toPayload(transfer.buffer, Math.min(count, PAYLOAD_LIMIT)) : '';
    this.#add({ kind: 'submit', at: this.#now(), id, endpoint, stream, length, data: payload(0, length) });
    this.#followed.add(transfer);
    transfer.onDone = (status, length) => {
      transfer.onDone = onDone;
      this.#followed.delete(transfer);
      const data = payload(IN, length);
      this.#add({ kind: 'complete', at: this.#now(), id, endpoint, stream, length, data, status });
      onDone(status, length);
    };
  }

  #watchControl(): void {
    const control = this.port.control.bind(this.port);
    this.port.control = async (request) => {
      const answer = await control(request);
      const data = toPayload(answer.data);
      if (answer.status === 'ok') this.#noteDescriptor(request, data);
      this.#add({ kind: 'control', at: this.#now(), request: { ...request }, status: answer.status, data });
      return answer;
    };
  }

  /** A descriptor is often read in part first, so the longest reading is kept. Of several configurations, only the active one is read whole. */
  #noteDescriptor({ requestType, request, value }: ControlRequest, data: string): void {
    if (requestType !== IN || request !== GET_DESCRIPTOR) return;
    const { descriptors } = this.#header;
    for (const name of ['device', 'configuration'] as const) {
      const longer = data.length > (descriptors[name]?.length ?? 0);
      if (value >> 8 === DescriptorType[name] && longer) descriptors[name] = data;
    }
  }

  #watchPort(): void {
    const { port } = this;
    const claim = port.claim.bind(port);
    port.claim = async (choice) => {
      const streams = await claim(choice);
      const link = linkOf(fromPayload(this.#header.descriptors.configuration ?? ''), choice);
      // A change while nothing is recorded still matters to whatever is recorded next.
      if (this.position > 0) this.#events.push({ kind: 'port', at: this.#now(), action: 'claim', link });
      this.#links.push({ from: this.position, link });
      return streams;
    };
    const clearHalt = port.clearHalt.bind(port);
    port.clearHalt = (endpoint) => {
      this.#add({ kind: 'port', at: this.#now(), action: 'clear-halt', endpoint });
      return clearHalt(endpoint);
    };
    for (const action of ['reopen', 'reset', 'close'] as const) {
      const perform = port[action].bind(port);
      port[action] = () => {
        this.#add({ kind: 'port', at: this.#now(), action });
        if (action === 'close' && this.recording) this.onEnd?.(this.batch(this.position - BATCH_LIMIT));
        return perform();
      };
    }
  }
}
