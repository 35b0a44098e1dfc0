import fc from 'fast-check';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import { hangsOn, refuses } from '../sim/behaviours.ts';
import { Conditions } from '../sim/conditions.ts';
import { wornMedium } from '../sim/media/worn.ts';
import { mapOf, scanPace } from './scan-map.ts';
import { openMedium } from './testing/desk.ts';
import { MAP_REGIONS, MAX_BAD_RANGES, ScanResultSchema } from './types.ts';

const worn = (blocks, bad, slow = []) =>
  wornMedium(BigInt(blocks), 512, ...[bad, slow].map((ranges) => ranges.map((range) => range.map(BigInt))));

const blocksIn = ({ badRanges }) =>
  badRanges.flatMap(({ first, blocks }) => Array.from({ length: blocks }, (_, at) => Number(first) + at));

async function scan(medium, request = {}, options = {}) {
  const desk = await openMedium(medium, { allowWrite: false, ...options });
  const result = await desk.run(desk.engine.scan({ lun: 0, ...request }));
  expect(v.parse(ScanResultSchema, result)).toEqual(result);
  return { ...desk, result };
}

it('finds exactly the bad blocks, on either transport and however often it is stopped', async () => {
  const cases = fc.record({
    bad: fc.uniqueArray(fc.oneof(fc.nat(5002), fc.constantFrom(0, 511, 512, 513, 5002)), { maxLength: 8 }),
    stopAfterMs: fc.integer({ min: 2, max: 12 }),
    transport: fc.constantFrom('uas', 'bot'),
  });
  const property = fc.asyncProperty(cases, async ({ bad, stopAfterMs, transport }) => {
    const medium = worn(
      5003,
      bad.map((lba) => [lba, lba]),
    );
    const { engine, run, clock } = await openMedium(medium, { allowWrite: false, transport });
    await run(engine.inspect());
    let result;
    for (let wait = stopAfterMs; result?.ending !== 'complete'; wait++) {
      const cancel = clock.after(wait, () => engine.stop());
      result = await run(engine.scan({ lun: 0, resume: result }));
      cancel();
    }
    expect(blocksIn(result)).toEqual(bad.toSorted((a, b) => a - b));
    expect([result.badBlocks, result.flakyReads]).toEqual([bad.length, 0]);
  });
  await fc.assert(property, { seed: 5, numRuns: 20 });
});

it.each([
  [{ from: '10', to: '6' }, 'ends before it starts'],
  [{ from: '5003' }, 'within blocks 0 to 5002'],
])('says what is wrong with the range %o', async (range, message) => {
  await expect(scan(worn(5003, []), range)).rejects.toThrow(message);
});

it('maps slow and unreadable regions, with reads queued', async () => {
  const { result } = await scan(worn(51_200, [[30_000, 30_002]], [[10_240, 10_751]]));
  const marked = mapOf(result).filter(({ state }) => state !== 'fast');
  expect(marked).toMatchObject([
    { state: 'slow', first: 10_240, last: 10_751 },
    { state: 'unreadable', first: 29_696, badBlocks: 3 },
  ]);
  expect(result.summary).toBe('3 unreadable blocks and 1 slow region in 26.2 MB.');
  expect(result.firstError).toContain('MEDIUM ERROR');
  const readMs = result.regions.reduce((sum, { totalMs }) => sum + totalMs, 0);
  expect(readMs).toBeGreaterThan(2 * result.elapsedMs);
});

it('keeps no more for a huge drive, or for countless bad blocks', async () => {
  const medium = worn(2 ** 40, []);
  medium.faultIn = (lba, count) =>
    lba > 0n && (count > 1 || lba % 2n) ? Conditions.unrecoveredReadError : undefined;
  const onEvent = ({ scan }, { engine }) => scan?.badBlocks > MAX_BAD_RANGES && engine.stop();
  const { result } = await scan(medium, {}, { onEvent });
  expect(result.badBlocks).toBeGreaterThan(MAX_BAD_RANGES);
  expect([result.ending, result.badRanges.length]).toEqual(['stopped', MAX_BAD_RANGES]);
  expect(mapOf(result)).toHaveLength(MAP_REGIONS);
});

it('scans a range beyond 2 TiB, and foretells its end', async () => {
  const from = 2 ** 33;
  const unit = { timing: { kind: 'flash', channels: 1, accessMs: 40, bytesPerMs: 500_000 } };
  const request = { from: String(from), to: String(from + 51_201) };
  const { result, events } = await scan(worn(2 ** 34, [[from + 51_200, from + 60_000]]), request, { unit });
  expect(blocksIn(result)).toEqual([from + 51_200]);
  const halfway = events.find(({ scan }) => scan && scanPace(scan).done >= 0.5).scan;
  expect((halfway.elapsedMs + scanPace(halfway).msLeft) / result.elapsedMs).toBeCloseTo(1, 1);
});

it('counts a read that fails once as flaky, not as bad', async () => {
  const medium = worn(4096, []);
  let failures = 1;
  medium.faultIn = (lba) => (lba === 2560n && failures-- > 0 ? Conditions.unrecoveredReadError : undefined);
  expect((await scan(medium)).result).toMatchObject({ ending: 'complete', badBlocks: 0, flakyReads: 1 });
});

it('narrows a block that the bridge hangs on', async () => {
  const covers = (cdb) => parseInt(cdb.slice(4, 12), 16) === 3000;
  const unit = { behaviours: [(cdb) => (covers(cdb) ? hangsOn('28')(cdb) : undefined)] };
  const { result } = await scan(worn(4096, []), { from: '3000', to: '3004' }, { unit });
  expect([result.ending, blocksIn(result)]).toEqual(['complete', [3000]]);
});

it.each([
  ['is unplugged', ({ source }) => source.port.unplug(), 'disconnected'],
  [
    'loses its medium',
    (_, behaviours) => behaviours.push(refuses('', Conditions.mediumNotPresent)),
    'drive-failed',
  ],
  ['dies', (_, behaviours) => behaviours.push(refuses('', [0x4, 0x44, 0x00])), 'drive-failed'],
])('calls no block bad when the drive %s, and resumes afterwards', async (_, mishap, code) => {
  const medium = worn(20_000, [[19_000, 19_000]]);
  const behaviours = [];
  const onEvent = ({ type }, desk) => type === 'scan-progress' && mishap(desk, behaviours);
  const { result } = await scan(medium, {}, { unit: { behaviours }, onEvent });
  expect(result).toMatchObject({ ending: 'failed', badBlocks: 0, problem: { code } });
  expect(blocksIn((await scan(medium, { resume: result })).result)).toEqual([19_000]);
});

it('refuses a range outside the unit, and the scan of another drive', async () => {
  const medium = worn(4096, []);
  await expect(scan(medium, { to: '4097' })).rejects.toThrow('within blocks 0 to 4095');
  const { result } = await scan(medium);
  await expect(scan(medium, { resume: result }, { unit: { serial: 'B' } })).rejects.toThrow('another drive');
  await expect(scan(medium, { resume: { ...result, regions: [] } })).rejects.toThrow('damaged');
});
