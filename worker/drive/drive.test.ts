import { expect, test } from 'vitest';
import { writeCdb } from '../scsi/cdb.ts';
import { execute } from '../scsi/execute.ts';
import { replies } from '../sim/behaviours.ts';
import { PROFILES } from '../sim/profiles.ts';
import { openSimulated } from './testing/open-simulated.ts';

const MEDIUM_CHANGED = [0x6, 0x28, 0x00];

/** A Bulk-Only drive whose card can be swapped. `written` lists the writes that reached a card. */
async function openReader() {
  const card = { swapped: true, written: [], capacity: undefined };
  const behaviour = (cdb) => {
    if (card.swapped && !/^(12|a0|03)/.test(cdb)) {
      card.swapped = false;
      return { error: MEDIUM_CHANGED };
    }
    if (cdb.startsWith('2a')) card.written.push(cdb);
    return card.capacity && replies('25', card.capacity)(cdb);
  };
  const profile = { ...PROFILES.ssd, units: [{ ...PROFILES.ssd.units[0], behaviours: [behaviour] }] };
  const opened = await openSimulated(profile, { transport: 'bot' });
  const write = (lba) =>
    execute(opened.drive.commands, { lun: 0, cdb: writeCdb(lba, 1), dataOut: new Uint8Array(512) });
  opened.drive.unlockWrites(profile.name);
  await opened.clock.run(opened.drive.inspect());
  return { ...opened, card, write };
}

test('the attention of a card that was there from the start leaves the lock open', async () => {
  const { clock, write, card } = await openReader();
  expect((await clock.run(write(0n))).kind).toBe('good');
  expect(card.written).toHaveLength(1);
});

test('no write, sent or waiting, reaches a card that was swapped in', async () => {
  const { clock, write, card, events } = await openReader();
  card.swapped = true;
  const outcomes = await clock.run(Promise.all([write(0n), write(1n)]));
  expect(outcomes.map(({ failure }) => failure)).toEqual(['write-locked', 'write-locked']);
  expect(card.written).toEqual([]);
  expect(events).toContainEqual({ type: 'medium-changed' });
});

test('a second swap closes the lock again, although the first card was never inspected', async () => {
  const { clock, write, card, drive } = await openReader();
  for (let swaps = 0; swaps < 2; swaps++) {
    drive.unlockWrites(PROFILES.ssd.name);
    card.swapped = true;
    expect((await clock.run(write(0n))).failure).toBe('write-locked');
  }
  expect(card.written).toEqual([]);
});

test.each([
  ['inspectFurther', { lun: 0 }],
  ['checkHealth', { lun: 0, insist: true }],
])("a swap that %s meets does not leave the old card's capacity in the report", async (method, request) => {
  const { clock, card, drive } = await openReader();
  Object.assign(card, { swapped: true, capacity: '000003e7 00000200' });
  const result = await clock.run(drive[method](request));
  expect([drive.report, result.report ?? result].map(({ units }) => units[0].blocks)).toEqual([
    '1000',
    '1000',
  ]);
});

test('putting blocks back does not open again a lock that a swap has closed', async () => {
  const { clock, write, card, drive } = await openReader();
  card.swapped = true;
  await clock.run(drive.putBack(() => write(0n)));
  expect(drive.commands.writesAllowed).toBe(false);
});

test('a transport that the drive lacks is refused, and the one that it had carries on', async () => {
  const { clock, drive } = await openSimulated({ ...PROFILES.ssd, uas: false });
  await expect(clock.run(drive.switchTransport('uas'))).rejects.toThrow('UAS cannot be used');
  expect((await clock.run(drive.inspect())).units[0].state).toBe('ready');
});

test('task management is told to wait while the port is lent, and works afterwards', async () => {
  const { clock, drive } = await openSimulated(PROFILES.ssd);
  const reset = () => drive.manage({ function: 'logical-unit-reset', lun: 0 });
  await expect(clock.run(drive.borrowPort(reset))).rejects.toMatchObject({ problem: { code: 'busy' } });
  expect((await clock.run(reset())).responseCode).toBe(0);
});
