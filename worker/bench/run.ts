import { readCdb, ReadWrite10, ReadWrite16 } from '../scsi/cdb.ts';
import { Command, type CommandSink } from '../scsi/command.ts';
import { outcomeOf } from '../scsi/execute.ts';
import { lunToBytes } from '../scsi/lun.ts';
import { Status } from '../scsi/status.ts';
import type { Clock } from '../time/clock.ts';
import type { Problem } from '../usb/errors.ts';
import type { Bytes } from '../wire/bytes.ts';
import { plural } from '../wire/units.ts';
import { Meter } from './meter.ts';
import { accessPattern } from './pattern.ts';
import { planJob } from './plan.ts';
import type { BenchJob, BenchProgress, BenchResult, BenchTotals } from './types.ts';

const SAMPLE_MS = 250;

export interface BenchOptions {
  commands: CommandSink;
  job: BenchJob;
  blocks: bigint;
  blockSize: number;
  clock: Clock;
  simulated: boolean;
  signal: AbortSignal;
  onProgress: (progress: BenchProgress) => void;
}

/** Rewrites the address of a READ(10) or READ(16) in place. */
function setAddress(cdb: Bytes, lba: number): void {
  const { offset, length } = (cdb.length === ReadWrite10.size ? ReadWrite10 : ReadWrite16).fields.lba;
  for (let index = offset + length - 1; index >= offset; index--) {
    cdb[index] = lba % 256;
    lba = Math.floor(lba / 256);
  }
}

/** Why a read does not count; null when it does. */
function problemOf(command: Command, lba: number): Problem | null {
  const { failure, status, received, dataIn } = command;
  const outcome = failure || status !== Status.good ? outcomeOf(command) : null;
  if (outcome && outcome.kind !== 'good') {
    const code = failure === 'disconnected' || failure === 'timeout' ? failure : 'drive-failed';
    return { code, message: `The read at block ${lba} failed: ${outcome.message}` };
  }
  if (received === dataIn.length) return null;
  return {
    code: 'drive-failed',
    message: `The read at block ${lba} returned ${received} of ${dataIn.length} bytes.`,
  };
}

function queueWarnings({ ios, meanDepth }: BenchTotals, depth: number, retries: number): string[] {
  const warnings: string[] = [];
  // In a run of few I/Os the queue's draining at the end would explain a low mean.
  if (ios >= 10 * depth && meanDepth < 0.75 * depth) {
    warnings.push(`On average ${meanDepth.toFixed(1)} of the ${depth} commands were in flight.`);
  }
  if (retries > 0)
    warnings.push(`Reads were sent again ${plural(retries, 'time')}; latency includes the waits.`);
  return warnings;
}

/** Keeps a queue of reads full for the job's runtime. Resolves once the last of them has ended. */
export async function runBench(options: BenchOptions): Promise<BenchResult> {
  const { commands, job, clock, signal } = options;
  const { blocksPerIo, slots, depth, warnings } = planJob(
    job,
    options.blocks,
    options.blockSize,
    commands.maxDepth,
  );
  // The last address decides between READ(10) and READ(16) for the whole run.
  const cdb = readCdb(BigInt((slots - 1) * blocksPerIo), blocksPerIo);
  const buffers = Array.from({ length: depth }, () => new Uint8Array(job.bs));
  const meter = new Meter(job.bs);
  const startedAt = new Date().toISOString();
  const start = clock.now();
  // A new seed per run, or a second run would find its blocks in the drive's cache.
  const nextSlot = accessPattern(job.rw, slots, Math.floor(start * 1000));
  let ending: BenchResult['ending'] = 'complete';
  let problem: Problem | null = null;
  let outstanding = 0;
  let retries = 0;

  /** One place in the queue: a command and a buffer that go round until the run ends. */
  const keepReading = (buffer: Bytes) =>
    new Promise<void>((resolve) => {
      let lba = 0;
      let sentAt = 0;
      const command = new Command(() => {
        const now = clock.now();
        const failed = problemOf(command, lba);
        retries += command.retries;
        if (!failed) meter.record(now - sentAt, Math.min(outstanding, commands.inFlight + 1));
        else if (signal.aborted && command.failure === 'closed') ending = 'stopped';
        else problem ??= failed;
        outstanding--;
        proceed(now);
      });
      const proceed = (now: number) => {
        if (problem || now - start >= job.runtimeMs) return resolve();
        if (signal.aborted) {
          ending = 'stopped';
          return resolve();
        }
        lba = nextSlot() * blocksPerIo;
        setAddress(command.cdb, lba);
        sentAt = now;
        outstanding++;
        commands.submit(command);
      };
      command.lun = lunToBytes(job.lun);
      command.cdb = cdb.slice();
      command.dataIn = buffer;
      proceed(clock.now());
    });

  const report = () => {
    const atMs = clock.now() - start;
    options.onProgress({ sample: meter.sample(atMs), totals: meter.totals(atMs) });
  };
  const tick = () => {
    cancelTick = clock.after(SAMPLE_MS, tick);
    report();
  };
  let cancelTick = clock.after(SAMPLE_MS, tick);
  await Promise.all(buffers.map(keepReading)).finally(() => cancelTick());

  const totals = meter.totals(clock.now() - start);
  // A sliver of an interval, in which the queue only drains, would end the chart on a false figure.
  if (meter.samples.length === 0 || totals.elapsedMs - meter.sampledUntilMs >= SAMPLE_MS / 2) report();
  return {
    ...totals,
    job,
    startedAt,
    simulated: options.simulated,
    ending: problem ? 'failed' : ending,
    problem,
    samples: meter.samples,
    warnings: [...warnings, ...queueWarnings(totals, depth, retries)],
  };
}
