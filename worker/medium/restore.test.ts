import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Conditions } from '../sim/conditions.ts';
import { designator } from '../sim/identity.ts';
import { fromHex } from '../wire/bytes.ts';
import { afterWrites, fullMedium, memoryJournals, MIB, openMedium, spoilsOriginal } from './testing/desk.ts';

const REQUEST = { lun: 0, cacheBytes: 2 ** 18 };
const WRAPPING = { wrapsAt: 9001n, cacheBlocks: 512 };

/** Pulls the plug after so many blocks have been written. */
async function interrupt(medium, writes) {
  const { engine, run, source, journals } = await openMedium(medium);
  afterWrites(medium, writes, () => source.port.unplug());
  return { journals, result: await run(engine.checkCapacity(REQUEST)) };
}

async function restart(medium, journals, options = {}) {
  const { engine, run } = await openMedium(medium, { journals, allowWrite: false, ...options });
  const { findings } = await run(engine.inspect());
  return findings.filter(({ id }) => /^(check|journal)-/.test(id));
}

it('puts everything back at the next start, and leaves the lock closed', async () => {
  const medium = fullMedium(64 * MIB);
  const { journals, result } = await interrupt(medium, 1000);
  expect(result).toMatchObject({ ending: 'failed', restored: false, problem: { code: 'disconnected' } });
  expect(medium.damage()).toHaveLength(1000);

  const { engine, run, events } = await openMedium(medium, { journals, allowWrite: false });
  expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  expect(events).toContainEqual({ type: 'notice', message: expect.stringContaining('1000 blocks') });
  expect((await run(engine.inspect())).findings).toContainEqual(
    expect.objectContaining({ id: 'check-undone' }),
  );
  await expect(run(engine.checkCapacity(REQUEST))).rejects.toThrow('write lock is closed');
});

it('does so from a journal of format 1', async () => {
  // The first release's header, body and mark on the drive. Never make them again.
  const stored = readFileSync(new URL('./testing/format-1.journal', import.meta.url), 'utf8');
  const [header, body, mark] = stored.split('\n');
  const medium = fullMedium(64 * MIB);
  medium.store(70_000n, fromHex(mark));
  expect(medium.damage()).toEqual([70_000]);
  const journals = memoryJournals();
  await journals.save(JSON.parse(header).nonce, header, [fromHex(body)]);
  await restart(medium, journals);
  expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
});

it('does so on a fake that wraps, wherever the check and then the restoring were cut off', async () => {
  const cut = fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: 1, max: 5000 }));
  const property = fc.asyncProperty(cut, async ([first, second]) => {
    const medium = fullMedium(32 * MIB, WRAPPING);
    const { journals } = await interrupt(medium, first);
    const onEvent = ({ type }, { source }) => {
      if (type === 'waiting' && second > 0) afterWrites(medium, second, () => source.port.unplug());
      second = 0;
    };
    await openMedium(medium, { journals, allowWrite: false, onEvent }).catch(() => undefined);
    await restart(medium, journals);
    // Whatever still waits in the cache lands when the drive is next written to.
    for (let lba = 0n; lba < 512n; lba++) medium.store(lba, medium.load(lba));
    expect([medium.damage(), journals.kept.size]).toEqual([[], 0]);
  });
  await fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true });
});

it.each([
  ['an honest drive', null],
  ['a fake that wraps', { wrapsAt: 9001n }],
])('leaves what was written to %s since', async (_, fraud) => {
  const medium = fullMedium(32 * MIB, fraud);
  const { journals } = await interrupt(medium, 2500);
  const newer = medium.damage().filter((_, index) => index % 500 === 3);
  for (const lba of newer) medium.write(BigInt(lba), new Uint8Array(512).fill(7));

  expect(await restart(medium, journals)).toMatchObject([{ id: 'check-undone', severity: 'warning' }]);
  expect(medium.damage()).toEqual(newer);
  expect(newer.map((lba) => medium.load(BigInt(lba))[0])).toEqual(Array(6).fill(7));
});

it.each([
  ['another serial number', { serial: 'OTHER' }],
  ['another NAA identifier', { designators: [designator.naa('5025349a1b2c3dff')] }],
  ['another product', { product: 'Other' }],
])('is not used on a drive with %s, even one that holds its marks', async (_, unit) => {
  const medium = fullMedium(64 * MIB);
  const { journals } = await interrupt(medium, 1000);
  expect(await restart(medium, journals, { unit })).toEqual([]);
  expect([medium.writes, journals.kept.size]).toEqual([1000, 1]);
});

it('follows the drive to another bridge and transport', async () => {
  const medium = fullMedium(64 * MIB);
  const { journals } = await interrupt(medium, 1000);
  await restart(medium, journals, { bridge: { serial: 'DOCK' }, transport: 'bot' });
  expect(medium.damage()).toEqual([]);
});

it('is neither used on nor lost to a twin with the same identifiers', async () => {
  const [medium, twin] = [fullMedium(64 * MIB), fullMedium(64 * MIB)];
  twin.write(0n, new Uint8Array(512).fill(1));
  const { journals } = await interrupt(medium, 1000);
  expect(await restart(twin, journals)).toMatchObject([{ id: 'journal-unused' }]);
  expect(twin.writes).toBe(1);
  await restart(medium, journals);
  expect(medium.damage()).toEqual([]);
});

it.each([
  ['a changed byte', (journal) => (journal.body[70_000] ^= 1), 'check-not-undone', 'checksum'],
  ['a cut body', (journal) => (journal.body = journal.body.slice(0, -512)), 'check-not-undone', 'checksum'],
  [
    'a changed address',
    (journal) => (journal.header = journal.header.replace('[[2048,', '[[2056,')),
    'check-not-undone',
    'checksum',
  ],
  ['a cut header', (journal) => (journal.header = journal.header.slice(0, 99)), 'journal-unused', 'damaged'],
  [
    'a later format',
    (journal) => (journal.header = journal.header.replace('"format":1', '"format":2')),
    'journal-unused',
    'another release',
  ],
])('keeps a journal with %s, says so, and writes nothing', async (_, spoil, id, reason) => {
  const medium = fullMedium(64 * MIB);
  const { journals } = await interrupt(medium, 1000);
  spoil([...journals.kept.values()][0]);
  expect(await restart(medium, journals)).toMatchObject([{ id, evidence: expect.stringContaining(reason) }]);
  expect([medium.writes, journals.kept.size]).toEqual([1000, 1]);
});

it('is not lost to a clone in the next bay, which has the same serial number', async () => {
  const bays = [fullMedium(64 * MIB), fullMedium(64 * MIB)];
  const { engine, run, source, journals } = await openMedium(bays);
  afterWrites(bays[1], 1000, () => source.port.unplug());
  await run(engine.checkCapacity({ ...REQUEST, lun: 1 }));
  expect(await restart(bays, journals)).toMatchObject([{ id: 'check-undone', lun: 1 }]);
  expect([bays[0].writes, bays[1].damage(), journals.kept.size]).toEqual([0, [], 0]);
});

it('mends a block that the unplug left unreadable, and the blocks behind it', async () => {
  const medium = fullMedium(64 * MIB);
  const { journals } = await interrupt(medium, 1000);
  let isTorn = true;
  const torn = BigInt(medium.damage()[99]);
  medium.faultIn = (lba, count) =>
    isTorn && torn >= lba && torn < lba + BigInt(count) ? Conditions.unrecoveredReadError : undefined;
  const healsAtWrite = (cdb) => void (isTorn &&= !cdb.startsWith('2a'));
  const findings = await restart(medium, journals, { unit: { behaviours: [healsAtWrite] } });
  expect([findings, medium.damage()]).toMatchObject([[{ id: 'check-undone' }], []]);
});

it('is kept when the unit has many unreadable blocks, or a block comes back spoilt', async () => {
  for (const harm of [
    (medium) =>
      (medium.faultIn = (lba) =>
        lba > 100_000n && lba < 131_000n ? Conditions.unrecoveredReadError : undefined),
    (medium) => spoilsOriginal(medium, 2048n),
  ]) {
    const medium = fullMedium(64 * MIB);
    const { journals } = await interrupt(medium, 1000);
    harm(medium);
    expect(await restart(medium, journals)).toMatchObject([{ id: 'check-not-undone' }]);
    expect(journals.kept.size).toBe(1);
  }
});

it('is not written to a card that takes the place of its own', async () => {
  const medium = fullMedium(64 * MIB);
  const { journals } = await interrupt(medium, 1000);
  let writes = 0;
  const swaps = (cdb) => (cdb.startsWith('2a') && ++writes === 1 ? { error: [0x6, 0x28, 0x00] } : undefined);
  const findings = await restart(medium, journals, { unit: { behaviours: [swaps] } });
  expect([findings, medium.writes, journals.kept.size]).toMatchObject([
    [{ id: 'check-not-undone' }],
    1000,
    1,
  ]);
});
