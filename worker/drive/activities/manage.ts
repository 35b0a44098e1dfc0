import { type Lun, lunToBytes } from '../../scsi/lun.ts';
import { ResponseCode, responseName, TASK_FUNCTIONS, type TaskFunction } from '../../scsi/task-management.ts';
import type { FunctionAnswer, Transport } from '../../scsi/transport.ts';
import type { Clock } from '../../time/clock.ts';
import { decodeIu } from '../../uas/decode.ts';
import { DriveError } from '../../usb/errors.ts';
import { hexCode } from '../../wire/bytes.ts';
import type { Decoded } from '../../wire/layout.ts';
import { plural } from '../../wire/units.ts';

export interface ManageRequest {
  function: TaskFunction;
  lun: Lun;
  /** The command to abort or query. */
  tag?: number | undefined;
}

export interface ManageResult {
  function: TaskFunction;
  lun: Lun;
  tag: number | null;
  /** null when the drive stayed silent, which many do. */
  responseCode: number | null;
  /** The standard's name for the code. */
  response: string;
  additionalResponseInformation: number | null;
  /** What the answer means for this function, in plain words. */
  meaning: string;
  /** Tags of the commands that it ended. */
  abortedTags: number[];
  elapsedMs: number;
  /** The TASK MANAGEMENT IU and, if there was one, the RESPONSE IU. */
  ius: Decoded[];
}

const REFUSALS: Record<number, string> = {
  [ResponseCode.invalidIu]: 'The drive did not accept the request as a valid IU.',
  [ResponseCode.notSupported]: 'The drive does not implement this function.',
  [ResponseCode.failed]: 'The drive tried, and failed.',
  [ResponseCode.incorrectLun]: 'The drive has no such logical unit.',
  [ResponseCode.overlappedTag]: 'The drive took the tag to be in use, and dropped all its commands.',
};

/** A query answers no with FUNCTION COMPLETE and yes with FUNCTION SUCCEEDED. */
const QUERY_ANSWERS: Partial<Record<TaskFunction, [no: string, yes: string]>> = {
  'query-task': ['The unit does not hold that command.', 'The unit holds that command.'],
  'query-task-set': ['The unit holds no command.', 'The unit holds at least one command.'],
  'query-asynchronous-event': ['No event is waiting.', 'A unit attention or deferred error is waiting.'],
};

function explain(name: TaskFunction, { response, abortedTags }: FunctionAnswer): string {
  if (!response) return 'The drive did not answer. Many bridges ignore task management.';
  const { code } = response;
  if (code !== ResponseCode.complete && code !== ResponseCode.succeeded) {
    return REFUSALS[code] ?? `The standard gives ${hexCode(code)} no meaning.`;
  }
  const query = QUERY_ANSWERS[name];
  if (query) return query[code === ResponseCode.succeeded ? 1 : 0];
  if (!TASK_FUNCTIONS[name].aborts) return 'Done.';
  return abortedTags.length > 0
    ? `Done. It ended ${plural(abortedTags.length, 'command')}.`
    : 'Done. No command in flight was affected.';
}

export async function manage(
  transport: Transport,
  clock: Clock,
  request: ManageRequest,
): Promise<ManageResult> {
  const { scope, name } = TASK_FUNCTIONS[request.function];
  if (scope === 'task' && request.tag === undefined) {
    throw new DriveError('usage', `${name} needs the tag of a command.`);
  }
  const started = clock.now();
  const answer = await transport.manage({ ...request, lun: lunToBytes(request.lun) });
  return {
    function: request.function,
    lun: request.lun,
    tag: scope === 'task' ? (request.tag ?? null) : null,
    responseCode: answer.response?.code ?? null,
    response: answer.response ? responseName(answer.response.code) : 'No answer',
    additionalResponseInformation: answer.response?.additionalInformation ?? null,
    meaning: explain(request.function, answer),
    abortedTags: answer.abortedTags,
    elapsedMs: clock.now() - started,
    ius: answer.exchanged.map((iu) => decodeIu(iu)),
  };
}
