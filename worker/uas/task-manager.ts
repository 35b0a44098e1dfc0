import type { Failure } from '../scsi/command.ts';
import { TASK_FUNCTIONS, wasCarriedOut } from '../scsi/task-management.ts';
import type { FunctionAnswer, FunctionRequest } from '../scsi/transport.ts';
import { type Clock, sleep } from '../time/clock.ts';
import { type Bytes, sameBytes } from '../wire/bytes.ts';
import { IuId, ResponseIu, TaskManagementIu } from './iu.ts';
import type { Task } from './task.ts';
import type { TaskSet } from './task-set.ts';

const FUNCTION_TIMEOUT_MS = 3000;
const WITHDRAW_LIMIT_MS = 1000;
const WITHDRAW_CHECK_MS = 5;
/** Streams are not ordered among themselves, so the status of an aborted command may follow the response. */
const STREAM_REST_MS = 200;

const SILENCE: FunctionAnswer = { response: null, abortedTags: [], exchanged: [] };

export interface ManagerHost {
  readonly set: TaskSet;
  readonly clock: Clock;
  readonly streams: number;
  /** False while the pipes are being rebuilt, and after the end. */
  usable(): boolean;
  watchDeadlines(): void;
  onBroken(reason: string): void;
}

/**
 * Sends one task management function and applies its effect to the commands in flight. While one
 * that aborts is under way, the caller must start no command. Its victims end with `failure`.
 */
export async function runFunction(
  host: ManagerHost,
  request: FunctionRequest,
  failure: Failure = 'aborted',
): Promise<FunctionAnswer> {
  const { set } = host;
  const { aborts, scope } = TASK_FUNCTIONS[request.function];
  if (!aborts) return exchange(host, request, () => []);

  const inScope = (task: Task) =>
    task.atTarget &&
    !task.onResponse &&
    (scope === 'nexus' || sameBytes(task.lun, request.lun)) &&
    (scope !== 'task' || task.tag === request.tag);

  set.flow.paused = true;
  await withdrawData(host, set.tasks.filter(inScope));
  const exposed = set.tasks.filter(inScope).filter((task) => task.dataIn.atPort || task.dataOut.atPort);
  const answer = await exchange(host, request, () => {
    const victims = set.tasks.filter(inScope);
    // A transfer that stayed posted may have taken the data of whichever command the target turned to.
    if (victims.some((task) => exposed.includes(task)))
      host.onBroken('An aborted command left a transfer behind.');
    for (const task of victims) {
      task.command?.fail(failure, `Ended by ${TASK_FUNCTIONS[request.function].name}.`);
      if (host.streams) task.restingMs = STREAM_REST_MS;
      set.finish(task);
    }
    return victims.map((task) => task.tag);
  });

  if (set.tasks.some((task) => inScope(task) && task.command?.failure === 'aborted')) {
    host.onBroken('The drive kept a command whose data transfer had been cut short.');
  }
  if (host.usable()) {
    set.flow.paused = false;
    set.flow.resume();
  }
  return answer;
}

/**
 * Takes the victims' data transfers back first. Left posted, one would swallow the next command's data
 * at high speed, and QEMU crashes when it is cancelled after the abort.
 */
async function withdrawData(host: ManagerHost, victims: Task[]): Promise<void> {
  const withdrawing = victims.filter((task) => host.set.cancelData(task, 'withdrawing'));
  const pending = (task: Task) => task.dataIn.atPort || task.dataOut.atPort;
  for (let waited = 0; waited < WITHDRAW_LIMIT_MS && withdrawing.some(pending); waited += WITHDRAW_CHECK_MS) {
    await sleep(host.clock, WITHDRAW_CHECK_MS);
  }
}

/** `apply` runs as the response arrives, before any later IU is looked at. */
function exchange(
  host: ManagerHost,
  request: FunctionRequest,
  apply: () => number[],
): Promise<FunctionAnswer> {
  // On an idle drive the lowest free tag may be the one asked about, and the function would name itself.
  const task = host.set.tasks.find((candidate) => candidate.free && candidate.tag !== request.tag);
  if (!task || !host.usable()) return Promise.resolve(SILENCE);
  const { code, scope } = TASK_FUNCTIONS[request.function];
  const iu = TaskManagementIu.encode({
    iuId: IuId.taskManagement,
    tag: task.tag,
    function: code,
    managedTag: scope === 'task' ? (request.tag ?? 0) : 0,
    ...(scope !== 'nexus' && { lun: request.lun }),
  });
  return new Promise((resolve) => {
    let overdue = false;
    task.loadFunction(iu, request.lun, FUNCTION_TIMEOUT_MS, (reply: Bytes | null) => {
      if (!reply) {
        overdue = true;
        return resolve({ ...SILENCE, exchanged: [iu] });
      }
      const { responseCode, additionalResponseInformation } = ResponseIu.decode(reply);
      const carriedOut = wasCarriedOut(responseCode);
      if (overdue) {
        // Commands have been sent since, and there is no telling which of them it ended.
        if (carriedOut && TASK_FUNCTIONS[request.function].aborts)
          host.onBroken('An abort was answered late.');
        return;
      }
      resolve({
        response: { code: responseCode, additionalInformation: additionalResponseInformation },
        abortedTags: carriedOut ? apply() : [],
        exchanged: [iu, reply],
      });
    });
    host.set.send(task);
    host.watchDeadlines();
  });
}
