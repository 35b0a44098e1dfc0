import { LINK_SPEEDS, type Transfer, type TransferStatus } from '../usb/port.ts';
import { type Bytes, concat } from '../wire/bytes.ts';
import { Endpoint, packetSize } from './descriptors.ts';
import type { Outgoing } from './outgoing.ts';
import type { Profile } from './profile.ts';
import type { Random } from './random.ts';
import type { Timeline } from './timeline.ts';

/** Takes back an offer of the target's. What is already on the wire still arrives. */
export type Withdraw = () => void;

/** The target's readiness to move some bytes on one endpoint and stream. */
interface Offer {
  length: number;
  moved: number;
  move(buffer: Bytes, skip: number): void;
  onDone(): void;
}

interface Channel {
  posted: Transfer[];
  offers: Offer[];
}

interface Completion {
  transfer: Transfer;
  status: TransferStatus;
  transferred: number;
}

/** What one transfer costs besides its bytes. */
const TURNAROUND_MS = { high: 0.08, super: 0.015 };
const MAX_JITTER_MS = 0.5;

/**
 * The bulk pipes. A transfer of the host's moves bytes when the target has an offer on the same endpoint
 * and stream. Nothing else pairs them, so a stale transfer takes another command's data, as on a real bus.
 */
export class Pipes {
  readonly #channels = new Map<number, Channel>();
  readonly #completions = new Set<Completion>();
  readonly #lastCompletion = new Map<number, number>();
  readonly #linkFreeAt = new Map<number, number>();
  readonly #superSpeed: boolean;
  /** Counts resets, which lose the IUs that are on their way. */
  #epoch = 0;

  constructor(
    private readonly profile: Profile,
    private readonly timeline: Timeline,
    private readonly onIu: (iu: Bytes) => void,
    private readonly random: Random | undefined,
    private readonly interleave: boolean,
  ) {
    this.#superSpeed = LINK_SPEEDS[profile.speed].superSpeed;
  }

  post(transfer: Transfer): void {
    if (transfer.endpoint === Endpoint.command) {
      const iu = new Uint8Array(transfer.buffer.subarray(0, transfer.length));
      const arrival = this.#arrival(Endpoint.command, iu.length);
      const epoch = this.#epoch;
      this.timeline.at(arrival, () => epoch === this.#epoch && this.onIu(iu));
      return this.#complete(transfer, 'ok', iu.length, arrival);
    }
    const channel = this.#channel(transfer.endpoint, transfer.stream);
    channel.posted.push(transfer);
    this.#match(channel);
  }

  cancel(transfer: Transfer): void {
    if (remove(this.#channel(transfer.endpoint, transfer.stream).posted, transfer)) {
      this.#complete(transfer, 'cancelled', 0, this.timeline.now());
    }
  }

  /** Takes every transfer of the host's out of the pipes, and returns the function that reports them. */
  drain(status: TransferStatus): () => void {
    const ended = [...this.#completions];
    this.#completions.clear();
    for (const { posted } of this.#channels.values()) {
      for (const transfer of posted.splice(0)) ended.push({ transfer, status, transferred: 0 });
    }
    return () => ended.forEach(report);
  }

  reset(): void {
    this.#epoch++;
    this.#linkFreeAt.clear();
    this.#lastCompletion.clear();
  }

  send(endpoint: number, stream: number, { length, copy }: Outgoing, onSent: () => void): Withdraw {
    return this.#offer(endpoint, stream, { length, moved: 0, move: copy, onDone: onSent });
  }

  receive(stream: number, length: number, onReceived: (data: Bytes) => void): Withdraw {
    const parts: Bytes[] = [];
    return this.#offer(Endpoint.dataOut, stream, {
      length,
      moved: 0,
      move: (buffer) => parts.push(new Uint8Array(buffer)),
      onDone: () => onReceived(concat(...parts)),
    });
  }

  #channel(endpoint: number, stream: number): Channel {
    const key = (stream << 8) | endpoint;
    let channel = this.#channels.get(key);
    if (!channel) this.#channels.set(key, (channel = { posted: [], offers: [] }));
    return channel;
  }

  #offer(endpoint: number, stream: number, offer: Offer): Withdraw {
    const channel = this.#channel(endpoint, stream);
    channel.offers.push(offer);
    this.#match(channel);
    return () => {
      offer.onDone = () => {};
      remove(channel.offers, offer);
    };
  }

  #match({ posted, offers }: Channel): void {
    for (let transfer, offer; (transfer = posted[0]) && (offer = offers[0]);) {
      posted.shift();
      const count = Math.min(transfer.length, offer.length - offer.moved);
      offer.move(transfer.buffer.subarray(0, count), offer.moved);
      offer.moved += count;
      const arrival = this.#arrival(transfer.endpoint, count);
      // The target sends whole packets, so a buffer that ends inside one overflows.
      const babble =
        transfer.endpoint !== Endpoint.dataOut &&
        offer.moved < offer.length &&
        count % packetSize(this.profile) > 0;
      if (babble || offer.moved === offer.length) {
        const done = offer;
        offers.shift();
        this.timeline.at(arrival, () => done.onDone());
      }
      this.#complete(transfer, babble ? 'babble' : 'ok', count, arrival);
    }
  }

  /** IUs slip in between the packets of data; data waits for the link, which at high speed has one lane. */
  #arrival(endpoint: number, length: number): number {
    const now = this.timeline.now();
    const turnaround = this.#superSpeed ? TURNAROUND_MS.super : TURNAROUND_MS.high;
    if (endpoint === Endpoint.command || endpoint === Endpoint.status) return now + turnaround;
    const lane = this.#superSpeed || this.interleave ? endpoint : 0;
    const end = Math.max(now, this.#linkFreeAt.get(lane) ?? 0) + length / this.profile.linkBytesPerMs;
    this.#linkFreeAt.set(lane, end);
    return end + turnaround;
  }

  /** The host hears of one endpoint's transfers in order, but with jitter the endpoints overtake each other. */
  #complete(transfer: Transfer, status: TransferStatus, transferred: number, arrival: number): void {
    const jitter = this.random ? MAX_JITTER_MS * this.random() ** 2 : 0;
    const due = Math.max(arrival + jitter, this.#lastCompletion.get(transfer.endpoint) ?? 0);
    this.#lastCompletion.set(transfer.endpoint, due);
    const completion = { transfer, status, transferred };
    this.#completions.add(completion);
    this.timeline.at(due, () => this.#completions.delete(completion) && report(completion));
  }
}

function report({ transfer, status, transferred }: Completion): void {
  transfer.onDone(status, transferred);
}

function remove<T>(items: T[], item: T): boolean {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
  return index >= 0;
}
