import { runBench } from '../bench/run.ts';
import type { BenchJob, BenchResult } from '../bench/types.ts';
import type { CommandSink } from '../scsi/command.ts';
import type { Lun } from '../scsi/lun.ts';
import { CommandQueue } from '../scsi/queue.ts';
import type { Clock } from '../time/clock.ts';
import { DriveError } from '../usb/errors.ts';
import type { UsbPort } from '../usb/port.ts';
import type { DriveListing } from '../usb/source.ts';
import { type Claim, connect } from './connect.ts';
import type { Connection, EngineEvent, HeldCommand, ManageRequest, ManageResult } from './engine.ts';
import { HeldReads } from './held.ts';
import { inspect } from './inspect.ts';
import { manage } from './manage.ts';
import type { Protocol, Report } from './report.ts';

/** How long closing waits for commands to finish, so that the next driver finds an idle target. */
const DRAIN_MS = 3000;

export interface DriveOptions {
  clock: Clock;
  /** Whether `unlockWrites` may succeed. */
  allowWrite: boolean;
  onEvent: (event: EngineEvent) => void;
  transport?: Protocol | undefined;
}

/** An open drive. It runs one activity at a time; task management works beside any of them. */
export class Drive {
  readonly connection: Connection;
  readonly #queue: CommandQueue;
  readonly #held: HeldReads;
  #activity: { controller: AbortController; ended: Promise<unknown> } | null = null;
  #report: Report | null = null;

  /** Takes `port` over, and closes it on failure. */
  static async open(listing: DriveListing, port: UsbPort, options: DriveOptions): Promise<Drive> {
    try {
      return new Drive(listing, await connect(port, options.transport), options);
    } catch (error) {
      await port.close();
      throw error;
    }
  }

  private constructor(
    listing: DriveListing,
    private readonly claim: Claim,
    private readonly options: DriveOptions,
  ) {
    const { clock, onEvent } = options;
    this.#queue = new CommandQueue((listener) => claim.createTransport(clock, listener), clock, {
      onNotice: (message) => onEvent({ type: 'notice', message }),
      onLost: (problem) => onEvent({ type: 'drive-lost', problem }),
    });
    this.#held = new HeldReads(this.#queue, clock, (commands) => onEvent({ type: 'held', commands }));
    this.connection = {
      drive: listing,
      usb: claim.usb,
      transport: { ...claim.transport, depth: this.#queue.maxDepth },
    };
  }

  /** Any command, behind the write lock. */
  get commands(): CommandSink {
    return this.#queue;
  }

  inspect(): Promise<Report> {
    return this.#run((signal) => this.#inspect(signal));
  }

  manage(request: ManageRequest): Promise<ManageResult> {
    return manage(this.#queue.transport, this.options.clock, request);
  }

  hold({ lun, count }: { lun: Lun; count: number }): Promise<HeldCommand[]> {
    return this.#run(async (signal) => {
      if (this.claim.transport.protocol === 'bot') {
        throw new DriveError(
          'unsupported',
          'Bulk-Only has no task management, so there is no use in holding commands.',
        );
      }
      const { blocks, blockSize } = await this.#readableUnit(lun, signal);
      return this.#held.hold(lun, count, blocks, blockSize);
    });
  }

  bench(job: BenchJob): Promise<BenchResult> {
    const { clock, onEvent } = this.options;
    return this.#run(async (signal) =>
      runBench({
        ...(await this.#readableUnit(job.lun, signal)),
        commands: this.#queue,
        job,
        clock,
        signal,
        simulated: this.connection.drive.route === 'simulated',
        onProgress: (progress) => onEvent({ type: 'bench-progress', progress }),
      }),
    );
  }

  async stop(): Promise<void> {
    this.#activity?.controller.abort();
    await this.#activity?.ended;
    await this.#held.release();
  }

  unlockWrites(name: string): void {
    if (!this.options.allowWrite) {
      throw new DriveError('write-locked', 'Writing is switched off.', {
        remedy: 'Start uascope with --allow-write.',
      });
    }
    if (name !== this.connection.drive.name) {
      throw new DriveError(
        'write-locked',
        `To allow writes, give the drive's name: ${this.connection.drive.name}`,
      );
    }
    this.#queue.writesAllowed = true;
  }

  async close(): Promise<void> {
    const stopped = this.stop();
    const cancel = this.options.clock.after(DRAIN_MS, () => void this.#queue.close());
    await stopped;
    cancel();
    await this.#queue.close();
  }

  #run<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#activity) {
      return Promise.reject(
        new DriveError('busy', 'The drive is busy.', { remedy: 'Wait, or stop what is running.' }),
      );
    }
    const controller = new AbortController();
    const result = this.#held
      .release()
      .then(() => work(controller.signal))
      .finally(() => (this.#activity = null));
    this.#activity = { controller, ended: result.catch(() => undefined) };
    return result;
  }

  async #inspect(signal: AbortSignal): Promise<Report> {
    const { clock, onEvent } = this.options;
    this.#report = await inspect({
      commands: this.#queue,
      connection: this.connection,
      luns: this.claim.luns,
      quirks: this.claim.quirks,
      cautious: this.claim.transport.protocol === 'bot',
      clock,
      signal,
      onEvent,
    });
    return this.#report;
  }

  async #readableUnit(lun: Lun, signal: AbortSignal): Promise<{ blocks: bigint; blockSize: number }> {
    const { units, incomplete } =
      this.#report && !this.#report.incomplete ? this.#report : await this.#inspect(signal);
    if (incomplete) throw new DriveError(signal.aborted ? 'cancelled' : 'drive-failed', incomplete);
    const unit = units.find((candidate) => candidate.lun === lun);
    if (!unit) {
      throw new DriveError(
        'not-found',
        `The drive has no LUN ${lun}. It has: ${units.map((u) => u.lun).join(', ')}.`,
      );
    }
    if (unit.benchBlocked || !unit.blocks || !unit.blockSize) {
      throw new DriveError('unsupported', unit.benchBlocked ?? unit.stateText);
    }
    return { blocks: BigInt(unit.blocks), blockSize: unit.blockSize };
  }
}
