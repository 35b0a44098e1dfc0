import { expect, test } from 'vitest';
import { scriptedTarget } from './testing/scripted-target.ts';

const block = (fill) => new Uint8Array(512).fill(fill);
const commandIu = (tag, opcode) =>
  `0100000${tag}00000000${'00'.repeat(8)}${opcode}000000000000000100${'00'.repeat(6)}`;

test.each([true, false])('the 25 steps of clause 6.3.8 (port can cancel: %s)', async (canCancel) => {
  const target = scriptedTarget({ canCancel });
  const dataPosted = () => [target.posted('dataIn').length, target.posted('dataOut').length];

  // 1 to 4: two reads and two writes.
  const [read1, read2, write3, write4] = [target.read(), target.read(), target.write(3), target.write(4)];
  expect(await target.takeIus()).toEqual([
    commandIu(1, '28'),
    commandIu(2, '28'),
    commandIu(3, '2a'),
    commandIu(4, '2a'),
  ]);
  expect(dataPosted()).toEqual([0, 0]);

  // 5 to 7: the target picks tags 2 and 4, and both transfers begin.
  await target.readReady(2);
  await target.writeReady(4);
  expect(dataPosted()).toEqual([1, 1]);

  // 8 and 9: tag 5 aborts tag 3 while that data is moving.
  const abort = target.queue.transport.manage({ function: 'abort-task', lun: write3.lun, tag: 3 });
  expect(await target.takeIus()).toEqual([`0500000501000003${'00'.repeat(8)}`]);
  await target.respond(5, 0x00);
  expect((await abort).abortedTags).toEqual([3]);
  expect(write3).toMatchObject({ settled: 1, failure: 'aborted' });

  // 10: a write takes tag 5, which has just come back. Left alone, the initiator would pick the lowest tag.
  const write5 = target.write(5, { wantedTag: 5 });
  expect(await target.takeIus()).toEqual([commandIu(5, '2a')]);

  // 11 to 13: tag 2 completes, and tag 1 gets the Data-in pipe.
  await target.sendData(2, 0x22);
  expect(read2.settled).toBe(0);
  await target.sense(2);
  expect(read2).toMatchObject({ settled: 1, failure: null, dataIn: block(0x22) });
  await target.readReady(1);
  expect(dataPosted()).toEqual([1, 1]);

  // 14: tag 4 completes.
  expect(await target.takeData(4)).toEqual(block(4));
  await target.sense(4);
  expect(write4).toMatchObject({ settled: 1, failure: null, sent: 512 });

  // 15 to 17: a write with tag 6, and its data.
  const write6 = target.write(6, { wantedTag: 6 });
  expect(await target.takeIus()).toEqual([commandIu(6, '2a')]);
  await target.writeReady(6);
  expect(dataPosted()).toEqual([1, 1]);

  // 18 and 19: the aborted tag carries a command without data.
  const testUnitReady = target.submit(0x00, { wantedTag: 3 });
  expect(await target.takeIus()).toEqual([commandIu(3, '00')]);
  await target.sense(3);
  expect(testUnitReady).toMatchObject({ settled: 1, failure: null });

  // 20 and 21: tags 6 and 1 complete.
  expect(await target.takeData(6)).toEqual(block(6));
  await target.sense(6);
  await target.sendData(1, 0x11);
  await target.sense(1);
  expect(read1.dataIn).toEqual(block(0x11));

  // 22 to 24: tag 5 at last.
  expect(write5.settled).toBe(0);
  await target.writeReady(5);
  expect(await target.takeData(5)).toEqual(block(5));
  await target.sense(5);

  // 25: idle.
  await target.clock.advance(60_000);
  for (const command of [read1, read2, write4, write5, write6, testUnitReady]) {
    expect(command).toMatchObject({ settled: 1, failure: null, status: 0 });
  }
  expect(write3.settled).toBe(1);
  expect([target.queue.inFlight, ...dataPosted()]).toEqual([0, 0, 0]);
  expect([...target.notices, ...target.portCalls, ...(await target.takeIus())]).toEqual([]);
});
