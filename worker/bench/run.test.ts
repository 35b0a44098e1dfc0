import { describe, expect, it } from 'vitest';
import { ReadWrite10, ReadWrite16 } from '../scsi/cdb.ts';
import type { Command } from '../scsi/command.ts';
import { Status } from '../scsi/status.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import { fromHex } from '../wire/bytes.ts';
import { toFioJson } from './fio-json.ts';
import { runBench } from './run.ts';
import type { BenchJob, BenchProgress } from './types.ts';

interface Setup extends Partial<BenchJob> {
  blocks?: bigint;
  blockSize?: number;
  /** Commands beyond this wait, as after TASK SET FULL. */
  accepts?: number;
  /** Changes the result of the nth read. */
  spoil?: (command: Command, nth: number) => void;
  stopAtMs?: number;
}

/** Runs a job against a unit that takes 10 ms over every read. */
async function bench({ blocks = 1_000_000n, blockSize = 512, accepts = 30, spoil, stopAtMs, ...job }: Setup) {
  const clock = new VirtualClock();
  const reads: { lba: bigint; transferLength: number; cdbLength: number }[] = [];
  const used = new Set<unknown>();
  const waiting: Command[] = [];
  const progress: BenchProgress[] = [];
  const commands = {
    inFlight: 0,
    maxDepth: 30,
    submit(command: Command) {
      if (commands.inFlight >= accepts) return void waiting.push(command);
      commands.inFlight++;
      used.add(command).add(command.dataIn).add(command.cdb);
      const { cdb } = command;
      const nth = reads.push({
        ...(cdb.length === 10 ? ReadWrite10 : ReadWrite16).decode(cdb),
        cdbLength: cdb.length,
      });
      clock.after(10, () => {
        commands.inFlight--;
        Object.assign(command, { failure: null, status: Status.good, received: command.dataIn.length });
        spoil?.(command, nth);
        command.onDone(command);
        if (commands.inFlight < accepts && waiting[0]) commands.submit(waiting.shift() as Command);
      });
    },
  };
  const stop = new AbortController();
  if (stopAtMs !== undefined) clock.after(stopAtMs, () => stop.abort());
  const result = await clock.run(
    runBench({
      commands,
      job: { lun: 0, rw: 'read', bs: 4096, iodepth: 1, runtimeMs: 1000, ...job },
      blocks,
      blockSize,
      clock,
      simulated: true,
      signal: stop.signal,
      onProgress: (each) => progress.push(each),
    }),
  );
  expect(commands.inFlight).toBe(0);
  return { result, reads, used, progress, clock };
}

const sense = (key: string, asc: string) => fromHex(`7000${key}000000000a00000000${asc}0000000000`);

describe('runBench', () => {
  it.each([1, 4, 14])('measures a 10 ms unit at depth %i', async (iodepth) => {
    const { result, used } = await bench({ iodepth });
    expect(result).toMatchObject({
      ending: 'complete',
      elapsedMs: 1000,
      iops: 100 * iodepth,
      bytesPerSecond: 409_600 * iodepth,
      maxDepth: iodepth,
      latency: { minMs: 10, meanMs: 10, maxMs: 10, stddevMs: 0 },
      warnings: [],
    });
    expect(result.meanDepth).toBeGreaterThan(0.99 * iodepth);
    expect(used.size).toBe(3 * iodepth);
  });

  it('reports four times a second, and not after its end', async () => {
    const { result, progress, clock } = await bench({ runtimeMs: 1150 });
    await clock.advance(1000);
    expect(progress.map(({ sample }) => sample.atMs)).toEqual([250, 500, 750, 1000, 1150]);
    expect(result.samples).toEqual(progress.map(({ sample }) => sample));
    expect(result.samples[1]).toMatchObject({ iops: 100, meanLatencyMs: 10 });
  });

  it('reads in sequence and wraps before a piece that would overrun the unit', async () => {
    const { reads } = await bench({ blocks: 30n, runtimeMs: 50 });
    expect(reads.map(({ lba }) => lba)).toEqual([0n, 8n, 16n, 0n, 8n]);
    expect(reads[0]).toMatchObject({ transferLength: 8, cdbLength: 10 });
  });

  it('spreads aligned random reads over a unit of more than 2^32 pieces', async () => {
    const blocks = 2n ** 40n;
    const { reads } = await bench({ rw: 'randread', blocks, iodepth: 20 });
    expect(reads.every(({ lba, cdbLength }) => lba % 8n === 0n && lba < blocks && cdbLength === 16)).toBe(
      true,
    );
    for (const quarter of [0n, 1n, 2n, 3n]) {
      expect(reads.filter(({ lba }) => (4n * lba) / blocks === quarter).length).toBeGreaterThan(400);
    }
  });

  it('stays within exact numbers on a unit that claims 2^64 blocks', async () => {
    const { reads, result } = await bench({ rw: 'randread', blocks: 2n ** 64n });
    expect(reads.every(({ lba }) => lba % 8n === 0n && lba < 2n ** 53n)).toBe(true);
    expect(result.warnings).toEqual([expect.stringContaining('2^53')]);
  });

  it('keeps its figures when stopped', async () => {
    const { result } = await bench({ iodepth: 2, stopAtMs: 95 });
    expect(result).toMatchObject({ ending: 'stopped', problem: null, ios: 20, elapsedMs: 100 });
  });

  it.each([
    [{ received: 512 }, 'drive-failed', /block 40 returned 512 of 4096/],
    [
      { status: Status.checkCondition, sense: sense('03', '11') },
      'drive-failed',
      /block 40.*unrecovered read/i,
    ],
    [{ failure: 'disconnected', failureDetail: 'Unplugged.' }, 'disconnected', /Unplugged/],
  ])('fails at a bad read and counts only the good ones (%#)', async (fault, code, message) => {
    const { result, reads } = await bench({
      spoil: (command, nth) => nth === 6 && Object.assign(command, fault),
    });
    expect(result).toMatchObject({ ending: 'failed', ios: 5, problem: { code } });
    expect(result.problem?.message).toMatch(message);
    expect(reads).toHaveLength(6);
    expect(toFioJson(result, '1')).toMatchObject({ jobs: [{ error: 5 }] });
  });

  it('counts a read that the unit recovered', async () => {
    const recovered = { status: Status.checkCondition, sense: sense('01', '17') };
    const { result } = await bench({ spoil: (command) => Object.assign(command, recovered) });
    expect(result).toMatchObject({ ending: 'complete', ios: 100 });
  });

  it.each([
    [{ iodepth: 64 }, 30, /at most 30 commands/],
    [{ iodepth: 30, bs: 2 ** 20 }, 15, /16 MiB/],
    [{ iodepth: 16, accepts: 4 }, 4, /4\.0 of the 16/],
  ])('warns of a depth that is not reached: %o', async (setup, depth, warning) => {
    const { result } = await bench(setup);
    expect(result.maxDepth).toBe(depth);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([{ bs: 512, blockSize: 4096 }, { bs: 4096, blocks: 7n }, { bs: 16 * 2 ** 20 }])(
    'refuses %o',
    async (setup) => {
      await expect(bench(setup)).rejects.toMatchObject({ problem: { code: 'usage' } });
    },
  );
});

it("gives results in fio's shape and units", async () => {
  const { result } = await bench({ iodepth: 4 });
  expect(toFioJson(result, '1.2.3')).toMatchObject({
    'fio version': 'uascope-1.2.3',
    simulated: true,
    jobs: [
      {
        error: 0,
        'job options': { rw: 'read', bs: '4096', iodepth: '4', runtime: '1' },
        read: {
          iops: 400,
          bw: 1600,
          bw_bytes: 1_638_400,
          total_ios: 400,
          runtime: 1000,
          clat_ns: { mean: 1e7, N: 400, percentile: { '50.000000': 1e7, '99.900000': 1e7 } },
        },
        write: { iops: 0, io_bytes: 0 },
      },
    ],
  });
});
