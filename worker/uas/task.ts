import type { Command } from '../scsi/command.ts';
import type { UasSetting } from '../usb/descriptors.ts';
import { Transfer, type TransferStatus, type UsbPort } from '../usb/port.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { CommandIu, IuId } from './iu.ts';

/** A COMMAND IU with the longest CDB that ADDITIONAL CDB LENGTH can describe. */
const LONGEST_IU = CommandIu.size + 4 * 63;

/** One transfer of a task, and how far it has come. */
export class Leg {
  /** `withdrawing`: cancelled so that the command can be aborted; `stranded`: still posted after the status. */
  state: 'idle' | 'wanted' | 'posted' | 'withdrawing' | 'stranded' = 'idle';
  /** Set from its READY IU to its command's status. */
  announced = false;
  /** Belongs to the `Line` that it waits in. */
  nextInLine: Leg | null = null;
  readonly transfer: Transfer;

  constructor(
    readonly task: Task,
    endpoint: number,
    onDone: LegHandler,
  ) {
    this.transfer = new Transfer(endpoint, (status, transferred) => onDone(this, status, transferred));
  }

  get atPort(): boolean {
    return this.state !== 'idle' && this.state !== 'wanted';
  }

  prepare(buffer: Bytes, length = buffer.length): void {
    this.transfer.buffer = buffer;
    this.transfer.length = length;
    this.state = length > 0 ? 'wanted' : 'idle';
  }

  post(port: UsbPort): void {
    this.state = 'posted';
    port.submit(this.transfer);
  }
}

export type LegHandler = (leg: Leg, status: TransferStatus, transferred: number) => void;

/** Everything that belongs to one tag. Reused, so that a command allocates nothing here. */
export class Task {
  command: Command | null = null;
  /** Set while the tag carries a task management function. */
  onResponse: ((iu: Bytes | null) => void) | null = null;
  /** Whether the target may still hold the tag. It can outlast the command. Only the task set changes it. */
  atTarget = false;
  /** Time until the current wait is overdue. */
  remainingMs = 0;
  /** Time for which an aborted tag is kept out of use. */
  restingMs = 0;
  /** Whether a command on this tag has timed out since one last got a status. */
  timedOutLast = false;
  lun: Bytes = NO_BYTES;
  readonly request: Leg;
  readonly dataIn: Leg;
  readonly dataOut: Leg;
  readonly #iu = new Uint8Array(LONGEST_IU);

  constructor(
    readonly tag: number,
    pipes: UasSetting['pipes'],
    streams: boolean,
    onDone: LegHandler,
  ) {
    this.request = new Leg(this, pipes.command, onDone);
    this.dataIn = new Leg(this, pipes.dataIn, onDone);
    this.dataOut = new Leg(this, pipes.dataOut, onDone);
    this.dataIn.transfer.stream = this.dataOut.transfer.stream = streams ? tag : 0;
  }

  get atPort(): boolean {
    return this.request.atPort || this.dataIn.atPort || this.dataOut.atPort;
  }

  get free(): boolean {
    return !this.command && !this.atTarget && this.restingMs <= 0 && !this.atPort;
  }

  loadCommand(command: Command): void {
    const { fields, size } = CommandIu;
    const additionalDwords = Math.max(0, Math.ceil((command.cdb.length - fields.cdb.length) / 4));
    const length = size + 4 * additionalDwords;
    const iu = this.#iu.fill(0, 0, length);
    fields.iuId.write(iu, IuId.command);
    fields.tag.write(iu, this.tag);
    if (command.priority) fields.commandPriority.write(iu, command.priority);
    if (command.taskAttribute) fields.taskAttribute.write(iu, command.taskAttribute);
    if (additionalDwords) fields.additionalCdbLength.write(iu, additionalDwords);
    iu.set(command.lun, fields.lun.offset);
    iu.set(command.cdb, fields.cdb.offset);

    command.tag = this.tag;
    command.clearResult();
    this.command = command;
    this.dataIn.prepare(command.dataIn);
    this.dataOut.prepare(command.dataOut);
    this.#load(length, command.lun, command.timeoutMs);
  }

  loadFunction(iu: Bytes, lun: Bytes, timeoutMs: number, onResponse: (iu: Bytes | null) => void): void {
    this.#iu.set(iu);
    this.onResponse = onResponse;
    this.#load(iu.length, lun, timeoutMs);
  }

  #load(length: number, lun: Bytes, timeoutMs: number): void {
    this.request.prepare(this.#iu, length);
    this.lun = lun;
    this.remainingMs = timeoutMs;
  }
}
