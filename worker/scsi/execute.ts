import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { Opcode } from './cdb.ts';
import { Command, type CommandSink, type Failure } from './command.ts';
import { type Lun, lunToBytes } from './lun.ts';
import { decodeSense, type Sense, SenseKey } from './sense.ts';
import { Status, statusName } from './status.ts';

export interface Request extends Partial<
  Pick<Command, 'dataOut' | 'taskAttribute' | 'priority' | 'timeoutMs' | 'retry' | 'dialect'>
> {
  lun: Lun;
  cdb: Bytes;
  dataInLength?: number;
}

/** Only `good` carries data, so the buffer of a failed command cannot be decoded by mistake. */
export type Outcome =
  | { kind: 'good'; data: Bytes }
  /** The unit's own word that it lacks the command or a field of it. */
  | { kind: 'unsupported'; sense: Sense; message: string }
  | { kind: 'status'; status: number; statusQualifier: number; sense: Sense | null; message: string }
  | { kind: 'failure'; failure: Failure; message: string };

export type Refusal = Exclude<Outcome, { kind: 'good' }>;

export function isGone(outcome: Outcome): boolean {
  return outcome.kind === 'failure' && (outcome.failure === 'disconnected' || outcome.failure === 'closed');
}

const INVALID_OPCODE = 0x20;
const INVALID_FIELD_IN_CDB = 0x24;

const SHORT = 'The drive reported success without moving all the data.';
const READS = new Set<number | undefined>([Opcode.read10, Opcode.read16, Opcode.variableLength]);

/** Other answers may be shorter than their buffer; blocks may not. */
function isShort({ cdb, dataIn, dataOut, received, sent }: Command): boolean {
  return sent < dataOut.length || (READS.has(cdb[0]) && received < dataIn.length);
}

export function outcomeOf(command: Command): Outcome {
  const { failure, status, statusQualifier } = command;
  if (failure) return { kind: 'failure', failure, message: command.failureDetail };
  const sense = status === Status.checkCondition ? decodeSense(command.sense) : null;
  if (status === Status.good || status === Status.conditionMet || sense?.key === SenseKey.recoveredError) {
    if (isShort(command)) return { kind: 'failure', failure: 'protocol', message: SHORT };
    return { kind: 'good', data: command.dataIn.subarray(0, command.received) };
  }
  if (
    sense?.key === SenseKey.illegalRequest &&
    (sense.asc === INVALID_OPCODE || sense.asc === INVALID_FIELD_IN_CDB)
  ) {
    return { kind: 'unsupported', sense, message: sense.text };
  }
  return { kind: 'status', status, statusQualifier, sense, message: sense?.text ?? statusName(status) };
}

export function execute(sink: CommandSink, { lun, dataInLength, ...fields }: Request): Promise<Outcome> {
  return new Promise((resolve) => {
    const command = Object.assign(new Command((done) => resolve(outcomeOf(done))), fields);
    command.lun = lunToBytes(lun);
    command.dataIn = dataInLength ? new Uint8Array(dataInLength) : NO_BYTES;
    sink.submit(command);
  });
}
