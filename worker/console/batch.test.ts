import { describe, expect, it } from 'vitest';
import { openSimulated } from '../drive/testing/open-simulated.ts';
import { hangsOn } from '../sim/behaviours.ts';
import { onCommand } from '../sim/broken/tamper.ts';
import { PROFILES } from '../sim/profiles.ts';
import { FLOWS, withUnits } from '../sim/testing/rig.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import { toHex } from '../wire/bytes.ts';
import { sendBatch } from './batch.ts';
import { composeCdb } from './compose.ts';
import { decodeRawAnswer } from './describe.ts';
import { runLoading } from './testing/run-loading.ts';

const command = (line, fields = {}) => ({ lun: 0, cdb: toHex(composeCdb(line.split(' '))), ...fields });
const BLOCK = 'c3'.repeat(512);

async function open(profile, options = {}) {
  const rig = await openSimulated(profile, options);
  const arrived = [];
  onCommand((iu) => void arrived.push(iu))(rig.port);
  const send = (commands, batch = {}) =>
    runLoading(rig.clock, rig.drive.sendCommands({ commands, ...batch }));
  /** Counts from the first command, since the engine's code is loaded in real time. */
  const after = (ms, action) =>
    onCommand(() => void (arrived.length === 0 && rig.clock.after(ms, action)))(rig.port);
  return { ...rig, arrived, send, after };
}

describe.each([...FLOWS, { flow: 'Bulk-Only', profile: PROFILES.ssd, transport: 'bot' }])(
  '$flow',
  ({ profile, transport }) => {
    it('decodes data and sense', async () => {
      const { send } = await open(profile, { transport });
      const { answers } = await send([
        command('inquiry allocation-length=36'),
        command('read-16 lba=0xffffffffff'),
      ]);
      expect(answers).toMatchObject([
        { good: true, status: 0, summary: 'GOOD', received: 36 },
        {
          good: false,
          status: 2,
          data: '',
          summary: expect.stringMatching(/^CHECK CONDITION, ILLEGAL REQUEST.*21h\/00h/),
        },
      ]);
      expect(decodeRawAnswer(answers[0]).data[0].fields).toContainEqual(
        expect.objectContaining({ value: 'Figment' }),
      );
      expect(decodeRawAnswer(answers[1])).toMatchObject({ data: [], sense: { hex: answers[1].sense } });
    });

    it('sends nothing of a batch with a write until the lock is open', async () => {
      const { send, drive, arrived } = await open(profile, { transport });
      const batch = [
        command('read-10 lba=9'),
        command('write-10 lba=9', { dataOut: BLOCK }),
        command('read-10 lba=9'),
      ];
      await expect(send(batch.slice(1))).rejects.toMatchObject({ problem: { code: 'write-locked' } });
      await expect(send(batch)).rejects.toThrow('Nothing was sent');
      expect(arrived).toEqual([]);
      drive.unlockWrites(profile.name);
      const { answers } = await send(batch);
      expect(answers[0].data).not.toBe(BLOCK);
      expect(answers.slice(1)).toMatchObject([{ sent: 512 }, { data: BLOCK }]);
    });
  },
);

it('puts LUN, attribute, priority and a long CDB on the wire', async () => {
  const { send, arrived } = await open(PROFILES.enclosure);
  const { answers } = await send([
    command('read-32', { lun: 1, taskAttribute: 2, priority: 5, dataInLength: 512 }),
  ]);
  expect(arrived).toMatchObject([
    {
      lun: Uint8Array.of(0, 1, 0, 0, 0, 0, 0, 0),
      taskAttribute: 2,
      commandPriority: 5,
      additionalCdbLength: 4,
    },
  ]);
  expect(answers).toMatchObject([{ good: true, lun: 1 }]);
});

it("sizes a read by the unit's blocks, and refuses data that does not fill a write", async () => {
  const { send, drive } = await open(PROFILES.enclosure);
  expect((await send([command('read-10 transfer-length=2')])).answers[0].received).toBe(8192);
  await expect(send([command('read-10 transfer-length=257')])).rejects.toThrow('more than the 1 MiB');
  await expect(send([command('read-10', { lun: 4 })])).rejects.toThrow('does not give its block size');
  drive.unlockWrites(PROFILES.enclosure.name);
  await expect(send([command('write-10', { dataOut: BLOCK })])).rejects.toThrow(
    'takes 4096 bytes of data, not 512',
  );
  await expect(send([command('write-10 transfer-length=0', { dataOut: BLOCK })])).rejects.toThrow(
    'takes 0 bytes of data, not 512',
  );
});

it.each([
  ['read-10', { dataInLength: 0 }, 'returns at least 512 bytes, which do not fit in 0'],
  ['read-10 transfer-length=4', { dataInLength: 1024 }, 'at least 2048 bytes, which do not fit in 1024'],
  ['inquiry', { dataInLength: 0 }, 'returns up to 96 bytes'],
  ['15 10 00 00 18 00', {}, 'takes 24 bytes of data, not 0'],
])('refuses %s with %j, on which a drive would wait', async (line, fields, message) => {
  const { send, drive, arrived } = await open(PROFILES.ssd);
  drive.unlockWrites(PROFILES.ssd.name);
  await expect(send([command(line, fields)])).rejects.toThrow(message);
  expect(arrived).toEqual([]);
});

it('says that a command may have timed out for want of room for its data', async () => {
  const { send } = await open(PROFILES.enclosure);
  const { answers } = await send([command('read-10', { dataInLength: 1024 })]);
  expect(answers).toMatchObject([
    { failure: 'timeout', summary: expect.stringContaining('waiting to move it') },
  ]);
});

it('moves data both ways', async () => {
  const { send, drive } = await open(PROFILES.hdd);
  drive.unlockWrites(PROFILES.hdd.name);
  const { answers } = await send([
    command('write-10', { dataOut: 'ff'.repeat(512) }),
    command('xdwriteread-10', { dataOut: BLOCK }),
  ]);
  expect(answers[1].data).toBe('3c'.repeat(512));
});

it('lists a queued batch in the order of completion', async () => {
  const { send } = await open(PROFILES.hdd);
  const reads = [1, 4e9, 2000, 3e9].map((lba) => command(`read-10 lba=${lba}`));
  const numbers = async (depth) =>
    (await send(reads, { repeat: 2, depth })).answers.map(({ number }) => number);
  const inOrder = [1, 2, 3, 4, 5, 6, 7, 8];
  expect(await numbers(1)).toEqual(inOrder);
  const queued = await numbers(8);
  expect(queued).not.toEqual(inOrder);
  expect(queued.sort()).toEqual(inOrder);
});

it('reports a unit attention only when told not to send again', async () => {
  const { send, drive, clock } = await open(PROFILES.ssd);
  for (const [retry, expected] of [
    [true, { good: true, retries: 1 }],
    [false, { summary: expect.stringContaining('UNIT ATTENTION') }],
  ]) {
    await clock.run(drive.manage({ function: 'logical-unit-reset', lun: 0 }));
    expect((await send([command('test-unit-ready')], { retry })).answers).toMatchObject([expected]);
  }
});

it('keeps a bounded amount of data, and bounds a batch', async () => {
  const { send } = await open(PROFILES.ssd);
  const { answers } = await send([command('read-10 transfer-length=2048')], { repeat: 3 });
  expect(answers.map(({ data }) => data?.length)).toEqual([2 ** 21, 2 ** 21, undefined]);
  await expect(send([command('inquiry'), command('inquiry')], { repeat: 501 })).rejects.toThrow('not 1002');
});

it('is cut short by a stop, which aborts a read that hangs', async () => {
  const { send, drive, after } = await open(withUnits(PROFILES.ssd, 1, { behaviours: [hangsOn('28')] }));
  after(100, () => void drive.stop());
  const result = await send([command('inquiry'), command('read-10', { dataInLength: 512 })], { repeat: 5 });
  expect(result).toMatchObject({
    unsent: 8,
    answers: [{ good: true }, { failure: 'aborted', status: null }],
  });
  expect((await send([command('inquiry')])).answers[0].good).toBe(true);
});

it('ends with what it has when the drive is unplugged', async () => {
  const { send, port, after } = await open(PROFILES.hdd);
  after(5, () => port.unplug());
  const { answers, unsent } = await send([command('inquiry')], { repeat: 1000 });
  expect(answers.at(-1).failure).toBe('disconnected');
  expect(answers.length + unsent).toBe(1000);
  expect(answers.filter(({ good }) => !good)).toHaveLength(1);
});

it('leaves a write to finish at a stop, although a read that waits to be sent again once had its tag', async () => {
  const [clock, stop, tags, aborted] = [new VirtualClock(), new AbortController(), [1, 2, 1], []];
  const queue = {
    writesAllowed: true,
    maxDepth: 3,
    submit(sent) {
      sent.tag = tags.shift();
      clock.after(5000, () => sent.onDone(sent));
    },
    transport: { manage: async ({ tag }) => aborted.push(tag) },
  };
  const commands = [command('read-10'), command('read-10'), command('write-10', { dataOut: BLOCK })];
  clock.after(100, () => stop.abort());
  const context = { queue, blockSizes: new Map([[0, 512]]), clock, signal: stop.signal };
  await clock.run(sendBatch({ commands, depth: 3 }, context));
  expect(aborted).toEqual([2]);
});
