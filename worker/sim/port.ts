import { BotRequest } from '../bot/wrappers.ts';
import { type Clock, sleep } from '../time/clock.ts';
import { DriveError } from '../usb/errors.ts';
import {
  GET_DESCRIPTOR,
  IN,
  type ControlRequest,
  type InterfaceChoice,
  type LinkSpeed,
  type Transfer,
  type TransferStatus,
  type UsbPort,
} from '../usb/port.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { BotTarget } from './bot-target.ts';
import { Conditions } from './conditions.ts';
import { BOT_SETTING, findDescriptor, UAS_SETTING } from './descriptors.ts';
import { Nexus } from './exchange.ts';
import { LogicalUnit } from './logical-unit.ts';
import { createMechanism, erraticMechanism } from './mechanism.ts';
import { Pipes } from './pipes.ts';
import type { Profile } from './profile.ts';
import { seededRandom } from './random.ts';
import { type Refusal, Target } from './target.ts';
import { Timeline } from './timeline.ts';

export interface SimOptions {
  /** `false` leaves `cancel` out, as WebUSB does. */
  cancel?: boolean;
  /** Replaces the profile's timing with random order and latency that follow from this seed. */
  seed?: number;
  /** The longest access when there is a seed. */
  maxLatencyMs?: number;
  refuse?: Refusal;
  /** At high speed, gives each data pipe its own share of the link, so that a short write can pass a long read. */
  interleave?: boolean;
}

/** Breaks a new drive in one way. */
export type Defect = (port: SimPort) => void;

export interface BrokenProfile extends Profile {
  defects?: Defect[];
}

const CLASS_INTERFACE = 0x21;
const REOPEN_MS = 5;
const RESET_MS = 50;

/** A simulated drive, seen through the same interface as a real one. */
export class SimPort implements UsbPort {
  readonly speed: LinkSpeed;
  readonly supportsStreams = true;
  readonly target: Target;
  cancel?: (transfer: Transfer) => void;
  onDisconnect: (() => void) | undefined;

  readonly #timeline: Timeline;
  readonly #pipes: Pipes;
  readonly #bot: BotTarget;
  #setting: number | undefined;
  #gone = false;

  constructor(
    private readonly profile: BrokenProfile,
    private readonly clock: Clock,
    { cancel = true, seed, maxLatencyMs = 10, refuse, interleave = false }: SimOptions = {},
  ) {
    const random = seed === undefined ? undefined : seededRandom(seed);
    const timeline = new Timeline(clock);
    const units = profile.units.map((unit) => {
      const mechanism = random
        ? erraticMechanism(random, maxLatencyMs)
        : createMechanism(unit.timing, Number(unit.blocks) * unit.blockSize);
      return new LogicalUnit(unit, profile.units.length, mechanism, timeline);
    });
    this.speed = profile.speed;
    this.#timeline = timeline;
    this.#pipes = new Pipes(profile, timeline, (iu) => this.#receive(iu), random, interleave);
    this.target = new Target(units, new Nexus(this.#pipes, profile.streams > 0, timeline), refuse);
    this.#bot = new BotTarget(units, this.#pipes, profile.falseResidue ?? false);
    if (cancel) this.cancel = (transfer) => this.#pipes.cancel(transfer);
    for (const defect of profile.defects ?? []) defect(this);
  }

  async control({
    requestType,
    request,
    value,
    length,
  }: ControlRequest): Promise<{ status: TransferStatus; data: Bytes }> {
    if (this.#gone) return { status: 'disconnected', data: NO_BYTES };
    if ((requestType & ~IN) === CLASS_INTERFACE && this.#setting === BOT_SETTING) {
      if (request === BotRequest.getMaxLun)
        return { status: 'ok', data: Uint8Array.of(this.profile.units.length - 1) };
      if (request === BotRequest.reset) {
        this.#bot.restart();
        return { status: 'ok', data: NO_BYTES };
      }
    }
    const wantsDescriptor = requestType === IN && request === GET_DESCRIPTOR;
    const data = wantsDescriptor && findDescriptor(this.profile, value >> 8, value & 0xff);
    return data ? { status: 'ok', data: data.subarray(0, length) } : { status: 'stall', data: NO_BYTES };
  }

  async claim({ interfaceNumber, alternateSetting, streams }: InterfaceChoice): Promise<number> {
    this.#checkPresent();
    const lastSetting = this.profile.uas === false ? BOT_SETTING : UAS_SETTING;
    if (interfaceNumber !== 0 || alternateSetting > lastSetting) {
      throw new DriveError('unsupported', 'The simulated drive has no such setting.');
    }
    await this.#endTransfers('cancelled');
    this.#checkPresent();
    this.#setting = alternateSetting;
    this.#bot.stop();
    this.target.abortEverything();
    if (alternateSetting === BOT_SETTING) this.#bot.restart();
    return Math.min(streams, this.profile.streams);
  }

  submit(transfer: Transfer): void {
    if (this.#setting !== undefined) this.#pipes.post(transfer);
    else this.clock.after(0, () => transfer.onDone(this.#gone ? 'disconnected' : 'error', 0));
  }

  /** The simulated drive never stalls a pipe, so there is never a halt to clear. */
  async clearHalt(): Promise<void> {
    this.#checkPresent();
  }

  async reopen(): Promise<void> {
    this.#checkPresent();
    await this.#endTransfers('cancelled');
    await sleep(this.clock, REOPEN_MS);
    this.#checkPresent();
  }

  async reset(): Promise<void> {
    this.#checkPresent();
    this.#pipes.reset();
    this.target.reset(Conditions.busReset);
    await this.#endTransfers('cancelled');
    if (this.#setting === BOT_SETTING) this.#bot.restart();
    await sleep(this.clock, RESET_MS);
    this.#checkPresent();
  }

  async close(): Promise<void> {
    await this.#powerOff('cancelled');
  }

  /** Pulls the cable. */
  unplug(): void {
    if (!this.#gone) void this.#powerOff('disconnected').then(() => this.onDisconnect?.());
  }

  #receive(iu: Bytes): void {
    this.target.receive(iu);
    const { mostCommands } = this.profile;
    if (mostCommands && this.target.units.flatMap(({ tags }) => tags).length > mostCommands) this.unplug();
  }

  #powerOff(status: TransferStatus): Promise<void> {
    this.#gone = true;
    this.#setting = undefined;
    this.#timeline.clear();
    return this.#endTransfers(status);
  }

  /** Reports them once the caller's stack has unwound, as a real port would. */
  #endTransfers(status: TransferStatus): Promise<void> {
    return Promise.resolve().then(this.#pipes.drain(status));
  }

  #checkPresent(): void {
    if (this.#gone) throw new DriveError('disconnected', 'The simulated drive is no longer connected.');
  }
}
