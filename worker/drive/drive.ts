import type { JournalStore } from '../medium/journal-store.ts';
import type { CommandQueue } from '../scsi/queue.ts';
import type { Transport } from '../scsi/transport.ts';
import type { Clock } from '../time/clock.ts';
import { Tracer } from '../trace/tracer.ts';
import { DriveError } from '../usb/errors.ts';
import type { UsbPort } from '../usb/port.ts';
import type { DriveListing } from '../usb/source.ts';
import type { Bytes } from '../wire/bytes.ts';
import type { EngineEvent } from './events.ts';
import { HeldReads } from './held-reads.ts';
import { type Claim, connect } from './link/connect.ts';
import { Link } from './link/link.ts';
import { transferLimit } from './quirks.ts';
import type { Connection, Protocol, Report } from './report.ts';

/** How long closing waits for commands to finish, so that the next driver finds an idle target. */
const DRAIN_MS = 3000;

export interface DriveOptions {
  clock: Clock;
  /** Whether `unlockWrites` may succeed. */
  allowWrite: boolean;
  onEvent: (event: EngineEvent) => void;
  transport?: Protocol | undefined;
  /** Where the capacity check keeps the blocks that it overwrites. */
  journals?: JournalStore | undefined;
}

/** An open drive, as the activities see it. It runs one at a time; task management works beside any of them. */
export class Drive {
  readonly held: HeldReads;
  readonly #link: Link;
  #report: Report | null = null;
  #wasInspected = false;
  #puttingBack: Promise<unknown> | undefined;
  #activity: { controller: AbortController; ended: Promise<unknown> } | null = null;

  /** Takes `port` over, and closes it on failure. */
  static async open(listing: DriveListing, port: UsbPort, options: DriveOptions): Promise<Drive> {
    try {
      const tracer = new Tracer(port, options.clock);
      return new Drive(listing, port, await connect(port, options.transport), tracer, options);
    } catch (error) {
      await port.close();
      throw error;
    }
  }

  private constructor(
    private readonly listing: DriveListing,
    port: UsbPort,
    claim: Claim,
    readonly tracer: Tracer,
    readonly options: DriveOptions,
  ) {
    const { clock, onEvent } = options;
    this.#link = new Link(port, claim, clock, {
      onNotice: (message) => onEvent({ type: 'notice', message }),
      onLost: (problem) => onEvent({ type: 'drive-lost', problem }),
      onMediumChanged: () => this.#onMediumChanged(),
    });
    tracer.postedReads = () => this.commands.transport.postedReads?.() ?? [];
    this.held = new HeldReads(this.#link, clock, (commands) => onEvent({ type: 'held', commands }));
  }

  /** The latest inspection; null once it is out of date. */
  get report(): Report | null {
    return this.#report;
  }

  set report(report: Report | null) {
    this.#report = report;
    this.#wasInspected ||= report !== null;
  }

  get connection(): Connection {
    const { usb, transport } = this.claim;
    return { drive: this.listing, usb, transport: { ...transport, depth: this.commands.maxDepth } };
  }

  get simulated(): boolean {
    return this.listing.route === 'simulated';
  }

  get claim(): Claim {
    return this.#link.claim;
  }

  /** Any command, behind the write lock. It is a new queue after `switchTransport` or `borrowPort`. */
  get commands(): CommandQueue {
    return this.#link.queue;
  }

  get transport(): Transport {
    return this.#link.transport;
  }

  /** The most that the bridge takes in one command. */
  get maxTransferBytes(): number {
    return transferLimit(this.claim.quirks);
  }

  /** A buffer for steady I/O. It is good until `freeAllocated` or the end of the activity. */
  allocate(length: number): Bytes {
    return this.#link.port.allocate?.(length) ?? new Uint8Array(length);
  }

  freeAllocated(): void {
    this.#link.port.freeAllocated?.();
  }

  /** Runs an activity, which `stop` and `close` end through its signal. */
  run<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#activity) {
      return Promise.reject(
        new DriveError('busy', 'The drive is busy.', { remedy: 'Wait, or stop what is running.' }),
      );
    }
    const controller = new AbortController();
    const result = this.held
      .release()
      .then(() => work(controller.signal))
      .finally(() => {
        this.#activity = null;
        this.freeAllocated();
      });
    this.#activity = { controller, ended: result.catch(() => undefined) };
    return result;
  }

  /** Within an activity. */
  switchTransport(wanted: Protocol | undefined): Promise<void> {
    return this.#link.switchTransport(wanted);
  }

  /** Within an activity. What is sent through the port does not pass the write lock. */
  borrowPort<T>(work: (port: UsbPort) => Promise<T>): Promise<T> {
    return this.#link.lendPort(work);
  }

  /**
   * Within an activity, for putting back what an allowed write has changed: the write lock is open for
   * `work` alone, and closing the drive waits for it. It ends, since each of its commands has a deadline.
   */
  async putBack<T>(work: () => Promise<T>): Promise<T> {
    const { commands } = this;
    const { writesAllowed } = commands;
    commands.writesAllowed = true;
    const result = work().finally(() => (commands.writesAllowed &&= writesAllowed));
    this.#puttingBack = result.catch(() => undefined);
    return result;
  }

  async stop(): Promise<void> {
    this.#activity?.controller.abort();
    await this.#activity?.ended;
    await this.held.release();
  }

  unlockWrites(name: string): void {
    if (!this.options.allowWrite) {
      throw new DriveError('write-locked', 'Writing is switched off.', {
        remedy: 'Start uascope with --allow-write.',
      });
    }
    if (name !== this.listing.name) {
      throw new DriveError('write-locked', `To allow writes, give the drive's name: ${this.listing.name}`);
    }
    this.commands.writesAllowed = true;
  }

  /** A card reader says this once before it has been inspected, too. That is about the card that is there. */
  #onMediumChanged(): void {
    if (!this.#wasInspected) return;
    this.report = null;
    this.commands.writesAllowed = false;
    this.options.onEvent({ type: 'medium-changed' });
  }

  async close(): Promise<void> {
    const stopped = this.stop();
    const cancel = this.options.clock.after(DRAIN_MS, async () => {
      await this.#puttingBack;
      await this.#link.close();
    });
    await stopped;
    cancel();
    await this.#link.close();
  }
}
