import { describe, expect, test } from 'vitest';
import { lunToBytes } from '../scsi/lun.ts';
import { toHex } from '../wire/bytes.ts';
import { scriptedTarget } from './testing/scripted-target.ts';

const MEDIUM_ERROR = '700003000000000a00000000110000000000';
const lun = lunToBytes(0);
const functionOf = (iu) => iu.slice(0, 2) + iu.slice(8, 10);

test('a COMMAND IU carries priority, attribute, an 8-byte LUN and a long CDB', async () => {
  const target = scriptedTarget();
  const cdb = Uint8Array.from({ length: 30 }, (_, index) => index + 1);
  target.submit(0, { cdb, priority: 9, taskAttribute: 2, lun: lunToBytes('c101020304050607') });
  expect(await target.takeIus()).toEqual([`010000014a001000c101020304050607${toHex(cdb)}0000`]);
});

describe('at high speed, on a port that can put work off', () => {
  async function firstOfTwoEnds(status = 0) {
    const target = scriptedTarget();
    const putOff = [];
    target.port.afterNext = (action) => putOff.push(action);
    const reads = [target.read({ retry: false }), target.read({ retry: false })];
    await target.readReady(1);
    await target.sendData(1, 7);
    await target.sense(1, status);
    return { target, putOff, reads };
  }

  test('the next data transfer is posted before the caller hears of the command that has ended', async () => {
    const { target, putOff, reads } = await firstOfTwoEnds();
    await target.readReady(2);
    expect([target.posted('dataIn').length, reads[0].settled]).toEqual([1, 0]);
    for (const action of putOff) action();
    expect(reads[0]).toMatchObject({ settled: 1, failure: null, received: 512 });
  });

  test('no command that ends later overtakes it', async () => {
    const { target, putOff, reads } = await firstOfTwoEnds();
    await target.sense(2, 2, MEDIUM_ERROR);
    expect(reads.map(({ settled }) => settled)).toEqual([1, 1]);
    const next = target.read();
    for (const action of putOff) action();
    expect([...reads, next].map(({ settled }) => settled)).toEqual([1, 1, 0]);
  });

  test('a failure is reported at once', async () => {
    const { putOff, reads } = await firstOfTwoEnds(2);
    expect([putOff.length, reads[0].settled]).toEqual([0, 1]);
  });
});

describe.each([0, 16])('with %i streams', (streams) => {
  test('a command ends when status and data have both come, status first too', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read();
    if (!streams) await target.readReady(1);
    await target.sense(1);
    expect(read.settled).toBe(0);
    await target.sendData(1, 7);
    expect(read).toMatchObject({ settled: 1, failure: null, received: 512 });
  });

  test('a failed command takes its data transfer back', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read();
    if (!streams) await target.readReady(1);
    await target.sense(1, 2, MEDIUM_ERROR, 0x1234);
    expect(read).toMatchObject({ settled: 1, failure: null, status: 2, statusQualifier: 0x1234 });
    expect(toHex(read.sense)).toBe(MEDIUM_ERROR);
    expect([...target.posted('dataIn'), ...target.portCalls]).toEqual([]);
  });

  test('a RESPONSE IU to a command rejects it', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read();
    await target.respond(1, 0x02);
    expect(read).toMatchObject({ settled: 1, failure: 'rejected' });
    expect(read.failureDetail).toContain('INVALID INFORMATION UNIT');
  });

  test.each([0x00, 0x02, 0x04, 0x05, 0x08, 0x09, 0x0a, 0x77])(
    'response %i arrives on a full queue',
    async (code) => {
      const target = scriptedTarget({ streams });
      const depth = streams ? 14 : 30;
      for (let i = 0; i < 40; i++) target.read();
      expect(await target.takeIus()).toHaveLength(depth);
      const answer = target.queue.transport.manage({ function: 'query-task', lun, tag: 2 });
      await target.respond(depth + 1, code);
      expect((await answer).response.code).toBe(code);
      expect(target.portCalls).toEqual(code === 0x0a ? [streams ? 'reset' : 'reopen'] : []);
    },
  );

  test('a refused abort leaves the command able to finish', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read();
    if (!streams) await target.readReady(1);
    const answer = target.queue.transport.manage({ function: 'abort-task-set', lun });
    await target.clock.advance(50);
    await target.respond(2, 0x04);
    expect((await answer).abortedTags).toEqual([]);
    await target.sendData(1, 7);
    await target.sense(1);
    expect(read).toMatchObject({ settled: 1, failure: null, received: 512 });
  });

  test('a read is not posted again where its cancelled transfer may have taken data unseen', async () => {
    const target = scriptedTarget({ streams });
    target.port.losesCancelledBytes = true;
    const read = target.read({ retry: false });
    if (!streams) await target.readReady(1);
    void target.queue.transport.manage({ function: 'abort-task-set', lun });
    await target.clock.advance(50);
    await target.respond(2, 0x04);
    await target.clock.advance(50);
    expect(read).toMatchObject({ settled: 1, failure: 'aborted' });
    expect(target.posted('dataIn')).toEqual([]);
  });

  test('recovery climbs from ABORT TASK over LOGICAL UNIT RESET to the port, and the drive works again', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read({ timeoutMs: 1000 });
    await target.takeIus();
    await target.clock.advance(900);
    expect(await target.takeIus()).toEqual([]);
    await target.clock.advance(7000);
    expect((await target.takeIus()).slice(0, 2).map(functionOf)).toEqual(['0501', '0508']);
    await target.clock.advance(4000);
    expect(target.portCalls).toEqual(streams ? ['reset'] : ['reopen', 'reset']);
    expect(read).toMatchObject({ settled: 1, failure: 'timeout' });

    const next = target.submit(0x00);
    await target.sense(1);
    expect(next).toMatchObject({ settled: 1, failure: null });
  });

  test('recovery stops at the first rung that works', async () => {
    const target = scriptedTarget({ streams });
    const read = target.read({ timeoutMs: 1000 });
    await target.clock.advance(1100);
    await target.respond(2, 0x00);
    await target.clock.advance(60_000);
    expect(read).toMatchObject({ settled: 1, failure: 'timeout' });
    expect(await target.takeIus()).toHaveLength(2);
    expect(target.portCalls).toEqual([]);
  });

  test('a drive that cannot be reset is reported lost', async () => {
    const target = scriptedTarget({ streams, resetFails: true });
    const commands = Array.from({ length: 40 }, () => target.read());
    await target.clock.advance(120_000);
    expect(commands.map(({ settled, failure }) => settled === 1 && failure !== null)).not.toContain(false);
    expect(target.lost).toMatchObject([{ code: 'drive-failed' }]);
    expect(target.portCalls.at(-1)).toBe('close');
  });

  test('silence is an answer to task management, and its tag stays out of use', async () => {
    const target = scriptedTarget({ streams });
    const answer = await target.clock.run(target.queue.transport.manage({ function: 'query-task-set', lun }));
    expect(answer.response).toBeNull();
    expect(target.read().tag).toBe(2);
  });

  test('an unplug settles commands in flight, waiting and yet to come', async () => {
    const target = scriptedTarget({ streams });
    const commands = Array.from({ length: 40 }, () => target.read());
    target.port.onDisconnect();
    commands.push(target.read());
    await target.clock.advance(0);
    for (const command of commands) expect(command).toMatchObject({ settled: 1, failure: 'disconnected' });
    expect(target.lost).toHaveLength(1);
  });
});

test('with streams, status and data are posted before the command goes out', () => {
  const target = scriptedTarget({ streams: 16 });
  const order = [];
  target.port.submit = ({ endpoint, stream }) => order.push([endpoint, stream]);
  target.read();
  expect(order).toEqual([
    [0x83, 1],
    [0x81, 1],
    [0x04, 0],
  ]);
});

test('with streams, a status that trails an abort does not reach the next user of the tag', async () => {
  const target = scriptedTarget({ streams: 16 });
  target.submit(0x00);
  const answer = target.queue.transport.manage({ function: 'abort-task', lun, tag: 1 });
  await target.respond(2, 0x00);
  await answer;
  const next = target.submit(0x00);
  await target.sense(1);
  expect(next).toMatchObject({ settled: 0, tag: 2 });
});

test('without cancel, a stranded read that swallows other data fails both commands, not fills them', async () => {
  const target = scriptedTarget({ canCancel: false });
  const [first, second] = [target.read({ retry: false }), target.read({ retry: false })];
  await target.readReady(1);
  await target.sense(1, 2, MEDIUM_ERROR);
  await target.readReady(2);
  await target.sendData(2, 0x22);
  expect(target.portCalls).toEqual(['reopen']);
  for (const command of [first, second]) expect(command).toMatchObject({ settled: 1, failure: 'reset' });
});

test('a function does not take the tag that it asks about', async () => {
  const target = scriptedTarget();
  void target.queue.transport.manage({ function: 'query-task', lun, tag: 1 });
  expect(await target.takeIus()).toEqual([`0500000280000001${'00'.repeat(8)}`]);
});

test('stray and short IUs are noted and change nothing', async () => {
  const target = scriptedTarget();
  const command = target.submit(0x00);
  await target.sense(9);
  await target.iu(1, '03');
  await target.iu(1, '03000001');
  await target.iu(1, 'ee000001');
  expect([command.settled, target.notices.length]).toEqual([0, 4]);
  await target.sense(1);
  expect(command).toMatchObject({ settled: 1, failure: null });
});

test.each([
  ['0000', MEDIUM_ERROR],
  ['0004', '70000300'],
  ['00ff', MEDIUM_ERROR],
])('sense LENGTH %s in front of 18 bytes', async (length, expected) => {
  const target = scriptedTarget();
  const command = target.submit(0x00);
  await target.iu(1, `03000001000002${'00'.repeat(7)}${length}${MEDIUM_ERROR}`);
  expect(toHex(command.sense)).toBe(expected);
});
