import { Status } from '../scsi/status.ts';
import { TaskAttribute } from '../scsi/task-management.ts';
import type { Bytes } from '../wire/bytes.ts';
import { type Condition, Conditions, senseData } from './conditions.ts';
import { DeviceServer, hasNaca } from './device-server.ts';
import type { Exchange } from './exchange.ts';
import type { Extent, Mechanism } from './mechanism.ts';
import type { Plan } from './plan.ts';
import type { UnitProfile } from './profile.ts';
import type { Timeline } from './timeline.ts';

/** What a unit needs of either transport to carry one command through. */
export type Conversation = Pick<Exchange, 'tag' | 'sendData' | 'receiveData' | 'sendSense' | 'end'>;

export interface TaskRequest {
  exchange: Conversation;
  cdb: Bytes;
  attribute: number;
  priority: number;
}

interface Task {
  request: TaskRequest;
  arrived: number;
  /** `queued` waits for the medium, and `ready` has had it. */
  state: 'dormant' | 'queued' | 'accessing' | 'ready' | 'transferring';
  plan: Plan;
}

/** Priority 0 leaves the choice to the unit; 1 is the highest and 15 the lowest. */
const DEFAULT_PRIORITY = 8;
/** A command that has waited this long goes first, however far away it is. */
const STARVATION_MS = 1000;

/** Moves the data of a plan, out before in. */
export function transferData(exchange: Conversation, { dataOut, dataIn }: Plan, onDone: () => void): void {
  const sendIn = () => (dataIn?.length ? exchange.sendData(dataIn, onDone) : onDone());
  if (!dataOut?.length) return sendIn();
  exchange.receiveData(dataOut.length, (data) => {
    dataOut.accept(data);
    sendIn();
  });
}

/** One logical unit's task set, managed as SAM-4 says. */
export class LogicalUnit {
  readonly server: DeviceServer;
  /** By tag, oldest first. */
  readonly #tasks = new Map<number, Task>();
  #busyChannels = 0;
  #aca = false;
  readonly #poweredOn: number;

  constructor(
    readonly profile: UnitProfile,
    unitCount: number,
    private readonly mechanism: Mechanism,
    private readonly timeline: Timeline,
  ) {
    this.#poweredOn = timeline.now();
    this.server = new DeviceServer(profile, unitCount);
  }

  /** The tags in the task set, oldest first. */
  get tags(): number[] {
    return [...this.#tasks.keys()];
  }

  accept(request: TaskRequest): void {
    const { exchange } = request;
    const forAca = request.attribute === TaskAttribute.aca;
    if (this.#aca && (!forAca || this.#acaTask())) return exchange.sendSense(Status.acaActive);
    if (forAca && !this.#aca) return this.#fail(request, Conditions.invalidMessage);
    if (!forAca && this.#tasks.size >= this.profile.taskSetSize)
      return exchange.sendSense(Status.taskSetFull);
    this.#tasks.set(exchange.tag, { request, arrived: this.timeline.now(), state: 'dormant', plan: {} });
    this.#advance();
  }

  abort(tags: number[]): void {
    for (const tag of tags) {
      this.#tasks.get(tag)?.request.exchange.end();
      this.#tasks.delete(tag);
    }
    this.#advance();
  }

  reset(attention: Condition): void {
    this.abort(this.tags);
    this.#aca = false;
    this.server.unitAttention = attention;
  }

  clearAca(): void {
    const task = this.#acaTask();
    this.#aca = false;
    this.abort(task ? [task.request.exchange.tag] : []);
  }

  #acaTask(): Task | undefined {
    return [...this.#tasks.values()].find((task) => task.request.attribute === TaskAttribute.aca);
  }

  /** ACA stops every other task, except one whose data is already on offer. */
  #isBlocked(task: Task): boolean {
    return this.#aca && task.request.attribute !== TaskAttribute.aca;
  }

  /** Takes every task as far as it may go now. */
  #advance(): void {
    let olderTask = false;
    let olderBarrier = false;
    for (const task of this.#tasks.values()) {
      const { attribute } = task.request;
      const mustWait =
        (attribute === TaskAttribute.ordered && olderTask) ||
        (attribute === TaskAttribute.simple && olderBarrier);
      if (!this.#isBlocked(task)) {
        if (task.state === 'dormant' && !mustWait) this.#enable(task);
        if (task.state === 'ready') this.#transfer(task);
      }
      olderTask = true;
      olderBarrier ||= attribute !== TaskAttribute.simple;
    }
    this.#fillChannels();
  }

  #enable(task: Task): void {
    task.plan = this.server.plan(task.request.cdb, this.timeline.now() - this.#poweredOn);
    task.state = task.plan.extent ? 'queued' : 'ready';
  }

  #fillChannels(): void {
    for (let next; this.#busyChannels < this.mechanism.channels && (next = this.#nextAccess());) {
      const { task, extent } = next;
      task.state = 'accessing';
      this.#busyChannels++;
      this.timeline.after(this.mechanism.access(extent, this.timeline.now()), () => {
        this.#busyChannels--;
        task.state = 'ready';
        this.#advance();
      });
    }
  }

  /** HEAD OF QUEUE first, then the starved, then by priority, and among equals the nearest. */
  #nextAccess(): { task: Task; extent: Extent } | undefined {
    const now = this.timeline.now();
    let best: { task: Task; extent: Extent; rank: number; cost: number } | undefined;
    for (const task of this.#tasks.values()) {
      const { extent } = task.plan;
      if (task.state !== 'queued' || !extent || this.#isBlocked(task)) continue;
      const starved = now - task.arrived > STARVATION_MS;
      const { attribute, priority } = task.request;
      const rank = attribute === TaskAttribute.headOfQueue ? -1 : starved ? 0 : priority || DEFAULT_PRIORITY;
      const cost = starved ? task.arrived : this.mechanism.reachMs(extent, now);
      if (!best || (rank - best.rank || cost - best.cost) < 0) best = { task, extent, rank, cost };
    }
    return best;
  }

  #transfer(task: Task): void {
    const { request, plan } = task;
    task.state = 'transferring';
    if (plan.hang) return;
    transferData(request.exchange, plan, () => {
      this.#tasks.delete(request.exchange.tag);
      if (plan.error) this.#fail(request, plan.error);
      else request.exchange.sendSense(Status.good);
      this.timeline.after(0, () => this.#advance());
    });
  }

  #fail({ exchange, cdb }: TaskRequest, condition: Condition): void {
    // The failure of an ACA task ends the old condition, and like any other starts one only if it asked.
    this.#aca = hasNaca(cdb);
    exchange.sendSense(Status.checkCondition, senseData(condition, this.profile.senseFormat));
  }
}
