import { AtaOpcode } from '../scsi/ata-pass-through.ts';
import { Opcode } from '../scsi/cdb.ts';
import type { Command, Failure } from '../scsi/command.ts';
import { lunFromBytes } from '../scsi/lun.ts';
import { Status } from '../scsi/status.ts';
import type { FunctionAnswer, Transport, TransportListener } from '../scsi/transport.ts';
import { type Clock, sleep } from '../time/clock.ts';
import { TICK_MS, Watchdog } from '../time/watchdog.ts';
import type { BotSetting } from '../usb/descriptors.ts';
import { DriveError, type Problem, toProblem } from '../usb/errors.ts';
import { beyondRecovery, leavePort, portStep, UNPLUGGED } from '../usb/lifetime.ts';
import type { UsbPort } from '../usb/port.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { formatDuration } from '../wire/units.ts';
import { type Exchanged, Exchanger, OutOfStep } from './exchange.ts';
import { BotPipes } from './pipes.ts';
import { Cbw } from './wrappers.ts';

/** Some drives fail a REQUEST SENSE that asks for more than `short`, in which ATA registers do not fit. */
const SENSE_LENGTHS = { short: 18, long: 96 };
const ATA_OPCODES: (number | undefined)[] = Object.values(AtaOpcode);
/** The drives that need a pause need 125 µs; this is the least that a timer gives. */
const PAUSE_MS = 1;

/** Answers that are always this long, so that a residue on them shows the drive's residues to be wrong. */
const FIXED_LENGTHS: Record<number, number> = { [Opcode.inquiry]: 36, [Opcode.readCapacity10]: 8 };

export interface BotOptions {
  maxLun: number;
  ignoreResidue: boolean;
  ignoreTag: boolean;
  /** How much sense data to ask for. Left out, much only after ATA PASS-THROUGH. */
  sense?: keyof typeof SENSE_LENGTHS | undefined;
  pauseAfterCbw?: boolean;
  /** Follow a cache flush with REQUEST SENSE, for drives that eject when nothing follows it. */
  senseAfterFlush?: boolean;
}

/** Bulk-Only Transport: one command at a time, with sense data fetched after a failure. */
export class BotInitiator implements Transport {
  readonly maxDepth = 1;
  inFlight = 0;
  readonly #pipes: BotPipes;
  readonly #exchanger: Exchanger;
  readonly #watchdog: Watchdog;
  #remainingMs = 0;
  #trustResidue: boolean;
  #sense: BotOptions['sense'];
  /** Whether the last recovery has been followed by a command that worked. */
  #recovered = true;
  #ending: { failure: Failure; detail: string; closed: Promise<void> } | null = null;

  /** The port must have claimed `setting`. */
  constructor(
    private readonly port: UsbPort,
    setting: BotSetting,
    private readonly options: BotOptions,
    private readonly clock: Clock,
    private readonly listener: TransportListener,
  ) {
    this.#pipes = new BotPipes(port, setting);
    const pause = options.pauseAfterCbw ? () => sleep(clock, PAUSE_MS) : undefined;
    this.#exchanger = new Exchanger(this.#pipes, setting.packetSize, !options.ignoreTag, pause);
    this.#sense = options.sense;
    this.#trustResidue = !options.ignoreResidue;
    this.#watchdog = new Watchdog(clock, () => {
      if (this.inFlight > 0 && (this.#remainingMs -= TICK_MS) <= 0) this.#pipes.interrupt();
      return this.inFlight > 0 && this.#remainingMs > 0;
    });
    port.onDisconnect = () => this.#lose(UNPLUGGED);
  }

  get hasRoom(): boolean {
    return this.inFlight === 0 && !this.#ending;
  }

  start(command: Command): void {
    command.clearResult();
    this.inFlight = 1;
    this.#remainingMs = command.timeoutMs;
    this.#pipes.resume();
    this.#watchdog.wake();
    void this.#run(command).then(() => {
      this.inFlight = 0;
      this.listener.onSettled(command);
    });
  }

  resume(): void {
    // Nothing is ever held: with one command at a time there would be no way to abort it.
  }

  manage(): Promise<FunctionAnswer> {
    return Promise.reject(new DriveError('unsupported', 'Bulk-Only has no task management.'));
  }

  close(keepPort = false): Promise<void> {
    return this.#end('closed', 'The drive was closed.', keepPort);
  }

  async #run(command: Command): Promise<void> {
    const lun = lunFromBytes(command.lun);
    if (typeof lun !== 'number' || lun > this.options.maxLun) {
      return command.fail('rejected', `The drive has no LUN ${lun}.`);
    }
    if (command.cdb.length > Cbw.fields.cdb.length || (command.dataIn.length && command.dataOut.length)) {
      return command.fail(
        'rejected',
        'Bulk-Only carries neither CDBs over 16 bytes nor data in both directions.',
      );
    }
    try {
      await this.#exchange(lun, command);
      this.#recovered = true;
    } catch (error) {
      await this.#recover(command, error);
    }
  }

  async #exchange(lun: number, command: Command): Promise<void> {
    const result = await this.#exchanger.run(lun, command);
    command[command.dataIn.length > 0 ? 'received' : 'sent'] = this.#validBytes(command, result);
    const [opcode] = command.cdb;
    if (!result.passed) {
      command.sense = await this.#fetchSense(
        lun,
        this.#sense ?? (ATA_OPCODES.includes(opcode) ? 'long' : 'short'),
      );
      command.status = Status.checkCondition;
    } else if (this.options.senseAfterFlush && opcode === Opcode.synchronizeCache10) {
      await this.#fetchSense(lun, 'short');
    }
  }

  async #fetchSense(lun: number, size: keyof typeof SENSE_LENGTHS): Promise<Bytes> {
    const dataIn = new Uint8Array(SENSE_LENGTHS[size]);
    const cdb = Uint8Array.of(Opcode.requestSense, 0, 0, 0, dataIn.length, 0);
    const { passed, moved } = await this.#exchanger.run(lun, { cdb, dataIn, dataOut: NO_BYTES });
    if (passed) return dataIn.subarray(0, moved);
    if (size === 'short') throw new OutOfStep('The drive failed REQUEST SENSE.');
    this.#sense = 'short';
    return this.#fetchSense(lun, 'short');
  }

  /** A drive may pad the data phase, and then only the residue tells how much of it is real. */
  #validBytes({ cdb, dataIn, dataOut }: Command, { passed, moved, residue }: Exchanged): number {
    const requested = dataIn.length + dataOut.length;
    const complete = passed && moved === requested && moved === FIXED_LENGTHS[cdb[0] ?? -1] && cdb[1] === 0;
    if (this.#trustResidue && complete && residue > 0) {
      this.#trustResidue = false;
      this.listener.onNotice('The drive reports wrong residues; counting the bytes that arrive instead.');
    }
    return this.#trustResidue ? Math.min(moved, Math.max(0, requested - residue)) : moved;
  }

  async #recover(command: Command, error: unknown): Promise<void> {
    const status = error instanceof OutOfStep ? error.status : undefined;
    if (status === 'disconnected') this.#lose(UNPLUGGED);
    if (!this.#ending) {
      if (status === 'interrupted')
        command.fail('timeout', `No answer within ${formatDuration(command.timeoutMs)}.`);
      else command.fail('protocol', toProblem(error).message);
      this.listener.onNotice(`${command.failureDetail} Resetting the drive.`);
      await this.#reset(status === 'interrupted').catch((cause: unknown) =>
        this.#lose(beyondRecovery(cause)),
      );
    }
    if (!this.#ending) return;
    // The port may write to the command's buffer until it is closed.
    await this.#ending.closed;
    command.fail(this.#ending.failure, this.#ending.detail);
  }

  /** Reset Recovery first; a USB reset if that fails, or did not help the last time. */
  async #reset(transferPending: boolean): Promise<void> {
    const gently = async () => {
      if (transferPending) await this.port.reopen();
      await this.#pipes.resetRecovery();
      return true;
    };
    const helpedLast = this.#recovered;
    const done = helpedLast && (await portStep(this.clock, gently()).catch(() => false));
    this.#recovered = false;
    if (done || this.#ending) return;
    await portStep(this.clock, this.port.reset()).catch((error: unknown) => {
      // Where the system has no USB reset, two bad commands in a row are no reason to give the drive up.
      if (helpedLast || toProblem(error).code !== 'unsupported') throw error;
      return portStep(this.clock, gently());
    });
  }

  #lose(problem: Problem): void {
    if (this.#ending) return;
    void this.#end('disconnected', problem.message);
    this.listener.onLost(problem);
  }

  #end(failure: Failure, detail: string, keepPort = false): Promise<void> {
    this.#watchdog.stop();
    this.#pipes.interrupt();
    this.#ending ??= { failure, detail, closed: leavePort(this.clock, this.port, keepPort) };
    return this.#ending.closed;
  }
}
