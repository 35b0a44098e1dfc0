import type { BenchJob, BenchResult } from '../bench/types.ts';
import type { Lun } from '../scsi/lun.ts';
import { type Clock, systemClock } from '../time/clock.ts';
import { DriveError, toProblem } from '../usb/errors.ts';
import type { DriveListing, DriveSource } from '../usb/source.ts';
import { Drive } from './drive.ts';
import type {
  Connection,
  DriveList,
  Engine,
  EngineEvent,
  HeldCommand,
  ManageRequest,
  ManageResult,
  OpenRequest,
} from './engine.ts';
import type { Report } from './report.ts';

export interface SessionOptions {
  sources: DriveSource[];
  onEvent: (event: EngineEvent) => void;
  allowWrite?: boolean;
  clock?: Clock;
}

/** The engine of one page or one command: finds drives, and has at most one of them open. */
export class Session implements Engine {
  #drive: Drive | null = null;
  /** Opening and closing take turns, so that no port is left without an owner. */
  #turns: Promise<unknown> = Promise.resolve();
  #disposed = false;
  readonly #stopWatching: (() => void)[];

  constructor(private readonly options: SessionOptions) {
    this.#stopWatching = options.sources.map((source) =>
      source.watch(() => options.onEvent({ type: 'drives-changed' })),
    );
  }

  async list(): Promise<DriveList> {
    const found = await Promise.all(
      this.options.sources.map((source) =>
        source.list().then(
          (drives) => ({ route: source.route, drives, problem: null }),
          (error: unknown) => ({ route: source.route, drives: [], problem: toProblem(error) }),
        ),
      ),
    );
    return {
      drives: found.flatMap(({ drives }): DriveListing[] => drives),
      routes: found.map(({ route, problem }) => ({ route, problem })),
    };
  }

  open({ id, transport }: OpenRequest): Promise<Connection> {
    const { sources, clock = systemClock, allowWrite = false } = this.options;
    return this.#takeTurn(async () => {
      if (this.#disposed) throw new DriveError('cancelled', 'The engine has shut down.');
      await this.#closeDrive();
      const listing = (await this.list()).drives.find((drive) => drive.id === id);
      const source = sources.find(({ route }) => route === listing?.route);
      if (!listing || !source) {
        throw new DriveError('not-found', 'That drive is not connected.', {
          remedy: 'Plug it in and list again.',
        });
      }
      const drive: Drive = await Drive.open(listing, await source.open(id), {
        clock,
        allowWrite,
        transport,
        onEvent: (event) => {
          if (event.type === 'drive-lost') void this.#takeTurn(() => this.#closeDrive(drive));
          this.options.onEvent(event);
        },
      });
      this.#drive = drive;
      return drive.connection;
    });
  }

  close(): Promise<void> {
    return this.#takeTurn(() => this.#closeDrive());
  }

  /** Closes the drive and stops watching for others. */
  dispose(): Promise<void> {
    this.#disposed = true;
    for (const stop of this.#stopWatching.splice(0)) stop();
    return this.close();
  }

  async inspect(): Promise<Report> {
    return this.#openDrive.inspect();
  }

  async manage(request: ManageRequest): Promise<ManageResult> {
    return this.#openDrive.manage(request);
  }

  async hold(request: { lun: Lun; count: number }): Promise<HeldCommand[]> {
    return this.#openDrive.hold(request);
  }

  async bench(job: BenchJob): Promise<BenchResult> {
    return this.#openDrive.bench(job);
  }

  async stop(): Promise<void> {
    await this.#drive?.stop();
  }

  async unlockWrites({ name }: { name: string }): Promise<void> {
    this.#openDrive.unlockWrites(name);
  }

  get #openDrive(): Drive {
    if (!this.#drive)
      throw new DriveError('disconnected', 'No drive is open.', { remedy: 'Connect to a drive.' });
    return this.#drive;
  }

  async #closeDrive(drive = this.#drive): Promise<void> {
    if (drive === this.#drive) this.#drive = null;
    await drive?.close();
  }

  #takeTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turns.then(work);
    this.#turns = result.catch(() => undefined);
    return result;
  }
}
