import { IuHeader, IuId, ResponseIu, SenseIu } from '../uas/iu.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { Endpoint } from './descriptors.ts';
import { type Outgoing, outgoing } from './outgoing.ts';
import type { Pipes, Withdraw } from './pipes.ts';
import type { Timeline } from './timeline.ts';

/** Without streams, a data pipe serves one command at a time, from its READY IU to its SENSE IU (6.4). */
class Turns {
  readonly #queue = new Set<() => void>();
  #owner: (() => void) | undefined;

  constructor(private readonly timeline: Timeline) {}

  /** Calls `start` when the pipe is free. The result gives the pipe, or the place in the queue, back. */
  take(start: () => void): Withdraw {
    this.#queue.add(start);
    this.#grant();
    return () => {
      this.#queue.delete(start);
      // Not at once: the function that aborted this command may be about to abort the next.
      this.timeline.after(0, () => this.#grant());
    };
  }

  #grant(): void {
    const [first] = this.#queue;
    if (first === this.#owner) return;
    this.#owner = first;
    first?.();
  }
}

/** What the exchanges of one target share. */
export class Nexus {
  /** The exchanges whose tags are in use. */
  readonly live = new Map<number, Exchange>();
  readonly readTurns: Turns;
  readonly writeTurns: Turns;

  constructor(
    readonly pipes: Pipes,
    readonly streams: boolean,
    readonly timeline: Timeline,
  ) {
    this.readTurns = new Turns(timeline);
    this.writeTurns = new Turns(timeline);
  }
}

/** The target's side of one tag, from the host's IU until the host has the last answer. Hides the flow. */
export class Exchange {
  readonly #stream: number;
  readonly #offers: Withdraw[] = [];
  readonly #turns: Withdraw[] = [];

  /** `lun` is that of a command; other IUs have none. */
  constructor(
    private readonly nexus: Nexus,
    readonly tag: number,
    readonly lun?: Bytes,
  ) {
    this.#stream = nexus.streams ? tag : 0;
    nexus.live.set(tag, this);
  }

  sendData(data: Outgoing, onSent: () => void): void {
    this.#whenReady(this.nexus.readTurns, IuId.readReady, () =>
      this.nexus.pipes.send(Endpoint.dataIn, this.#stream, data, onSent),
    );
  }

  receiveData(length: number, onReceived: (data: Bytes) => void): void {
    this.#whenReady(this.nexus.writeTurns, IuId.writeReady, () =>
      this.nexus.pipes.receive(this.#stream, length, onReceived),
    );
  }

  sendSense(status: number, sense: Bytes = NO_BYTES): void {
    const iu = SenseIu.encode(
      { iuId: IuId.sense, tag: this.tag, status, length: sense.length },
      SenseIu.size + sense.length,
    );
    iu.set(sense, SenseIu.size);
    this.#sendIu(iu, () => this.end());
    this.#releasePipes();
  }

  sendResponse(responseCode: number, additionalResponseInformation = 0): void {
    const iu = ResponseIu.encode({
      iuId: IuId.response,
      tag: this.tag,
      responseCode,
      additionalResponseInformation,
    });
    this.#sendIu(iu, () => this.end());
  }

  /** Frees the tag. Nothing more is sent for it. */
  end(): void {
    this.nexus.live.delete(this.tag);
    for (const withdraw of this.#offers.splice(0)) withdraw();
    this.#releasePipes();
  }

  #whenReady(turns: Turns, iuId: number, offerData: () => Withdraw): void {
    const offer = () => void this.#offers.push(offerData());
    if (this.nexus.streams) offer();
    else this.#turns.push(turns.take(() => this.#sendIu(IuHeader.encode({ iuId, tag: this.tag }), offer)));
  }

  #sendIu(iu: Bytes, onSent: () => void): void {
    this.#offers.push(this.nexus.pipes.send(Endpoint.status, this.#stream, outgoing(iu), onSent));
  }

  #releasePipes(): void {
    for (const release of this.#turns.splice(0)) release();
  }
}
