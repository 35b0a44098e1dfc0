import type { Command, Failure } from '../scsi/command.ts';
import { decodeSense, SenseKey } from '../scsi/sense.ts';
import { Status } from '../scsi/status.ts';
import { ResponseCode, responseName } from '../scsi/task-management.ts';
import type { UasSetting } from '../usb/descriptors.ts';
import type { TransferStatus, UsbPort } from '../usb/port.ts';
import { type Bytes, hexCode } from '../wire/bytes.ts';
import { Counts, type Flow } from './flow.ts';
import { HighSpeedFlow } from './high-speed-flow.ts';
import { IuHeader, IuId, ResponseIu, SenseIu } from './iu.ts';
import { StreamFlow } from './stream-flow.ts';
import { type Leg, Task } from './task.ts';

/** Some bridges drop off the bus beyond this many tags at high speed. */
const HIGH_SPEED_TAGS = 32;
/** How long a transfer may trail its command's status before it counts as stranded. */
const TRAILING_MS = 1000;
/** Up to this size, the host's answer to a READY IU takes a noticeable part of a command's time on the link. */
const BRIEF_BYTES = 16 * 1024;
const ASC_RESET_OCCURRED = 0x29;
const NO_DATA = 'The drive reported GOOD without moving the data.';

const endedGood = ({ command }: Task) => !command?.failure && command?.status === Status.good;

export interface TaskSetEvents {
  onSettled(command: Command): void;
  /** A tag or a transfer has come back. */
  onProgress(): void;
  onNotice(message: string): void;
  /** The pipes can no longer be trusted. The handler must `freeze` the set. */
  onBroken(reason: string): void;
  onDisconnected(): void;
}

/** The tags and their transfers: matches what the target sends to the commands in flight. */
export class TaskSet {
  readonly tasks: readonly Task[];
  readonly flow: Flow;
  commandCount = 0;
  /** Whether no command has had a status since one was aborted for being overdue. */
  silentSinceAbort = false;
  /** While frozen, transfers that end are only counted back in. */
  #frozen = false;
  readonly #counts = new Counts();
  /** Has its status, and lets one more transfer be seen to before it settles. */
  #postponed: Task | null = null;
  /** Legs that had been announced when the target reported a reset. */
  readonly #announcedBeforeReset = new Set<Leg>();

  constructor(
    private readonly port: UsbPort,
    setting: UasSetting,
    streams: number,
    private readonly events: TaskSetEvents,
  ) {
    this.tasks = Array.from(
      { length: streams || HIGH_SPEED_TAGS },
      (_, index) => new Task(index + 1, setting.pipes, streams > 0, this.#onLegDone),
    );
    const context = { port, setting, tasks: this.tasks, counts: this.#counts, onStatus: this.#onStatus };
    this.flow = streams ? new StreamFlow(context) : new HighSpeedFlow(context);
  }

  /** The lowest free tag, as long as `spare` more stay free. */
  freeTask(spare: number): Task | undefined {
    let lowest: Task | undefined;
    for (let index = 0; index < this.tasks.length; index++) {
      const task = this.tasks[index];
      if (!task?.free) continue;
      lowest ??= task;
      if (spare-- === 0) return lowest;
    }
    return undefined;
  }

  send(task: Task): void {
    task.atTarget = true;
    this.#counts.tagsAtTarget++;
    if (task.command) this.#count(task, 1);
    this.flow.begin(task);
    task.request.post(this.port);
  }

  /** The target has let go of the tag. The command settles once its transfers are back too. */
  finish(task: Task): void {
    this.#endAtTarget(task);
    this.#settleIfDone(task);
  }

  /** Cancels data transfers that will not complete. Returns whether there was one that it could cancel. */
  cancelData(task: Task, state: 'stranded' | 'withdrawing'): boolean {
    const legs = [task.dataIn, task.dataOut].filter((leg) => leg.state === 'posted');
    if (!this.port.cancel) return false;
    for (const leg of legs) {
      leg.state = state;
      this.port.cancel(leg.transfer);
    }
    return legs.length > 0;
  }

  freeze(): void {
    this.#frozen = this.flow.paused = true;
  }

  /** Once the port has ended every transfer: settles every command. The target may still hold their tags. */
  failAll(failure: Failure, detail: string): void {
    for (const task of this.tasks) {
      task.command?.fail(failure, detail);
      task.request.state = task.dataIn.state = task.dataOut.state = 'idle';
      this.#unannounce(task.dataIn);
      this.#unannounce(task.dataOut);
      this.flow.release(task.dataIn);
      this.flow.release(task.dataOut);
      task.onResponse?.(null);
      this.#settle(task);
    }
  }

  /** After a port reset the target holds no tag. */
  forgetTags(): void {
    for (const task of this.tasks) {
      this.#letGo(task);
      task.onResponse = null;
    }
  }

  thaw(): void {
    this.#frozen = this.flow.paused = false;
  }

  #endAtTarget(task: Task): void {
    this.#letGo(task);
    task.remainingMs = TRAILING_MS;
    const good = endedGood(task);
    this.#endLeg(task.dataIn, good);
    this.#endLeg(task.dataOut, good);
  }

  #letGo(task: Task): void {
    if (task.atTarget) this.#counts.tagsAtTarget--;
    task.atTarget = false;
  }

  #count(task: Task, change: 1 | -1): void {
    this.commandCount += change;
    if (task.dataOut.transfer.length > 0) this.#counts.writes += change;
  }

  #unannounce(leg: Leg): void {
    if (leg.announced) this.#announcedBeforeReset.delete(leg);
    leg.announced = false;
  }

  #endLeg(leg: Leg, good: boolean): void {
    this.#unannounce(leg);
    if (leg.state === 'wanted') {
      leg.state = 'idle';
      // The data went into another command's transfer, or this status is not the command's own.
      if (good) this.#broken(NO_DATA, leg.task);
    } else if (leg.state === 'posted' && !good) {
      leg.state = 'stranded';
      this.port.cancel?.(leg.transfer);
    }
    if (!leg.atPort) this.flow.release(leg);
  }

  #settleIfDone(task: Task): void {
    if (this.#frozen || task.atTarget || task.atPort || !task.command) return;
    // Callers see commands end in the target's order.
    if (this.#postponed !== task) this.#settlePostponed();
    this.#postponed = null;
    this.#settle(task);
  }

  readonly #settlePostponed = (): void => {
    const task = this.#postponed;
    this.#postponed = null;
    if (task) this.#settleIfDone(task);
  };

  #settle(task: Task): void {
    const { command } = task;
    if (!command) return;
    task.command = null;
    this.#count(task, -1);
    this.events.onSettled(command);
  }

  #broken(reason: string, culprit?: Task): void {
    culprit?.command?.fail('protocol', reason);
    this.events.onBroken(reason);
  }

  readonly #onLegDone = (leg: Leg, status: TransferStatus, transferred: number): void => {
    const { task, state } = leg;
    leg.state = 'idle';
    if (status === 'disconnected') return this.events.onDisconnected();
    if (this.#frozen) return;
    const cancelled = status === 'cancelled' && state !== 'posted';
    if (status !== 'ok' && !cancelled) {
      const pipe = leg === task.request ? 'Command' : leg === task.dataIn ? 'Data-in' : 'Data-out';
      return this.#broken(`The ${pipe} pipe reported ${status} for tag ${task.tag}.`, task);
    }
    if (leg !== task.request) this.#onDataDone(leg, state, cancelled, transferred);
    this.#settleIfDone(task);
    this.events.onProgress();
  };

  #onDataDone(leg: Leg, state: Leg['state'], cancelled: boolean, transferred: number): void {
    const { task } = leg;
    if (task.command) task.command[leg === task.dataIn ? 'received' : 'sent'] = transferred;
    const mayHaveMoved = transferred > 0 || (cancelled && this.port.losesCancelledBytes);
    if (state === 'withdrawing' && cancelled && task.atTarget) {
      // Only a read that has not begun can be posted again, should the abort be refused.
      if (leg === task.dataIn && !mayHaveMoved) leg.state = 'wanted';
      else task.command?.fail('aborted', 'Its data transfer was cut short for task management.');
      return;
    }
    if (state === 'stranded' && transferred === 0 && endedGood(task)) this.#broken(NO_DATA, task);
    if (state !== 'posted' && !task.atTarget && mayHaveMoved && this.flow.couldMixUp(leg)) {
      this.#broken(`Data moved for tag ${task.tag} after it had ended.`);
    }
    this.flow.release(leg);
  }

  readonly #onStatus = (status: TransferStatus, iu: Bytes, length: number, stream: number): boolean => {
    if (status === 'disconnected') this.events.onDisconnected();
    if (this.#frozen) return false;
    if (status === 'ok') this.#onIu(iu, length, stream);
    else this.#broken(`The Status pipe reported ${status}.`);
    return !this.#frozen;
  };

  #onIu(iu: Bytes, length: number, stream: number): void {
    const tag = IuHeader.fields.tag.read(iu);
    const task = this.tasks[tag - 1];
    if (length < IuHeader.size) return this.events.onNotice(`Ignored an IU of only ${length} bytes.`);
    if (!task?.atTarget || (stream !== 0 && stream !== tag)) {
      return this.events.onNotice(`Ignored an IU for tag ${tag}, which was not waiting for one.`);
    }
    const id = IuHeader.fields.iuId.read(iu);
    if (id === IuId.sense && length >= SenseIu.size && !task.onResponse) this.#onSense(task, iu, length);
    else if (id === IuId.response && length >= ResponseIu.size) this.#onResponse(task, iu.slice(0, length));
    else if (id === IuId.readReady || id === IuId.writeReady) this.#onReady(task, id);
    else this.events.onNotice(`Ignored an IU with ID ${hexCode(id)} and ${length} bytes for tag ${tag}.`);
    this.events.onProgress();
  }

  #onReady(task: Task, id: number): void {
    if (!task.command) return;
    const leg = id === IuId.readReady ? task.dataIn : task.dataOut;
    const dropped = this.#announcedBeforeReset.size > 0 && this.#droppedBefore(leg);
    if (dropped) return this.#broken(`The drive reset itself and dropped tag ${dropped.task.tag}.`);
    if (this.flow.ready(leg)) return void (leg.announced = true);
    const reason = `The drive announced data that tag ${task.tag} does not have.`;
    // At high speed the target now waits on that pipe, and would take the next command's transfer.
    if (this.flow instanceof HighSpeedFlow) this.#broken(reason, task);
    else this.events.onNotice(reason);
  }

  /**
   * A target that reset itself has dropped the command whose turn it was (6.4). That command's
   * transfer takes the data of `leg`, and every later read would get the data of its successor.
   */
  #droppedBefore({ transfer }: Leg): Leg | undefined {
    return [...this.#announcedBeforeReset].find((earlier) => earlier.transfer.endpoint === transfer.endpoint);
  }

  #noteReset(): void {
    for (const leg of this.tasks.flatMap(({ dataIn, dataOut }) => [dataIn, dataOut])) {
      if (leg.announced) this.#announcedBeforeReset.add(leg);
    }
  }

  #onSense(task: Task, iu: Bytes, length: number): void {
    const { command } = task;
    task.timedOutLast = this.silentSinceAbort = false;
    if (command) {
      command.status = SenseIu.fields.status.read(iu);
      command.statusQualifier = SenseIu.fields.statusQualifier.read(iu);
      if (length > SenseIu.size) {
        // QEMU leaves LENGTH zero in front of the sense data that its UAS layer makes.
        const claimed = SenseIu.fields.length.read(iu) || length;
        command.sense = iu.slice(SenseIu.size, Math.min(length, SenseIu.size + claimed));
        const sense = decodeSense(command.sense);
        if (sense?.key === SenseKey.unitAttention && sense.asc === ASC_RESET_OCCURRED) this.#noteReset();
      }
    }
    this.#endAtTarget(task);
    if (!this.port.afterNext || !this.#readyMayFollow(task)) return this.#settleIfDone(task);
    this.#settlePostponed();
    this.#postponed = task;
    this.port.afterNext(this.#settlePostponed);
  }

  /** At high speed the link stands still from a READY IU to its data, so that goes before the caller's work. */
  #readyMayFollow(task: Task): boolean {
    const brief = task.dataIn.transfer.length + task.dataOut.transfer.length <= BRIEF_BYTES;
    return brief && this.flow instanceof HighSpeedFlow && this.#counts.tagsAtTarget > 0 && endedGood(task);
  }

  #onResponse(task: Task, iu: Bytes): void {
    const code = ResponseIu.fields.responseCode.read(iu);
    const { onResponse } = task;
    task.onResponse = null;
    task.command?.fail('rejected', `The drive answered ${responseName(code)} (${hexCode(code)}).`);
    this.finish(task);
    onResponse?.(iu);
    // Clause 4.2: the target has dropped everything else as well.
    if (code === ResponseCode.overlappedTag) this.#broken('The drive reported an overlapped tag.');
  }
}
