import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { refuses } from '../sim/behaviours.ts';
import { CATALOGUE } from '../sim/catalogue.ts';
import { FakeMedium } from '../sim/media/fake.ts';
import { PROFILES } from '../sim/profiles.ts';
import { seededRandom } from '../sim/random.ts';
import { afterWrites, fullMedium, memoryJournals, MIB, openMedium, spoilsOriginal } from './testing/desk.ts';
import { CapacityResultSchema } from './types.ts';

const CACHE = 2 ** 19;
const cacheBlocks = CACHE / 512;

async function check(medium, options = {}) {
  const desk = await openMedium(medium, options);
  const result = await desk.run(
    desk.engine.checkCapacity({ lun: 0, cacheBytes: options.cacheBytes ?? CACHE }),
  );
  expect(v.parse(CapacityResultSchema, result)).toEqual(result);
  return { ...desk, result };
}

describe('an honest drive', () => {
  it.each([
    ['UAS with streams', {}, 512],
    ['UAS at high speed', { bridge: PROFILES.hdd }, 4096],
    ['Bulk-Only', { transport: 'bot' }, 512],
  ])('passes over %s and is unchanged', async (_, options, blockSize) => {
    const medium = fullMedium(100_003, null, blockSize);
    const { result, journals } = await check(medium, options);
    expect(result).toMatchObject({
      verdict: 'passed',
      usableBlocks: '100003',
      restored: true,
      badRanges: [],
    });
    expect(result.caveats.join(' ')).toContain('larger than 512 KiB');
    expect(medium.writes * blockSize).toBeGreaterThan(2 * CACHE);
    expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  });

  it('passes although a write is aborted once', async () => {
    let writes = 0;
    const abortsOnce = (cdb) =>
      cdb.startsWith('2a') && ++writes === 5 ? { error: [0xb, 0x47, 0x03] } : undefined;
    const { result } = await check(fullMedium(64 * MIB), { unit: { behaviours: [abortsOnce] } });
    expect(result.verdict).toBe('passed');
  });

  it('passes with commands that keep to its MAXIMUM TRANSFER LENGTH', async () => {
    const refusesLong = (cdb) =>
      /^2[8a]/.test(cdb) && parseInt(cdb.slice(14, 18), 16) > 0x80 ? { error: [0x5, 0x24, 0x00] } : undefined;
    const unit = { vpdPages: { 0xb0: '0000000000000080'.padEnd(120, '0') }, behaviours: [refusesLong] };
    expect((await check(fullMedium(64 * MIB), { unit })).result.verdict).toBe('passed');
  });

  it('is faulty, not fake, when a few blocks lose their data', async () => {
    const medium = fullMedium(64 * MIB);
    const store = medium.store;
    medium.store = (lba, content) => lba === 130_500n || lba === 130_501n || store(lba, content);
    const { result } = await check(medium);
    expect(result).toMatchObject({ verdict: 'damaged', badRanges: [{ first: '130500', blocks: 2 }] });
  });

  it('is faulty, not fake, when it lacks only its last blocks', async () => {
    const { result } = await check(fullMedium(64 * MIB + 9, { realBlocks: 131_072n, missing: 'error' }));
    expect(result).toMatchObject({ verdict: 'damaged', usableBlocks: '131072' });
  });
});

describe('a fake with a cache', () => {
  it.each([
    ['wraps at a power of two', { wrapsAt: 65_536n }, 65_536, '65536'],
    ['wraps at an odd size', { wrapsAt: 77_777n }, 77_777, '77777'],
    ['wraps just below its end', { wrapsAt: 499_900n }, 499_900, '499900'],
    ['wraps and lacks part of each turn', { wrapsAt: 62_600n, realBlocks: 60_001n }, 60_001, '62600'],
    ['drops writes', { realBlocks: 123_457n }, 123_457, null],
    ['answers from a stale buffer', { realBlocks: 99_999n, missing: 'stale' }, 99_999, null],
    ['fails beyond its flash', { realBlocks: 54_321n, missing: 'error' }, 54_321, null],
  ])('that %s gives its true size and keeps its data', async (_, fraud, size, wrapsAt) => {
    const medium = fullMedium(500_000, { ...fraud, cacheBlocks });
    const { result, journals } = await check(medium);
    expect(result).toMatchObject({ verdict: 'fake', usableBlocks: String(size), wrapsAt, restored: true });
    expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  });

  it('that is smaller than what a round writes gives its true size', async () => {
    const medium = fullMedium(500_000, { wrapsAt: 5001n, cacheBlocks: 64 });
    const { result } = await check(medium, { cacheBytes: 4 * 2 ** 20 });
    expect(result).toMatchObject({ verdict: 'fake', usableBlocks: '5001' });
    expect(medium.damage()).toEqual([]);
  });

  it('that keeps nothing is called so', async () => {
    const { result } = await check(fullMedium(500_000, { realBlocks: 0n, cacheBlocks }));
    expect([result.usableBlocks, result.summary]).toEqual(['0', expect.stringContaining('keeps nothing')]);
  });

  it('passes if its cache outlasts the check, which is why the size is stated and can be raised', async () => {
    const fake = () => fullMedium(500_000, { realBlocks: 100_000n, cacheBlocks: 6000 });
    expect((await check(fake())).result.verdict).toBe('passed');
    expect((await check(fake(), { cacheBytes: 3 * 2 ** 20 })).result.usableBlocks).toBe('100000');
  });
});

describe.each([1, 2, 3, 4, 5, 6])('the fake of seed %i', (seed) => {
  const random = seededRandom(seed);
  const between = (least, most) => Math.floor(least + (most - least) * random());
  const blocks = between(24 * MIB, 48 * MIB);
  const size = between(2 * MIB, blocks / 2);
  const cacheBytes = 2 ** 17;
  const fraud = {
    cacheBlocks: between(1, cacheBytes / 512),
    ...[
      { wrapsAt: BigInt(size) },
      { realBlocks: BigInt(size) },
      { realBlocks: BigInt(size), wrapsAt: BigInt(between(size + 1, blocks - MIB)), missing: 'error' },
    ][seed % 3],
  };
  const unplugAt = random();

  it('gives its true size, and has its data back after an unplug at any write', async () => {
    const whole = fullMedium(blocks, fraud);
    const { result } = await check(whole, { cacheBytes });
    expect(result).toMatchObject({ verdict: 'fake', usableBlocks: String(size), restored: true });
    expect(whole.damage()).toEqual([]);

    const medium = fullMedium(blocks, fraud);
    const { engine, run, source, journals } = await openMedium(medium);
    afterWrites(medium, Math.ceil(unplugAt * whole.writes), () => source.port.unplug());
    expect(await run(engine.checkCapacity({ lun: 0, cacheBytes }))).toMatchObject({ restored: false });
    await openMedium(medium, { journals });
    expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  });
});

describe('fakes from public reports', () => {
  it('a "128 GB" stick keeps just under 7 GiB, which only writing can show', async () => {
    const [{ blocks, createMedium }] = CATALOGUE['fake-drop'].units;
    const { result, engine, run } = await check(createMedium(blocks, 512), { cacheBytes: 2 ** 20 });
    expect(result.summary).toBe(
      'Fake: it reports 128 GB and holds 7.51 GB. What is written beyond that is lost.',
    );
    expect(result.usableBlocks).toBe(String(7 * 1024 * MIB - 12_345));
    const scan = await run(engine.scan({ lun: 0, from: String(blocks - 4096n) }));
    expect(scan).toMatchObject({ ending: 'complete', badBlocks: 0 });
  });

  it('a drive that fails only once it is full passes, with a caveat that says so', async () => {
    const { result } = await check(new FakeMedium(500_000n, 512, { fillsAfter: 16 * MIB }));
    expect(result.verdict).toBe('passed');
    expect(result.caveats[0]).toContain('until its flash is full');
  });
});

describe("the user's data", () => {
  it('is not written with the lock closed', async () => {
    const medium = fullMedium(64 * MIB);
    await expect(check(medium, { allowWrite: false })).rejects.toThrow('write lock is closed');
    expect(medium.writes).toBe(0);
  });

  it('is not written until the journal is saved', async () => {
    const medium = fullMedium(64 * MIB);
    const journals = { ...memoryJournals(), save: () => Promise.reject(new Error('No space left')) };
    const { result } = await check(medium, { journals });
    expect(result).toMatchObject({ ending: 'failed', verdict: null, restored: true });
    expect([result.problem.message, medium.writes]).toEqual([expect.stringContaining('No space left'), 0]);
  });

  it('needs no journal left behind on a write-protected drive', async () => {
    const unit = { behaviours: [refuses('2a', [0x7, 0x27, 0x00])] };
    const { result, journals } = await check(fullMedium(64 * MIB), { unit });
    expect(result).toMatchObject({ ending: 'failed', restored: true });
    expect([result.problem.message, journals.kept.size]).toEqual([
      expect.stringContaining('DATA PROTECT'),
      0,
    ]);
  });

  it.each(['stop', 'close'])('is put back at a %s, however long that takes', async (method) => {
    const medium = fullMedium(64 * MIB, { wrapsAt: 50_000n, cacheBlocks });
    const unit = { timing: { kind: 'flash', channels: 1, accessMs: 20, bytesPerMs: 10_000 } };
    const { engine, run, journals } = await openMedium(medium, { unit });
    afterWrites(medium, 3000, () => engine[method]());
    const result = await run(engine.checkCapacity({ lun: 0, cacheBytes: CACHE }));
    expect(result).toMatchObject({ ending: 'stopped', verdict: null, restored: true });
    expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  });

  it.each([
    ['in the window', 131_000n, Infinity],
    ['below the window', 129_500n, Infinity],
    ['after a stop', 2048n, 100],
  ])('stays in the journal when a block comes back spoilt %s', async (_, block, stopAfter) => {
    const medium = fullMedium(64 * MIB);
    spoilsOriginal(medium, block);
    const { engine, run, journals } = await openMedium(medium);
    afterWrites(medium, stopAfter, () => engine.stop());
    expect(await run(engine.checkCapacity({ lun: 0, cacheBytes: CACHE }))).toMatchObject({
      restored: false,
      problem: {
        message: expect.stringContaining(`${block}`),
        remedy: expect.stringContaining('is in journal'),
      },
    });
    expect(journals.kept.size).toBe(1);
  });

  it('stays in the journal when the drive stops taking writes', async () => {
    const medium = fullMedium(64 * MIB);
    afterWrites(medium, 1000, () => (medium.store = () => undefined));
    const { result, journals } = await check(medium);
    expect(result).toMatchObject({ ending: 'failed', restored: false });
    expect(journals.kept.size).toBe(1);
  });
});
