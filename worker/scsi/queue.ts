import type { Clock } from '../time/clock.ts';
import { DriveError, type Problem } from '../usb/errors.ts';
import type { Command, CommandSink, Failure } from './command.ts';
import { lunFromBytes } from './lun.ts';
import { decodeSense, type Sense, SenseKey } from './sense.ts';
import { retryDelayMs, Status } from './status.ts';
import { TaskAttribute } from './task-management.ts';
import type { Transport, TransportListener } from './transport.ts';
import { changesNothing } from './write-lock.ts';

const MAX_RETRIES = 10;
const BUSY_DELAY_MS = 100;
/** After TASK SET FULL the depth grows by one per this many commands that got through. */
const SUCCESSES_PER_STEP = 32;

const ASC_MEDIUM_CHANGED = 0x28;
const LOCKED = 'This command could change the drive, and the write lock is closed.';

export interface QueueEvents extends Pick<TransportListener, 'onNotice' | 'onLost'> {
  /** Called before the command that learnt of it is sent again. */
  onMediumChanged?(): void;
}

/** The one way to a transport: the write lock, the waiting line, and SAM's rules for trying again. */
export class CommandQueue implements CommandSink {
  writesAllowed = false;
  readonly transport: Transport;
  readonly #waiting: Command[] = [];
  /** Commands that wait out a delay, each with the way to cancel it. */
  readonly #delayed = new Map<Command, () => void>();
  #depth: number;
  #successes = 0;
  #ended: { failure: Failure; detail: string } | null = null;

  constructor(
    createTransport: (listener: TransportListener) => Transport,
    private readonly clock: Clock,
    private readonly events: QueueEvents,
  ) {
    this.transport = createTransport({
      onSettled: (command) => this.#onSettled(command),
      onRoom: () => this.#startWaiting(),
      onNotice: events.onNotice,
      onLost: (problem) => this.#onLost(problem),
    });
    this.#depth = this.transport.maxDepth;
  }

  get inFlight(): number {
    return this.transport.inFlight;
  }

  get maxDepth(): number {
    return this.transport.maxDepth;
  }

  submit(command: Command): void {
    checkFields(command);
    command.retries = 0;
    if (this.#ended) {
      refuse(command, this.#ended.failure, this.#ended.detail);
    } else if (this.#isLockedOut(command)) {
      refuse(command, 'write-locked', LOCKED);
    } else if (this.#waiting.length === 0 && this.hasRoom) {
      this.transport.start(command);
    } else if (command.taskAttribute === TaskAttribute.headOfQueue) {
      this.#waiting.unshift(command);
    } else {
      this.#waiting.push(command);
    }
  }

  async close(keepPort = false): Promise<void> {
    this.#end('closed', 'The drive was closed.');
    await this.transport.close(keepPort);
  }

  get hasRoom(): boolean {
    return this.transport.inFlight < this.#depth && this.transport.hasRoom;
  }

  #startWaiting(): void {
    while (this.#waiting.length > 0 && this.hasRoom) {
      const command = this.#waiting.shift();
      if (!command) return;
      // The lock may have closed while it waited.
      if (this.#isLockedOut(command)) refuse(command, 'write-locked', LOCKED);
      else this.transport.start(command);
    }
  }

  #isLockedOut(command: Command): boolean {
    return !this.writesAllowed && !changesNothing(command);
  }

  #onSettled(command: Command): void {
    const good = !command.failure && command.status === Status.good;
    if (good && this.#depth < this.maxDepth && ++this.#successes >= SUCCESSES_PER_STEP) {
      this.#depth++;
      this.#successes = 0;
    }
    const attention = good ? null : unitAttentionOf(command);
    if (attention?.asc === ASC_MEDIUM_CHANGED) this.events.onMediumChanged?.();
    if (good || !command.retry || this.#ended || !this.#tryAgain(command, attention)) command.onDone(command);
    this.#startWaiting();
  }

  #tryAgain(command: Command, attention: Sense | null): boolean {
    if (!command.failure && command.status === Status.taskSetFull) {
      this.#depth = Math.max(1, this.inFlight);
      this.#successes = 0;
      // The next completion makes room, so this costs the command none of its tries.
      if (this.inFlight > 0) return this.#requeue(command);
    }
    if (command.retries >= MAX_RETRIES) return false;
    if (attention) this.events.onNotice(`LUN ${lunFromBytes(command.lun)}: ${attention.text}`);
    const again = attention ? this.#requeue(command) : this.#scheduleRetry(command);
    if (again) command.retries++;
    return again;
  }

  #scheduleRetry(command: Command): boolean {
    // A write that was cut short may have been overtaken since; only its caller can know.
    if (command.failure)
      return command.failure === 'reset' && changesNothing(command) && this.#requeue(command);
    switch (command.status) {
      case Status.busy:
      case Status.taskSetFull: {
        const delay = retryDelayMs(command.statusQualifier) || BUSY_DELAY_MS * (command.retries + 1);
        if (delay * (command.retries + 1) > command.timeoutMs) return false;
        this.#delayed.set(
          command,
          this.clock.after(delay, () => this.#endDelay(command)),
        );
        return true;
      }
      case Status.acaActive: {
        const resume = () => this.#endDelay(command);
        this.events.onNotice(`LUN ${lunFromBytes(command.lun)} is in ACA; sending CLEAR ACA.`);
        this.#delayed.set(command, () => undefined);
        this.transport.manage({ function: 'clear-aca', lun: command.lun }).then(resume, resume);
        return true;
      }
      default:
        return false;
    }
  }

  #requeue(command: Command): true {
    this.#waiting.unshift(command);
    return true;
  }

  #endDelay(command: Command): void {
    if (!this.#delayed.delete(command)) return;
    this.#requeue(command);
    this.#startWaiting();
  }

  #onLost(problem: Problem): void {
    this.#end('disconnected', problem.message);
    this.events.onLost(problem);
  }

  #end(failure: Failure, detail: string): void {
    this.#ended ??= { failure, detail };
    for (const cancel of this.#delayed.values()) cancel();
    for (const command of [...this.#waiting.splice(0), ...this.#delayed.keys()])
      refuse(command, failure, detail);
    this.#delayed.clear();
  }
}

function unitAttentionOf({ failure, status, sense }: Command): Sense | null {
  const decoded = !failure && status === Status.checkCondition ? decodeSense(sense) : null;
  return decoded?.key === SenseKey.unitAttention ? decoded : null;
}

function checkFields({ cdb, lun, priority, taskAttribute }: Command): void {
  if (cdb.length < 6 || cdb.length > 260) throw new DriveError('usage', 'A CDB has 6 to 260 bytes.');
  if (lun.length !== 8) throw new DriveError('usage', 'A LUN has 8 bytes.');
  if ((priority & 0xf) !== priority) throw new DriveError('usage', 'Command priority runs from 0 to 15.');
  if ((taskAttribute & 0x7) !== taskAttribute)
    throw new DriveError('usage', 'A task attribute runs from 0 to 7.');
}

function refuse(command: Command, failure: Failure, detail: string): void {
  command.clearResult();
  command.fail(failure, detail);
  queueMicrotask(() => command.onDone(command));
}
