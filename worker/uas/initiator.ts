import type { Command, Failure } from '../scsi/command.ts';
import { TASK_FUNCTIONS } from '../scsi/task-management.ts';
import type { FunctionAnswer, FunctionRequest, Transport, TransportListener } from '../scsi/transport.ts';
import type { Clock } from '../time/clock.ts';
import { Turns } from '../time/turns.ts';
import { TICK_MS, Watchdog } from '../time/watchdog.ts';
import type { UasSetting } from '../usb/descriptors.ts';
import { DriveError, type Problem } from '../usb/errors.ts';
import { beyondRecovery, leavePort, portStep, UNPLUGGED } from '../usb/lifetime.ts';
import type { Transfer, UsbPort } from '../usb/port.ts';
import { formatDuration } from '../wire/units.ts';
import type { Task } from './task.ts';
import { type ManagerHost, runFunction } from './task-manager.ts';
import { TaskSet } from './task-set.ts';

/** One tag is for task management, and one guards against firmware that counts its tags one short. */
const SPARE_TAGS = 2;

/** The initiator's side of UAS: admits commands, keeps their deadlines, and climbs the recovery ladder. */
export class UasInitiator implements Transport {
  readonly maxDepth: number;
  readonly #set: TaskSet;
  readonly #watchdog: Watchdog;
  readonly #host: ManagerHost;
  /** Task management and recovery take turns. */
  readonly #turns = new Turns();
  /** Turns, waiting or running, during which no command may start. */
  #exclusiveTurns = 0;
  #broken = false;
  #ending: Promise<void> | null = null;

  /** The port must have claimed `setting`, with `streams` streams (0 at high speed). */
  constructor(
    private readonly port: UsbPort,
    setting: UasSetting,
    private readonly streams: number,
    private readonly clock: Clock,
    private readonly listener: TransportListener,
  ) {
    const onBroken = (reason: string) => this.#onBroken(reason);
    port.onDisconnect = () => this.#lose(UNPLUGGED);
    this.#set = new TaskSet(port, setting, streams, {
      onSettled: listener.onSettled,
      onProgress: listener.onRoom,
      onNotice: listener.onNotice,
      onDisconnected: port.onDisconnect,
      onBroken,
    });
    this.maxDepth = this.#set.tasks.length - SPARE_TAGS;
    this.#watchdog = new Watchdog(clock, () => this.#tick());
    this.#host = {
      set: this.#set,
      clock,
      streams,
      usable: () => !this.#broken && !this.#ending,
      watchDeadlines: () => this.#watchdog.wake(),
      onBroken,
    };
  }

  get inFlight(): number {
    return this.#set.commandCount;
  }

  get hasRoom(): boolean {
    return (
      this.inFlight < this.maxDepth && this.#exclusiveTurns === 0 && !this.#ending && !!this.#set.freeTask(1)
    );
  }

  start(command: Command): void {
    const wanted = command.wantedTag ? this.#set.tasks[command.wantedTag - 1] : undefined;
    const task = wanted?.free ? wanted : this.#set.freeTask(0);
    if (!task) throw new Error('No tag is free');
    task.loadCommand(command);
    this.#set.send(task);
    this.#watchdog.wake();
  }

  postedReads(): Transfer[] {
    return this.#set.flow.statusReads.filter(({ posted }) => posted).map(({ transfer }) => transfer);
  }

  resume(): void {
    this.#set.flow.resume();
  }

  manage(request: FunctionRequest): Promise<FunctionAnswer> {
    return this.#takeTurn(TASK_FUNCTIONS[request.function].aborts, async () => {
      // A recovery may have been queued behind this turn; the function needs its result.
      await this.#repair();
      const answer = await runFunction(this.#host, request);
      if (this.#ending && !answer.response)
        throw new DriveError('disconnected', 'The drive is no longer open.');
      return answer;
    });
  }

  close(keepPort = false): Promise<void> {
    return this.#end('closed', 'The drive was closed.', keepPort);
  }

  #takeTurn<T>(exclusive: boolean, work: () => Promise<T>): Promise<T> {
    if (exclusive) this.#exclusiveTurns++;
    return this.#turns.take(() =>
      work().finally(() => {
        if (exclusive) this.#exclusiveTurns--;
        this.listener.onRoom();
      }),
    );
  }

  #tick(): boolean {
    let watching = false;
    for (const task of this.#set.tasks) {
      if (task.free) continue;
      task.restingMs -= TICK_MS;
      const held = task.atTarget && task.command?.held;
      if (task.remainingMs > 0 && !held && (task.remainingMs -= TICK_MS) <= 0) this.#onOverdue(task);
      watching ||= task.remainingMs > 0 || task.restingMs > 0;
    }
    this.listener.onRoom();
    return watching && !this.#ending;
  }

  #onOverdue(task: Task): void {
    const { command } = task;
    if (task.onResponse) {
      // The tag stays out of use in case the answer is only late. A second one would eat into the depth.
      task.onResponse(null);
      if (this.#set.tasks.some((other) => other !== task && other.onResponse)) {
        this.#onBroken('The drive does not answer task management.');
      }
    } else if (!task.atTarget) {
      if (!task.atPort) return;
      if (this.#set.cancelData(task, 'stranded')) task.remainingMs = 10 * TICK_MS;
      else {
        if (!command?.status)
          task.command?.fail('protocol', 'The drive reported GOOD without finishing the data.');
        this.#onBroken(`A transfer for tag ${task.tag} outlived its command.`);
      }
    } else if (command) {
      task.command?.fail('timeout', `No answer within ${formatDuration(command.timeoutMs)}.`);
      // If aborting did not help the last time, the fault is in the pipes.
      if (task.timedOutLast || this.#set.silentSinceAbort) this.#onBroken(`Tag ${task.tag} timed out too.`);
      else void this.#takeTurn(true, () => this.#recoverCommand(task, command));
      task.timedOutLast = true;
    }
  }

  /** The first two rungs of the ladder. */
  async #recoverCommand(task: Task, command: Command): Promise<void> {
    const stuck = () => task.command === command && task.atTarget && this.#host.usable();
    if (stuck()) {
      this.listener.onNotice(`Tag ${task.tag} timed out; sending ABORT TASK.`);
      await runFunction(this.#host, { function: 'abort-task', lun: task.lun, tag: task.tag });
    }
    if (stuck()) {
      this.listener.onNotice(`Tag ${task.tag} is still stuck; sending LOGICAL UNIT RESET.`);
      await runFunction(this.#host, { function: 'logical-unit-reset', lun: task.lun }, 'reset');
    }
    if (stuck()) this.#onBroken(`Tag ${task.tag} cannot be aborted.`);
    else this.#set.silentSinceAbort = true;
  }

  #onBroken(reason: string): void {
    if (this.#broken || this.#ending) return;
    this.#broken = true;
    this.#set.freeze();
    this.listener.onNotice(`${reason} Setting the connection up again.`);
    for (const task of this.#set.tasks) task.onResponse?.(null);
    void this.#takeTurn(true, () => this.#repair());
  }

  /** The last rungs. With streams, a reopen would leave old statuses queued for the next users of their tags. */
  async #repair(): Promise<void> {
    if (!this.#broken || this.#ending) return;
    try {
      if (this.streams || !(await this.#reopen())) await this.#resetPort();
    } catch (error) {
      this.#lose(beyondRecovery(error));
    }
  }

  /** Returns whether the target has let go of every tag afterwards. */
  async #reopen(): Promise<boolean> {
    const { tasks } = this.#set;
    try {
      await this.#rebuild(this.port.reopen());
    } catch {
      return false;
    }
    for (const task of tasks) {
      if (!task.atTarget || task.onResponse) continue;
      const { response } = await runFunction(this.#host, { function: 'logical-unit-reset', lun: task.lun });
      if (!response) break;
    }
    return !this.#broken && tasks.every((task) => !task.atTarget);
  }

  async #resetPort(): Promise<void> {
    if (this.#ending) return;
    this.listener.onNotice('Resetting the USB port.');
    this.#broken = true;
    this.#set.freeze();
    await this.#rebuild(this.port.reset());
    this.#set.forgetTags();
  }

  async #rebuild(step: Promise<void>): Promise<void> {
    await portStep(this.clock, step);
    if (this.#ending) return;
    this.#set.failAll('reset', 'Ended while the connection was set up again.');
    this.#broken = false;
    this.#set.thaw();
  }

  #lose(problem: Problem): void {
    if (this.#ending) return;
    void this.#end('disconnected', problem.message);
    this.listener.onLost(problem);
  }

  #end(failure: Failure, detail: string, keepPort = false): Promise<void> {
    this.#set.freeze();
    this.#watchdog.stop();
    // The port may write to the commands' buffers until it is closed, so they settle only then.
    return (this.#ending ??= leavePort(this.clock, this.port, keepPort).then(() =>
      this.#set.failAll(failure, detail),
    ));
  }
}
