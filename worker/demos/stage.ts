import { connect } from '../drive/link/connect.ts';
import { readCdb, writeCdb } from '../scsi/cdb.ts';
import { Command } from '../scsi/command.ts';
import { CommandQueue } from '../scsi/queue.ts';
import { type SimOptions, SimPort } from '../sim/port.ts';
import type { Profile, UnitProfile } from '../sim/profile.ts';
import { sleep } from '../time/clock.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import type { TraceLink } from '../trace/model.ts';
import { Tracer } from '../trace/tracer.ts';
import { DEMO_BLOCKS } from './catalogue.ts';
import { Take } from './take.ts';

const BLOCK_SIZE = 512;
export const KIB = 1024;

type Fields = Partial<Omit<Command, 'onDone'>>;

/** What a demo's host can do. What the drive makes of it is up to the simulator. */
export class Stage {
  constructor(
    readonly queue: CommandQueue,
    private readonly clock: VirtualClock,
  ) {}

  send(fields: Fields): { command: Command; done: Promise<void> } {
    let resolve: () => void;
    const done = new Promise<void>((settle) => (resolve = settle));
    const command = Object.assign(new Command(() => resolve()), fields);
    this.queue.submit(command);
    return { command, done };
  }

  /** `percent` is how far into the unit the blocks lie. */
  read(percent: number, bytes: number, fields: Fields = {}) {
    const cdb = readCdb(this.#lba(percent), bytes / BLOCK_SIZE);
    return this.send({ cdb, dataIn: new Uint8Array(bytes), ...fields });
  }

  write(percent: number, bytes: number, fields: Fields = {}) {
    const cdb = writeCdb(this.#lba(percent), bytes / BLOCK_SIZE);
    return this.send({ cdb, dataOut: new Uint8Array(bytes), ...fields });
  }

  /** Sends the reads together, and waits for them all. */
  async readAll(percents: readonly number[], bytes: number, fields: Fields = {}): Promise<void> {
    await Promise.all(percents.map((percent) => this.read(percent, bytes, fields).done));
  }

  wait(ms: number): Promise<void> {
    return sleep(this.clock, ms);
  }

  #lba(percent: number): bigint {
    return (DEMO_BLOCKS * BigInt(percent)) / 100n;
  }
}

/** A built-in drive with its first unit cut down to DEMO_BLOCKS, once for each of `units`. */
export function variant(profile: Profile, ...units: Partial<UnitProfile>[]): Profile {
  const first = profile.units[0] as UnitProfile;
  return { ...profile, units: units.map((unit) => ({ ...first, blocks: DEMO_BLOCKS, ...unit })) };
}

/** Runs `script` through the engine against a simulated drive of its own, in virtual time. */
export async function perform(
  title: string,
  profile: Profile,
  script: (stage: Stage) => Promise<unknown>,
  { transport, ...simOptions }: SimOptions & { transport?: TraceLink['protocol'] } = {},
): Promise<Take> {
  const clock = new VirtualClock();
  const port = new SimPort(profile, clock, simOptions);
  const tracer = new Tracer(port, clock);
  const claim = await clock.run(connect(port, transport));
  const ignore = () => undefined;
  const queue = new CommandQueue((listener) => claim.createTransport(clock, listener), clock, {
    onNotice: ignore,
    onLost: ignore,
  });
  queue.writesAllowed = true;
  const { trace } = await clock.run(tracer.record(() => script(new Stage(queue, clock))));
  await clock.run(queue.close());
  return new Take(title, trace);
}
