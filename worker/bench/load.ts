import type { CommandSink } from '../scsi/command.ts';
import type { Clock, Reading } from '../time/clock.ts';
import type { Problem } from '../usb/errors.ts';
import type { Bytes } from '../wire/bytes.ts';
import { plural } from '../wire/units.ts';
import { Carrier, Io } from './carrier.ts';
import { DepthTally, Tally } from './meter.ts';
import type { Pattern } from './pattern.ts';
import { checkBlocks, fillBlocks, stampBlocks } from './payload.ts';
import type { Share } from './share.ts';

/** New noise for more than this would hold up the queue, and repeats further apart are beyond a compressor. */
const MAX_REFILL_BYTES = 32 * 1024;

/** What the jobs that run together have in common. */
export class Crew {
  /** Once set, nothing more is sent. */
  halted = false;
  /** The first one. */
  problem: Problem | null = null;
  outstanding = 0;
  retries = 0;
  readonly depth = new DepthTally();
  /** Completed since these were last cleared, in the ramp too. */
  ios = 0;
  bytes = 0;
  latencyMs = 0;

  constructor(
    readonly commands: CommandSink,
    readonly clock: Clock,
    readonly signal: AbortSignal,
  ) {}
}

export interface Orders {
  pattern: Pattern;
  rampMs: number;
  runtimeMs: number;
  /** The most I/Os to begin after the ramp. */
  quota: number;
  /** `repeatable` data can be checked later; `check` reads the slots that the pattern would write. */
  data: 'fresh' | 'repeatable' | 'check';
  mark: number;
}

/** Keeps one job's queue full. Per I/O it makes no object, sets no timer and reads the clock once. */
export class Load {
  readonly tally: Tally;
  readonly depth = new DepthTally();
  problem: Problem | null = null;
  /** When its last command came back. */
  endedAt: number | null = null;
  /**
   * Where completions are counted, in the ramp and after it. Both run the same code, or V8 would throw its
   * compiled code away just as the measurement begins.
   */
  readonly #books: { tally: Tally; depth: DepthTally; crewDepth: DepthTally }[];
  #idleCarrier: Carrier | null = null;
  #idleIo: Io | null = null;
  /** The I/O of which some pieces have yet to be sent. */
  #open: Io | null = null;
  #busyCarriers = 0;
  #outstanding = 0;
  #begun = 0;
  #start = 0;
  #countAfter = -Infinity;
  #endAt = Infinity;
  /** The time of the latest completion. */
  readonly #latest: Reading = { ms: 0 };
  #mark: number;
  #resolve: () => void = () => undefined;
  readonly #blockWords: number;

  constructor(
    readonly share: Share,
    buffers: Bytes[],
    private readonly crew: Crew,
    readonly orders: Orders,
  ) {
    this.tally = new Tally(share.job.bs);
    this.#books = [
      { tally: new Tally(share.job.bs), depth: new DepthTally(), crewDepth: new DepthTally() },
      { tally: this.tally, depth: this.depth, crewDepth: crew.depth },
    ];
    this.#mark = orders.mark;
    this.#blockWords = share.blockSize / 4;
    for (const buffer of buffers) {
      const carrier = new Carrier(share, buffer, this.#onDone);
      carrier.nextIdle = this.#idleCarrier;
      this.#idleCarrier = carrier;
    }
    // An I/O lasts only while a command carries a piece of it, or while it is the open one.
    for (let count = Math.min(share.job.iodepth, buffers.length + 1); count > 0; count--)
      this.#rest(new Io());
  }

  /** Resolves once the last command has come back. */
  run(start: number): Promise<void> {
    const { rampMs, runtimeMs } = this.orders;
    this.#start = start + rampMs;
    if (rampMs > 0) this.#countAfter = this.#start;
    this.#endAt = this.#start + runtimeMs;
    return new Promise((resolve) => {
      this.#resolve = resolve;
      this.#latest.ms = start;
      this.#fill();
    });
  }

  measuredMs(now: number): number {
    return Math.max(0, (this.endedAt ?? now) - this.#start);
  }

  /** From 0 to 1. */
  progress(now: number): number {
    const { runtimeMs, quota } = this.orders;
    if (this.endedAt !== null) return 1;
    return Math.min(1, Math.max(this.measuredMs(now) / runtimeMs, this.#begun / quota));
  }

  readonly #onDone = (carrier: Carrier): void => {
    const { crew } = this;
    const { io } = carrier;
    if (crew.clock.read) crew.clock.read(this.#latest);
    else this.#latest.ms = crew.clock.now();
    const problem = carrier.problem() ?? (this.orders.data === 'check' ? this.#check(carrier) : null);
    crew.retries += carrier.command.retries;
    if (problem) this.#fail(problem, carrier);
    else if (++io.done === this.share.pieces) this.#complete(io);
    carrier.nextIdle = this.#idleCarrier;
    this.#idleCarrier = carrier;
    this.#busyCarriers--;
    this.#fill();
  };

  #complete(io: Io): void {
    const { crew } = this;
    const latencyMs = this.#latest.ms - io.startedAt;
    crew.ios++;
    crew.bytes += this.tally.bs;
    crew.latencyMs += latencyMs;
    const book = this.#books[Number(this.#latest.ms > this.#countAfter)];
    if (book) {
      const onWire = crew.commands.inFlight + 1;
      (io.write ? book.tally.write : book.tally.read).add(latencyMs);
      book.depth.add(Math.min(this.#outstanding, onWire));
      book.crewDepth.add(Math.min(crew.outstanding, onWire));
    }
    this.#outstanding--;
    crew.outstanding--;
    this.#rest(io);
  }

  #rest(io: Io): void {
    io.nextIdle = this.#idleIo;
    this.#idleIo = io;
  }

  #fill(): void {
    const { crew } = this;
    for (let carrier = this.#idleCarrier; carrier && !crew.halted; carrier = this.#idleCarrier) {
      const io = this.#open ?? this.#begin();
      if (!io) break;
      this.#idleCarrier = carrier.nextIdle;
      this.#busyCarriers++;
      carrier.load(io);
      this.#open = io.sent < this.share.pieces ? io : null;
      if (io.write) this.#makeData(carrier);
      crew.commands.submit(carrier.command);
    }
    if (this.#busyCarriers > 0) return;
    this.endedAt = this.#latest.ms;
    this.#resolve();
  }

  #begin(): Io | null {
    const now = this.#latest.ms;
    const { pattern, quota, data } = this.orders;
    const io = this.#idleIo;
    if (!io || now >= this.#endAt || this.#begun >= quota) return null;
    this.#begun += Number(now > this.#countAfter);
    let slot = pattern.next();
    while (data === 'check' && !pattern.write) slot = pattern.next();
    this.#idleIo = io.nextIdle;
    this.#outstanding++;
    this.crew.outstanding++;
    io.lba = this.share.firstBlock + slot * this.share.blocksPerIo;
    io.write = pattern.write && data !== 'check';
    io.startedAt = now;
    io.sent = io.done = 0;
    return io;
  }

  #makeData({ shape, lba }: Carrier): void {
    const fresh = this.orders.data === 'fresh';
    if (fresh) this.#mark = (this.#mark + 1) | 0;
    const make = fresh && shape.data.length > MAX_REFILL_BYTES ? stampBlocks : fillBlocks;
    make(shape.words, this.#blockWords, lba, this.#mark);
  }

  #check({ shape, lba }: Carrier): Problem | null {
    const fault = checkBlocks(shape.words, this.#blockWords, lba, this.#mark);
    if (!fault) return null;
    return {
      code: 'drive-failed',
      message: `Verification failed on LUN ${this.share.job.lun}. ${fault}`,
      remedy: 'Keep no data on this drive until the capacity check and the surface scan have passed.',
    };
  }

  #fail(problem: Problem, { command }: Carrier): void {
    const { crew } = this;
    crew.halted = true;
    if (crew.signal.aborted && command.failure === 'closed') return;
    // Some bridges fall off the bus, or silent, only under a deep queue.
    if (!crew.problem && (problem.code === 'disconnected' || problem.code === 'timeout')) {
      const depth = Math.min(crew.outstanding, crew.commands.maxDepth);
      problem.message += ` The depth was ${depth}.`;
      if (depth > 1)
        problem.remedy = `If this happens again with ${plural(depth, 'command')} queued, try a lower depth.`;
    }
    this.problem ??= problem;
    crew.problem ??= problem;
  }
}
