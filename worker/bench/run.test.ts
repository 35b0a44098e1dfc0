import { describe, expect, it, vi } from 'vitest';
import { Opcode } from '../scsi/cdb.ts';
import { Status } from '../scsi/status.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import { fromHex } from '../wire/bytes.ts';
import { jobOf, runJob, runOnRig } from './testing/rig.ts';
import { timerStepMs } from './warnings.ts';

const MIB = 2 ** 20;
const sense = (key, asc) => fromHex(`7000${key}000000000a00000000${asc}0000000000`);
const addresses = (sent) => sent.map(({ lba }) => lba);

describe('a job', () => {
  it.each([1, 4, 14])(
    'measures a 10 ms unit at depth %i, with one command and buffer per place',
    async (iodepth) => {
      const { result, used } = await runJob({ iodepth });
      expect(result).toMatchObject({
        ending: 'complete',
        elapsedMs: 1000,
        iops: 100 * iodepth,
        bytesPerSecond: 409_600 * iodepth,
        maxDepth: iodepth,
        latency: { minMs: 10, meanMs: 10, maxMs: 10, stddevMs: 0 },
        write: null,
        warnings: [],
      });
      expect(result.meanDepth).toBeGreaterThan(0.99 * iodepth);
      expect(used.size).toBe(3 * iodepth);
    },
  );

  it('costs one reading of the clock per I/O, and no timer', async () => {
    const callsFor = async (iodepth) => {
      const clock = new VirtualClock();
      timerStepMs(clock);
      const [now, after] = [vi.spyOn(clock, 'now'), vi.spyOn(clock, 'after')];
      const { sent } = await runJob({ iodepth }, { clock });
      // The rig itself makes one call of each per command.
      return {
        readings: now.mock.calls.length - 2 * sent.length,
        timers: after.mock.calls.length - sent.length,
      };
    };
    expect(await callsFor(10)).toEqual(await callsFor(1));
  });

  it('reports four times a second, and not after its end', async () => {
    const { result, progress, clock } = await runJob({ runtimeMs: 1150 });
    await clock.advance(1000);
    expect(progress.map(({ sample }) => sample.atMs)).toEqual([250, 500, 750, 1000, 1150]);
    expect(result.samples).toEqual(progress.map(({ sample }) => sample));
    expect(result.samples[1]).toMatchObject({ iops: 100, meanLatencyMs: 10 });
  });

  it('leaves the ramp out of its figures', async () => {
    const { result, progress, sent } = await runJob({ rampMs: 500 });
    expect(result).toMatchObject({ elapsedMs: 1000, ios: 100, iops: 100 });
    expect(sent).toHaveLength(150);
    expect(progress.map(({ phase }) => phase).slice(1, 3)).toEqual(['ramp', 'measure']);
  });

  it('goes round its span in sequence, without a piece that would overrun it', async () => {
    const { sent } = await runJob({ offset: 1024, size: 15_000, runtimeMs: 50 });
    expect(addresses(sent)).toEqual([2, 10, 18, 2, 10]);
    expect(sent[0]).toMatchObject({ blocks: 8, opcode: Opcode.read10 });
  });

  it.each([
    [{}, 10],
    [{ loops: 3 }, 30],
    [{ ioSize: 25 * 4096 }, 25],
    [{ loops: 3, runtimeMs: 150 }, 15],
  ])('ends as %o says', async (limits, ios) => {
    const { result } = await runJob({ runtimeMs: undefined, size: 40_960, ...limits });
    expect(result).toMatchObject({ ending: 'complete', ios });
  });

  it('repeats its addresses with its seed', async () => {
    const run = async (seed) => addresses((await runJob({ rw: 'randread', seed, runtimeMs: 100 })).sent);
    expect(await run(7)).toEqual(await run(7));
    expect(await run(8)).not.toEqual(await run(7));
  });

  it.each([false, true])(
    'spreads aligned reads over more than 2^32 slots (norandommap: %s)',
    async (norandommap) => {
      const { sent } = await runJob({ rw: 'randread', iodepth: 20, norandommap }, { blocks: 2n ** 40n });
      expect(sent.every(({ lba, opcode }) => lba % 8 === 0 && opcode === Opcode.read16)).toBe(true);
      const quarters = [0, 1, 2, 3].map(
        (quarter) => sent.filter(({ lba }) => Math.floor(lba / 2 ** 38) === quarter).length,
      );
      expect(Math.min(...quarters)).toBeGreaterThan(400);
      expect(quarters.reduce((a, b) => a + b)).toBe(sent.length);
    },
  );

  it('stays within exact numbers on a unit that claims 2^64 blocks', async () => {
    const { sent, result } = await runJob({ rw: 'randread' }, { blocks: 2n ** 64n });
    expect(sent.every(({ lba }) => lba % 8 === 0 && lba < 2 ** 44)).toBe(true);
    expect(result.warnings).toEqual([expect.stringContaining('first 9.01 PB')]);
  });

  it('keeps its figures when stopped', async () => {
    const { result } = await runJob({ iodepth: 2 }, { stopAtMs: 95 });
    expect(result).toMatchObject({ ending: 'stopped', problem: null, ios: 20, elapsedMs: 100 });
  });

  it.each([
    [{ received: 512 }, 'drive-failed', /block 40 of LUN 0 moved 512 of 4096/],
    [
      { status: Status.checkCondition, sense: sense('03', '11') },
      'drive-failed',
      /block 40.*unrecovered read/i,
    ],
    [{ failure: 'disconnected', failureDetail: 'Unplugged.' }, 'disconnected', /Unplugged/],
  ])('fails at a bad read and counts only the good ones (%#)', async (fault, code, message) => {
    const { result, sent } = await runJob(
      {},
      { spoil: (command, nth) => nth === 6 && Object.assign(command, fault) },
    );
    expect(result).toMatchObject({ ending: 'failed', ios: 5, problem: { code } });
    expect(result.problem.message).toMatch(message);
    expect(sent).toHaveLength(6);
  });

  it('counts a read that the unit recovered', async () => {
    const recovered = { status: Status.checkCondition, sense: sense('01', '17') };
    const { result } = await runJob({}, { spoil: (command) => Object.assign(command, recovered) });
    expect(result).toMatchObject({ ending: 'complete', ios: 100 });
  });

  it.each([
    [{ bs: 512 }, { blockSize: 4096 }, /not a multiple/],
    [{}, { blocks: 7n }, /larger than the span/],
    [{ numjobs: 1e9 }, {}, /At most 64 jobs/],
    [{ offset: 100 }, {}, /offset of 100 B/],
    [{ offset: { percent: 100 } }, {}, /beyond the end/],
    [{ numjobs: 3, offsetIncrement: { percent: 50 } }, {}, /Copy 3/],
  ])('is refused for %o on %o', async (job, setup, message) => {
    await expect(runJob(job, setup)).rejects.toThrow(message);
  });
});

describe('splitting', () => {
  it("sends an I/O as pieces of the unit's limit, side by side, and times it as one", async () => {
    const { result, sent } = await runJob({ bs: 160 * 1024, runtimeMs: 20 }, { maxTransferBytes: 64 * 1024 });
    expect(sent.map(({ lba, blocks, atMs }) => [lba, blocks, atMs])).toEqual([
      [0, 128, 0],
      [128, 128, 0],
      [256, 64, 0],
      [320, 128, 10],
      [448, 128, 10],
      [576, 64, 10],
    ]);
    expect(result).toMatchObject({ ios: 2, bytes: 320 * 1024, maxDepth: 1, latency: { meanMs: 10 } });
    expect(result.warnings).toEqual(['Each I/O of 160 KiB went as 3 commands of up to 64 KiB.']);
  });

  it.each([{ bs: 64 * MIB }, { bs: 8 * MIB, iodepth: 4 }, { bs: MIB, iodepth: 8, numjobs: 40 }])(
    'keeps under 16 MiB in flight for %o',
    async (job) => {
      const { result, sent, memory } = await runJob({ ...job, runtimeMs: 100 });
      expect(memory.most).toBeLessThan(16 * MIB);
      expect(result.bytes).toBe(512 * sent.reduce((sum, { blocks }) => sum + blocks, 0));
      expect(result.ios).toBeGreaterThan(0);
    },
  );
});

describe('several jobs', () => {
  it('run at once on their own units, and add up', async () => {
    const { result, sent } = await runOnRig([{ jobs: [jobOf({ iodepth: 2 }), jobOf({ lun: 1, bs: 8192 })] }]);
    expect(result.jobs.map(({ iops, maxDepth }) => [iops, maxDepth])).toEqual([
      [200, 2],
      [100, 1],
    ]);
    expect(result).toMatchObject({ iops: 300, bytesPerSecond: 400 * 4096, maxDepth: 3 });
    expect(sent.filter(({ lun }) => lun === 1)).toHaveLength(100);
  });

  it('share the tags evenly', async () => {
    const { result } = await runJob({ iodepth: 32, numjobs: 3, runtimeMs: 50 });
    expect(result.jobs.map(({ maxDepth }) => maxDepth)).toEqual([10, 10, 10]);
  });

  it("do not read each other's blocks, though they have one seed", async () => {
    const { sent } = await runJob({ rw: 'randread', seed: 1, numjobs: 2, runtimeMs: 100 });
    expect(new Set(addresses(sent)).size).toBe(20);
  });

  it('all stop when one fails, and no later step begins', async () => {
    const spoil = (command, nth, { lun }) => nth > 10 && lun === 1 && Object.assign(command, { received: 0 });
    const { run, sent } = await runOnRig([{ jobs: [jobOf(), jobOf({ lun: 1 })] }, { jobs: [jobOf()] }], {
      spoil,
    });
    expect(run).toMatchObject({
      ending: 'failed',
      steps: [{ jobs: [{ problem: null }, { problem: run.problem }] }],
    });
    expect(sent).toHaveLength(13);
  });
});

describe('steps', () => {
  const steps = [{ jobs: [jobOf({ runtimeMs: 20 })] }, { pauseMs: 500, jobs: [jobOf({ runtimeMs: 10 })] }];

  it('follow each other after their pause', async () => {
    expect((await runOnRig(steps)).sent.map(({ atMs }) => atMs)).toEqual([0, 10, 520]);
  });

  it('can be stopped in a pause', async () => {
    const { run, clock } = await runOnRig(steps, { stopAtMs: 100 });
    expect([run.ending, run.steps.length, clock.now()]).toEqual(['stopped', 1, 100]);
  });
});

describe('warnings', () => {
  it.each([
    [{ iodepth: 64 }, {}, 30, /lowered from 64 to 30: .* at most 30 commands/],
    [{ iodepth: 30, bs: MIB }, { latencyMs: 20 }, 15, /16 MiB/],
    [{ iodepth: 16 }, { accepts: 4 }, 4, /4\.0 of the 16/],
    [{ bs: 400 * 1024 }, { speed: 'high' }, 1, /link was probably the limit: 480 Mb\/s/],
    [{ bs: MIB }, { speed: 'high' }, 1, /more than a 480 Mb\/s link can carry/],
  ])('name what held %o back on %o', async (job, setup, depth, warning) => {
    const { result } = await runJob(job, setup);
    expect(result.maxDepth).toBe(depth);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [0.95, [expect.stringMatching(/computer was the limit.*95%/)]],
    [0.6, []],
  ])('name a host that works for %d of the time', async (share, warnings) => {
    const clock = Object.assign(new VirtualClock(), { busyMs: () => share * clock.now() });
    expect((await runJob({}, { clock })).result.warnings).toEqual(warnings);
  });

  it.each([
    [250, [expect.stringMatching(/computer was the limit: it held the engine up for 50%/)]],
    [80, []],
  ])('name a host whose timers run %d ms late', async (lateMs, warnings) => {
    const clock = new VirtualClock();
    const after = clock.after.bind(clock);
    clock.after = (ms, action) => after(ms > 100 ? ms + lateMs : ms, action);
    expect((await runJob({}, { clock })).result.warnings).toEqual(warnings);
  });

  it.each([
    [2, [expect.stringContaining('steps of 2 ms')]],
    [0.5, []],
  ])('name a timer with steps of %d ms', async (stepMs, warnings) => {
    const clock = new VirtualClock();
    let readings = 0;
    const coarse = vi.spyOn(clock, 'now').mockImplementation(() => stepMs * Math.floor(readings++ / 100));
    expect(timerStepMs(clock)).toBe(stepMs);
    coarse.mockRestore();
    expect((await runJob({}, { clock })).result.warnings).toEqual(warnings);
  });
});
