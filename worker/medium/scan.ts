import { readCdb, testUnitReadyCdb } from '../scsi/cdb.ts';
import { Command } from '../scsi/command.ts';
import { isGone, type Outcome, outcomeOf, type Refusal } from '../scsi/execute.ts';
import { lunToBytes } from '../scsi/lun.ts';
import type { Clock } from '../time/clock.ts';
import { type DriveError, toProblem } from '../usb/errors.ts';
import { blamesBlocks, type Blocks, failureOf } from './blocks.ts';
import { scanSummary } from './describe.ts';
import { throttled } from './progress.ts';
import { addBadRange } from './ranges.ts';
import { startingPoint } from './scan-state.ts';
import type { ScanRequest, ScanResult } from './types.ts';

/** Enough to keep any link busy. More would only blur which read was slow. */
const MOST_IN_FLIGHT = 8;

export interface ScanOptions {
  blocks: Blocks;
  request: ScanRequest;
  clock: Clock;
  signal: AbortSignal;
  simulated: boolean;
  onProgress: (scan: ScanResult) => void;
}

/** One place in the queue. Its command and its buffer serve the whole scan. */
class Slot {
  count = 0;
  ms = 0;
  outcome: Promise<Outcome> | undefined;
  readonly #buffer: Uint8Array;
  readonly #command = new Command((command) => this.#settle?.(outcomeOf(command)));
  #settle: ((outcome: Outcome) => void) | undefined;

  constructor(
    private readonly blocks: Blocks,
    private readonly clock: Clock,
  ) {
    this.#buffer = new Uint8Array(blocks.perTransfer * blocks.unit.blockSize);
    this.#command.lun = lunToBytes(blocks.unit.lun);
  }

  read(lba: number, count: number): Promise<Outcome> {
    const sentAt = this.clock.now();
    this.count = count;
    this.#command.cdb = readCdb(BigInt(lba), count);
    this.#command.dataIn = this.#buffer.subarray(0, count * this.blocks.unit.blockSize);
    return (this.outcome = new Promise((resolve) => {
      this.#settle = (outcome) => {
        this.ms = this.clock.now() - sentAt;
        resolve(outcome);
      };
      this.blocks.commands.submit(this.#command);
    }));
  }
}

/** Takes its reads in the order of their addresses, so that one number says where to resume. */
class Scan {
  readonly #scan: ScanResult;
  readonly #from: number;
  readonly #started: number;
  readonly #report: (make: () => ScanResult) => void;
  #next: number;

  constructor(private readonly options: ScanOptions) {
    const { blocks, request, simulated, clock, onProgress } = options;
    this.#scan = startingPoint(blocks, request, simulated);
    this.#from = Number(this.#scan.from);
    this.#next = Number(this.#scan.next);
    this.#started = clock.now() - this.#scan.elapsedMs;
    this.#report = throttled(clock, onProgress);
  }

  async run(): Promise<ScanResult> {
    const { blocks, clock, signal } = this.options;
    const to = Number(this.#scan.to);
    const queue: Slot[] = [];
    let unsent = this.#next;
    const send = (slot: Slot) => {
      const leftInRegion = this.#scan.regionBlocks - ((unsent - this.#from) % this.#scan.regionBlocks);
      const count = Math.min(blocks.perTransfer, leftInRegion, to - unsent);
      if (count === 0 || signal.aborted) return;
      void slot.read(unsent, count);
      unsent += count;
      queue.push(slot);
    };
    // With one read waiting its turn, a transport that does not queue never idles.
    const depth = Math.min(MOST_IN_FLIGHT, blocks.commands.maxDepth + 1);
    const slots = Array.from({ length: depth }, () => new Slot(blocks, clock));
    slots.forEach(send);

    try {
      for (let slot; !signal.aborted && (slot = queue.shift());) {
        await this.#take(slot);
        send(slot);
      }
    } catch (error) {
      if (!signal.aborted) this.#scan.problem = toProblem(error);
    }
    // Losing the drive stops the scan too, but that is not the user's doing.
    for (const outcome of await Promise.all(slots.map((slot) => slot.outcome))) {
      if (outcome?.kind !== 'failure' || outcome.failure !== 'disconnected') continue;
      this.#scan.problem ??= this.#failure(outcome).problem;
    }
    this.#scan.ending = this.#next === to ? 'complete' : this.#scan.problem ? 'failed' : 'stopped';
    return this.#snapshot();
  }

  async #take(slot: Slot): Promise<void> {
    const outcome = await slot.outcome;
    const region = this.#region();
    if (outcome && outcome.kind !== 'good') {
      const badBefore = region.badBlocks;
      const end = this.#next + slot.count;
      await this.#narrow(slot, slot.count, outcome);
      const failedOnce = this.#next === end && region.badBlocks === badBefore;
      if (failedOnce && outcome.kind !== 'unsupported') this.#scan.flakyReads++;
      return;
    }
    region.reads++;
    region.totalMs += slot.ms;
    region.worstMs = Math.max(region.worstMs, slot.ms);
    this.#advance(slot.count);
  }

  /** Halves the failed read of the next `count` blocks, until each has been read or has failed alone. */
  async #narrow(slot: Slot, count: number, refusal: Refusal): Promise<void> {
    await this.#checkStillThere(count, refusal);
    if (count === 1) {
      this.#region().badBlocks++;
      this.#scan.badBlocks++;
      this.#scan.firstError ??= refusal.message;
      addBadRange(this.#scan.badRanges, this.#next, 1);
      return this.#advance(1);
    }
    for (const half of [Math.ceil(count / 2), Math.floor(count / 2)]) {
      if (this.options.signal.aborted) return;
      const outcome = await slot.read(this.#next, half);
      if (outcome.kind === 'good') this.#advance(half);
      else await this.#narrow(slot, half, outcome);
    }
  }

  /** A drive that has died, or lost its medium, must not have the rest of its blocks called bad. */
  async #checkStillThere(count: number, refusal: Refusal): Promise<void> {
    // A read that is too long for a bridge is refused as unsupported, and its halves may pass.
    if (refusal.kind === 'unsupported' && count > 1) return;
    // Bridges often answer a bad block with silence.
    const mayBeBlocks = blamesBlocks(refusal) || (refusal.kind === 'failure' && !isGone(refusal));
    const mustAsk = refusal.kind === 'failure' || count === 1;
    if (mayBeBlocks && (!mustAsk || (await this.options.blocks.send(testUnitReadyCdb())).kind === 'good'))
      return;
    throw this.#failure(refusal);
  }

  #failure(refusal: Refusal): DriveError {
    return failureOf(`The scan ended at block ${this.#next}`, refusal);
  }

  #region(): ScanResult['regions'][number] {
    const index = Math.floor((this.#next - this.#from) / this.#scan.regionBlocks);
    return (this.#scan.regions[index] ??= { reads: 0, totalMs: 0, worstMs: 0, badBlocks: 0 });
  }

  #advance(count: number): void {
    this.#next += count;
    this.#report(() => this.#snapshot());
  }

  #snapshot(): ScanResult {
    const tenths = (ms: number) => Math.round(ms * 10) / 10;
    const scan = {
      ...this.#scan,
      next: String(this.#next),
      elapsedMs: this.options.clock.now() - this.#started,
      regions: this.#scan.regions.map((region) => ({
        ...region,
        totalMs: tenths(region.totalMs),
        worstMs: tenths(region.worstMs),
      })),
      badRanges: [...this.#scan.badRanges],
    };
    return { ...scan, summary: scanSummary(scan) };
  }
}

/** Reads every block, several reads at a time. Resolves with what it has when it is stopped or the drive fails. */
export async function scanSurface(options: ScanOptions): Promise<ScanResult> {
  return new Scan(options).run();
}
