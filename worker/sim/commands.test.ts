import { describe, expect, it } from 'vitest';
import { inquiryCdb, Opcode, read32Cdb, testUnitReadyCdb } from '../scsi/cdb.ts';
import { decodeSense } from '../scsi/sense.ts';
import { Status } from '../scsi/status.ts';
import { TaskAttribute } from '../scsi/task-management.ts';
import { toHex } from '../wire/bytes.ts';
import { PROFILES } from './profiles.ts';
import {
  BLOCK,
  content,
  FLOWS,
  openRig,
  read,
  stored,
  withUnits,
  write,
  xdWriteRead,
  xor,
} from './testing/rig.ts';

const GOOD = { failure: null, status: Status.good };
const range = (count) => Array.from({ length: count }, (_, index) => index);

async function completionOrder({ clock, submit }, requests) {
  const order = [];
  await clock.run(
    Promise.all(requests.map((request, index) => submit(request).then(() => order.push(index)))),
  );
  return order;
}

describe.each(FLOWS)('commands with $flow', ({ profile }) => {
  const { blocks } = profile.units[0];

  it('reads back queued writes, which complete out of order', async () => {
    const rig = await openRig(profile, { seed: 1 });
    const extents = range(80).map((index) => ({ lba: 8 * index, data: content(8 * index, 1 + (index % 8)) }));
    const order = await completionOrder(
      rig,
      extents.map(({ lba, data }) => write(lba, data)),
    );
    expect(order).not.toEqual(range(80));
    const reads = await rig.runAll(extents.map(({ lba, data }) => read(lba, data.length / BLOCK)));
    expect(reads.map(({ dataIn }) => toHex(dataIn))).toEqual(extents.map(({ data }) => toHex(data)));
  });

  it('reaches the last block with every CDB size, and no further', async () => {
    const { run } = await openRig(profile);
    const last = blocks - 1n;
    const write32 = read32Cdb(last, 1);
    write32[9] = 0x0b;
    expect(await run({ cdb: write32, dataOut: content(1, 1) })).toMatchObject(GOOD);
    expect((await run(read(last))).dataIn).toEqual(content(1, 1));
    expect(await run(write(last, content(2, 1)))).toMatchObject(GOOD);
    expect((await run({ ...read(last), cdb: read32Cdb(last, 1) })).dataIn).toEqual(content(2, 1));

    const { sense } = await run(read(last, 2));
    expect(decodeSense(sense)).toMatchObject({ key: 5, asc: 0x21 });
    expect(sense[0]).toBe(profile.units[0].senseFormat === 'fixed' ? 0x70 : 0x72);
  });

  it('moves data both ways for queued bidirectional commands', async () => {
    const { runAll, unit } = await openRig(profile, { seed: 2 });
    unit.server.medium.write(0n, content(0, 8));
    const done = await runAll(range(4).map((index) => xdWriteRead(2 * index, content(50 + index, 2, 1))));
    done.forEach((command, index) => {
      expect(command).toMatchObject({ ...GOOD, sent: 2 * BLOCK, received: 2 * BLOCK });
      expect(command.dataIn).toEqual(xor(content(2 * index, 2), command.dataOut));
      expect(stored(unit, 2 * index, 2)).toEqual(command.dataOut);
    });
  });

  it('keeps writes from the medium until the lock is opened', async () => {
    const { drive, run, unit } = await openRig(profile, { locked: true });
    expect((await run(write(0, content(0, 1)))).failure).toBe('write-locked');
    expect((await run(xdWriteRead(0, content(0, 1)))).failure).toBe('write-locked');
    expect(stored(unit, 0, 1)).toEqual(new Uint8Array(BLOCK));
    drive.unlockWrites(profile.name);
    await run(write(0, content(0, 1)));
    expect(stored(unit, 0, 1)).toEqual(content(0, 1));
  });

  it('answers for a LUN that does not exist', async () => {
    const { run } = await openRig(profile);
    expect((await run({ lun: 9, cdb: inquiryCdb(36), dataIn: new Uint8Array(36) })).dataIn[0]).toBe(0x7f);
    expect(decodeSense((await run({ lun: 9, ...read(0) })).sense)).toMatchObject({ key: 5, asc: 0x25 });
  });

  it('rejects a reserved task attribute with a RESPONSE IU, and an unknown opcode with sense', async () => {
    const { run } = await openRig(profile);
    const rejected = await run({ ...read(0), taskAttribute: 3 });
    expect(rejected.failure).toBe('rejected');
    expect(rejected.failureDetail).toContain('INVALID INFORMATION UNIT');
    expect(decodeSense((await run({ cdb: new Uint8Array(6).fill(0x02, 0, 1) })).sense).asc).toBe(0x20);
  });

  describe('order', () => {
    const oneAtATime = withUnits(profile, 1, { timing: PROFILES.hdd.units[0].timing });
    const scattered = (count) => range(count).map((index) => read(((index * 7) % count) * 1e8 + 1e6));

    it('lets nothing pass an ORDERED command in either direction', async () => {
      const requests = scattered(13);
      requests[6].taskAttribute = TaskAttribute.ordered;
      const order = await completionOrder(await openRig(profile, { seed: 3 }), requests);
      expect(order).not.toEqual(range(13));
      expect(order.slice(0, 7).toSorted()).toEqual(range(7));
      expect(order[6]).toBe(6);
    });

    it('serves HEAD OF QUEUE next, then by priority', async () => {
      const requests = scattered(10);
      requests[1].priority = 15;
      requests[7].priority = 2;
      requests[8].priority = 1;
      requests[9].taskAttribute = TaskAttribute.headOfQueue;
      const order = await completionOrder(await openRig(oneAtATime), requests);
      expect([...order.slice(0, 4), order.at(-1)]).toEqual([0, 9, 8, 7, 1]);
    });
  });

  it('backs off at TASK SET FULL, and finds the depth again', async () => {
    const short = withUnits(profile, 1, { taskSetSize: 4 });
    const { drive, runAll, submit, clock } = await openRig(short);
    const unretried = await runAll(range(6).map((lba) => ({ ...read(lba), retry: false })));
    expect(unretried.filter(({ status }) => status === Status.taskSetFull)).toHaveLength(2);

    const depthNow = async () => {
      const pending = range(30).map((lba) => submit(read(lba)));
      const { inFlight } = drive.commands;
      for (const command of await clock.run(Promise.all(pending))) expect(command).toMatchObject(GOOD);
      return inFlight;
    };
    expect(await depthNow()).toBe(30);
    expect(await depthNow()).toBeLessThanOrEqual(5);
    short.units[0].taskSetSize = 32;
    await runAll(range(1000).map(() => ({ cdb: testUnitReadyCdb() })));
    expect(await depthNow()).toBe(30);
  });

  it('reports a unit attention once: to a command, to REQUEST SENSE or as a notice', async () => {
    const { run, manage, notices } = await openRig(profile);
    await manage('logical-unit-reset');
    expect(await run({ cdb: inquiryCdb(36), dataIn: new Uint8Array(36), retry: false })).toMatchObject(GOOD);
    expect(decodeSense((await run({ ...read(0), retry: false })).sense)).toMatchObject({ key: 6, ascq: 3 });
    expect(await run({ ...read(0), retry: false })).toMatchObject(GOOD);

    await manage('i-t-nexus-reset');
    const { dataIn } = await run({
      cdb: Uint8Array.of(Opcode.requestSense, 0, 0, 0, 18, 0),
      dataIn: new Uint8Array(18),
    });
    expect(decodeSense(dataIn)).toMatchObject({ key: 6, asc: 0x29, ascq: 7 });
    expect(notices()).toEqual([]);

    await manage('logical-unit-reset');
    expect(await run(read(0))).toMatchObject({ ...GOOD, retries: 1 });
    expect(notices()).toHaveLength(1);
  });

  describe('ACA', () => {
    const failingWithNaca = () => {
      const request = read(blocks);
      request.cdb[request.cdb.length - 1] = 0x04;
      return request;
    };

    it('stops queued commands and admits only ACA ones until CLEAR ACA', async () => {
      const { run, submit, manage, clock, unit } = await openRig(profile);
      const queued = submit(read(1e6));
      expect((await run(failingWithNaca())).status).toBe(Status.checkCondition);
      await clock.advance(500);
      expect(unit.tags).toHaveLength(1);
      expect((await run({ ...read(0), retry: false })).status).toBe(Status.acaActive);
      expect(await run({ ...read(0), taskAttribute: TaskAttribute.aca })).toMatchObject(GOOD);

      await manage('clear-aca');
      expect(await clock.run(queued)).toMatchObject(GOOD);
      expect(decodeSense((await run({ ...read(0), taskAttribute: TaskAttribute.aca })).sense).asc).toBe(0x49);
    });

    it('is cleared for a command that may be retried', async () => {
      const { run } = await openRig(profile);
      await run(failingWithNaca());
      expect(await run(read(0))).toMatchObject({ ...GOOD, retries: 1 });
    });
  });
});
