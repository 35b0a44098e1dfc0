import { Capacity10 } from '../scsi/capacity.ts';
import { describeCdb } from '../scsi/cdb-decode.ts';
import { readCapacity10Cdb } from '../scsi/cdb.ts';
import { Command, DEFAULT_TIMEOUT_MS } from '../scsi/command.ts';
import { execute, outcomeOf } from '../scsi/execute.ts';
import { type Lun, lunToBytes } from '../scsi/lun.ts';
import type { CommandQueue } from '../scsi/queue.ts';
import { decodeSense } from '../scsi/sense.ts';
import { statusName } from '../scsi/status.ts';
import { changesNothing } from '../scsi/write-lock.ts';
import type { Clock } from '../time/clock.ts';
import { fromPayload, toPayload } from '../trace/payload.ts';
import { DriveError } from '../usb/errors.ts';
import { type Bytes, fromHex, toHex } from '../wire/bytes.ts';
import { formatSize, plural } from '../wire/units.ts';
import { checkCdb, mayWrite } from './compose.ts';
import { answerLength, blocksMoved, parameterLength, writesBlocks } from './lengths.ts';
import {
  type Batch,
  type BatchResult,
  MAX_BATCH,
  MAX_DATA_BYTES,
  type RawAnswer,
  type RawCommand,
} from './model.ts';

/** Of one batch's data, so that its result stays small enough to send and show. */
const KEPT_BYTES = 2 * MAX_DATA_BYTES;
/** After a stop, how long a command may take before it is aborted. */
const GRACE_MS = 1000;
const SMALLEST_BLOCK = 512;

export interface BatchContext {
  queue: CommandQueue;
  /** By LUN, those that are known. The rest are asked for and added. */
  blockSizes: Map<Lun, number>;
  clock: Clock;
  signal: AbortSignal;
}

interface Prepared {
  raw: RawCommand;
  cdb: Bytes;
  dataOut: Bytes;
  dataInLength: number;
}

async function blockSizeOf(lun: Lun, { queue, blockSizes }: BatchContext): Promise<number> {
  const known = blockSizes.get(lun);
  if (known) return known;
  const outcome = await execute(queue, { lun, cdb: readCapacity10Cdb(), dataInLength: Capacity10.size });
  const size = outcome.kind === 'good' ? Capacity10.fields.blockSize.read(outcome.data) : 0;
  blockSizes.set(lun, size);
  if (size > 0) return size;
  throw new DriveError(
    'drive-failed',
    `LUN ${lun} does not give its block size${outcome.kind === 'good' ? '' : `: ${outcome.message}`}.`,
    {
      remedy: 'To send a read all the same, give the length of its data.',
    },
  );
}

/** The queue enforces the lock. Asking first spares a batch from being sent in part. */
function checkLock(commands: RawCommand[], { writesAllowed }: CommandQueue): void {
  const write = !writesAllowed && commands.find(mayWrite);
  if (!write) return;
  throw new DriveError(
    'write-locked',
    `${describeCdb(fromHex(write.cdb))} could change the drive, and the write lock is closed. Nothing was sent.`,
    { remedy: 'Start uascope with --allow-write; on the page, also open the write lock.' },
  );
}

/** A drive whose data nobody takes waits in silence, until the deadline. */
function checkRoom(cdb: Bytes, room: number, blockSize: number): void {
  const blocks = blocksMoved(cdb).in;
  // An answer may be shorter than its allocation length, so any room for it may do.
  const isShort = blocks > 0 ? room < blocks * blockSize : room === 0 && answerLength(cdb) > 0;
  if (!isShort) return;
  const asked = blocks > 0 ? `at least ${blocks * blockSize}` : `up to ${answerLength(cdb)}`;
  throw new DriveError('usage', `${describeCdb(cdb)} returns ${asked} bytes, which do not fit in ${room}.`, {
    remedy: 'Leave the length of the data out, or ask for less in the CDB.',
  });
}

async function prepare(raw: RawCommand, context: BatchContext): Promise<Prepared> {
  const cdb = checkCdb(fromHex(raw.cdb));
  const dataOut = fromPayload(raw.dataOut ?? '');
  const title = describeCdb(cdb);
  const blocks = blocksMoved(cdb);
  const bytesOf = async (count: number) => count && count * (await blockSizeOf(raw.lun, context));
  const dataOutLength = (await bytesOf(blocks.out)) || parameterLength(cdb);
  if (writesBlocks(cdb) ? dataOut.length !== dataOutLength : dataOut.length < dataOutLength) {
    throw new DriveError(
      'usage',
      `${title} takes ${plural(dataOutLength, 'byte')} of data, not ${dataOut.length}.`,
    );
  }
  const dataInLength = raw.dataInLength ?? ((await bytesOf(blocks.in)) || answerLength(cdb));
  // Whoever gives a length is spared the READ CAPACITY.
  if (raw.dataInLength !== undefined)
    checkRoom(cdb, dataInLength, context.blockSizes.get(raw.lun) || SMALLEST_BLOCK);
  if (dataInLength > MAX_DATA_BYTES)
    throw new DriveError(
      'usage',
      `${title} reads more than the ${formatSize(MAX_DATA_BYTES)} that one command may.`,
    );
  return { raw, cdb, dataOut, dataInLength };
}

/** What a vendor's command carries cannot be checked beforehand, and the drive then waits for the host. */
function adviceOn({ failure, dataIn, dataOut, received, sent }: Command): string {
  const ranDry = failure === 'timeout' && received === dataIn.length && sent === dataOut.length;
  return ranDry
    ? ' If the command carries more data than was allowed for, the drive was waiting to move it.'
    : '';
}

function answerOf(command: Command, keepData: boolean): Omit<RawAnswer, 'number' | 'lun' | 'elapsedMs'> {
  const { cdb, tag, failure, status, statusQualifier, sense, sent, received, retries } = command;
  const outcome = outcomeOf(command);
  const good = outcome.kind === 'good';
  const answer = [statusName(status), decodeSense(sense)?.text].filter(Boolean).join(', ');
  return {
    cdb: toHex(cdb),
    tag,
    good,
    summary: outcome.kind === 'failure' ? outcome.message + adviceOn(command) : answer,
    status: failure ? null : status,
    statusQualifier,
    failure,
    sense: toHex(sense),
    sent,
    received,
    data: !good ? '' : keepData ? toPayload(outcome.data) : null,
    retries,
  };
}

/** Sends every command unless one of them is refused, in which case it throws and sends none. */
export async function sendBatch(batch: Batch, context: BatchContext): Promise<BatchResult> {
  const { commands, repeat = 1, depth = 1, timeoutMs = DEFAULT_TIMEOUT_MS, retry = true } = batch;
  const { queue, clock, signal } = context;
  const total = commands.length * repeat;
  if (total > MAX_BATCH)
    throw new DriveError('usage', `A batch has at most ${MAX_BATCH} commands, not ${total}.`);
  checkLock(commands, queue);
  const prepared: Prepared[] = [];
  for (const raw of commands) prepared.push(await prepare(raw, context));

  const waiting = Array.from({ length: repeat }, () => prepared).flat();
  const inFlight = new Set<Command>();
  const answers: RawAnswer[] = [];
  let keptBytes = 0;
  let lost = false;

  async function send({ raw, cdb, dataOut, dataInLength }: Prepared, number: number): Promise<void> {
    const { lun, taskAttribute = 0, priority = 0 } = raw;
    const started = clock.now();
    const command = await new Promise<Command>((resolve) => {
      const fields = {
        lun: lunToBytes(lun),
        cdb,
        dataOut,
        dataIn: new Uint8Array(dataInLength),
        taskAttribute,
        priority,
        timeoutMs,
        retry,
      };
      const sending = Object.assign(new Command(resolve), fields);
      inFlight.add(sending);
      queue.submit(sending);
    });
    const elapsedMs = clock.now() - started;
    inFlight.delete(command);
    lost ||= command.failure === 'disconnected' || command.failure === 'closed';
    keptBytes += command.received;
    answers.push({ number, lun, ...answerOf(command, keptBytes <= KEPT_BYTES), elapsedMs });
  }

  async function sendInTurn(): Promise<void> {
    for (let next; !signal.aborted && !lost && (next = waiting.shift());)
      await send(next, total - waiting.length);
  }

  /** A write is left to finish: cut short, it would leave its blocks in doubt. */
  function abortReads(): void {
    // A read that waits to be sent again still shows its last tag, which may be a write's by now.
    const writeTags = [...inFlight].filter((command) => !changesNothing(command)).map(({ tag }) => tag);
    for (const { lun, tag } of [...inFlight].filter(({ tag }) => !writeTags.includes(tag))) {
      // Bulk-Only has no such function, and the command then runs to its deadline.
      queue.transport.manage({ function: 'abort-task', lun, tag }).catch(() => undefined);
    }
  }

  let cancelAbort: (() => void) | undefined;
  const onStop = () => (cancelAbort = clock.after(GRACE_MS, abortReads));
  signal.addEventListener('abort', onStop);
  const started = clock.now();
  await Promise.all(Array.from({ length: Math.min(depth, queue.maxDepth) }, sendInTurn));
  signal.removeEventListener('abort', onStop);
  cancelAbort?.();
  return { answers, unsent: waiting.length, elapsedMs: clock.now() - started };
}
