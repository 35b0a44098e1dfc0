import { describe, expect, it } from 'vitest';
import { testUnitReadyCdb } from '../scsi/cdb.ts';
import { Status } from '../scsi/status.ts';
import { ResponseCode, TASK_FUNCTIONS } from '../scsi/task-management.ts';
import { content, FLOWS, openRig, read, withUnits } from './testing/rig.ts';

const { complete, succeeded, failed, notSupported, incorrectLun } = ResponseCode;
const ROUTES = FLOWS.flatMap((flow) => [true, false].map((cancel) => ({ ...flow, cancel })));

/** Once a command without data has taken any unit attention, a read must deliver. */
async function expectUsable({ run, unit, port }) {
  unit.server.medium.write(99n, content(99, 1));
  await run({ cdb: testUnitReadyCdb() });
  const { failure, status, dataIn } = await run(read(99));
  expect({ failure, status }).toEqual({ failure: null, status: Status.good });
  expect(dataIn).toEqual(content(99, 1));
  expect(port.target.overlappedTags).toEqual([]);
}

describe.each(ROUTES)('task management with $flow, cancel $cancel', ({ profile, cancel }) => {
  describe.each([3, 30])('on %i held commands', (count) => {
    it.each([
      ['abort-task', complete, 'first'],
      ['abort-task-set', complete, 'all'],
      ['clear-task-set', complete, 'all'],
      ['logical-unit-reset', complete, 'all'],
      ['i-t-nexus-reset', complete, 'all'],
      ['clear-aca', complete, 'none'],
      ['query-task', succeeded, 'none'],
      ['query-task-set', succeeded, 'none'],
      ['query-asynchronous-event', complete, 'none'],
    ])('%s answers %i and ends %s', async (name, responseCode, victims) => {
      // Both the initiator's queue and the target's task set are full at 30.
      const rig = await openRig(withUnits(profile, 1, { taskSetSize: 30 }), { cancel });
      const { clock, drive, unit, events, manage } = rig;
      const tags = (await clock.run(drive.hold({ lun: 0, count }))).map(({ tag }) => tag);
      await clock.advance(1000);
      expect(unit.tags).toHaveLength(count);

      const abortedTags = { first: tags.slice(0, 1), all: tags, none: [] }[victims];
      const request = TASK_FUNCTIONS[name].scope === 'task' ? { tag: tags[0] } : {};
      expect(await manage(name, request)).toMatchObject({ responseCode, abortedTags });
      expect(unit.tags).toEqual(tags.slice(abortedTags.length));

      await clock.run(drive.stop());
      expect(events.findLast(({ type }) => type === 'held').commands.map(({ state }) => state)).toEqual(
        tags.map((tag) => (abortedTags.includes(tag) ? 'aborted' : 'completed')),
      );
      await expectUsable(rig);
    });
  });

  it('finds nothing on an idle unit, and a unit attention after a reset', async () => {
    const { manage } = await openRig(profile, { cancel });
    expect((await manage('query-task', { tag: 5 })).responseCode).toBe(complete);
    expect((await manage('query-task-set')).responseCode).toBe(complete);
    await manage('logical-unit-reset');
    expect(await manage('query-asynchronous-event')).toMatchObject({
      responseCode: succeeded,
      additionalResponseInformation: 0x162903,
    });
  });

  it('touches only the unit that it names', async () => {
    const { clock, drive, unit, manage } = await openRig(withUnits(profile, 2), { cancel });
    await clock.run(drive.hold({ lun: 0, count: 2 }));
    expect((await manage('logical-unit-reset', { lun: 1 })).abortedTags).toEqual([]);
    expect((await manage('abort-task-set', { lun: 2 })).responseCode).toBe(incorrectLun);
    expect(unit.tags).toHaveLength(2);
  });

  it.each([
    [notSupported, notSupported],
    [failed, failed],
    ['silence', null],
  ])('leaves commands alone when the answer is %s', async (answer, responseCode) => {
    const rig = await openRig(profile, { cancel, refuse: () => answer });
    await rig.clock.run(rig.drive.hold({ lun: 0, count: 2 }));
    expect(await rig.manage('abort-task-set')).toMatchObject({ responseCode, abortedTags: [] });
    expect(rig.unit.tags).toHaveLength(2);
    await rig.clock.run(rig.drive.stop());
    await expectUsable(rig);
  });

  it('climbs to a port reset when a command overruns and the target ignores task management', async () => {
    const timing = { kind: 'flash', channels: 2, accessMs: 20_000, bytesPerMs: 1e6 };
    const rig = await openRig(withUnits(profile, 1, { timing }), { cancel, refuse: () => 'silence' });
    expect((await rig.run({ ...read(0), timeoutMs: 500 })).failure).toBe('timeout');
    await expectUsable(rig);
    expect(rig.notices().join('\n')).toMatch(/ABORT TASK[^]*LOGICAL UNIT RESET[^]*Resetting the USB port/);
  });
});
