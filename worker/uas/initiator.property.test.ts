import { describe, expect, it } from 'vitest';
import { testUnitReadyCdb } from '../scsi/cdb.ts';
import { Command } from '../scsi/command.ts';
import { lunToBytes } from '../scsi/lun.ts';
import { Status } from '../scsi/status.ts';
import { ResponseCode, TASK_FUNCTIONS, TaskAttribute } from '../scsi/task-management.ts';
import { Conditions } from '../sim/conditions.ts';
import { seededRandom } from '../sim/random.ts';
import {
  content,
  FLOWS,
  openRig,
  read,
  stored,
  withUnits,
  write,
  xdWriteRead,
  xor,
} from '../sim/testing/rig.ts';

/** For a longer hunt: PROPERTY_SEEDS=5000 npx vitest run initiator.property */
const SEEDS = Number(process.env.PROPERTY_SEEDS ?? 40);
/** Histories in which a target that reset itself shifts the data of high-speed reads by one command. */
const RARE_SEEDS = [583, 598, 648, 651, 1025, 1053];
const STEPS = 60;
const LUNS = 2;
/** Each command has this many blocks to itself, so whatever it finds or leaves there can be judged. */
const SPAN = 3;

const READING = ['read', 'read', 'read', 'read', 'nothing', 'failingRead'];
const WRITING = ['write', 'write', 'both', 'failingWrite'];

const same = (a, b) => Buffer.compare(a, b) === 0;
const isGood = (command) => !command.failure && command.status === Status.good;

/** Runs one random history, and returns its commands with what is needed to judge them. */
async function runHistory(profile, cancel, seed) {
  const random = seededRandom(-seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];

  const moody = random() < 0.3;
  const readOnly = random() < 0.3;
  // At high speed, write data that is posted for a command which the target has silently dropped goes to
  // the next write, and no initiator can wholly prevent that. Reads, and streams, must survive it.
  const resetsItself = readOnly || profile.streams > 0;
  const rig = await openRig(withUnits(profile, LUNS, { taskSetSize: pick([3, 32, 32]) }), {
    cancel,
    seed,
    maxLatencyMs: pick([0.2, 5, 400]),
    refuse: () =>
      moody
        ? pick([undefined, undefined, ResponseCode.notSupported, ResponseCode.failed, 'silence'])
        : undefined,
  });
  const { clock, drive, port } = rig;
  // Later than any real port would run it, so that more can happen in between.
  if (seed <= SEEDS && seed % 2) port.afterNext = (action) => clock.after(0.1, action);
  const records = [];
  const pending = [];

  function submit() {
    const lun = below(LUNS);
    const lba = records.length * SPAN;
    const blocks = 1 + below(SPAN);
    const unit = port.target.units[lun];
    const before = content(lba, blocks);
    const after = content(lba, blocks, 1);
    unit.server.medium.write(BigInt(lba), before);
    const kinds = {
      read: read(lba, blocks),
      write: write(lba, after),
      both: xdWriteRead(lba, after),
      nothing: { cdb: testUnitReadyCdb() },
      failingRead: read(profile.units[0].blocks, blocks),
      failingWrite: write(profile.units[0].blocks, after),
    };
    const kind = pick(readOnly ? READING : [...READING, ...WRITING]);
    const { promise, resolve } = deferred();
    const record = { kind, unit, lba, blocks, before, after, settled: [] };
    record.command = new Command(({ dataIn }) => resolve(record.settled.push(dataIn.slice())));
    Object.assign(record.command, kinds[kind], {
      lun: lunToBytes(lun),
      priority: below(16),
      taskAttribute:
        random() < 0.9 ? TaskAttribute.simple : pick([TaskAttribute.ordered, TaskAttribute.headOfQueue]),
      timeoutMs: random() < 0.9 ? 30_000 : 200,
      retry: random() < 0.8,
    });
    records.push(record);
    pending.push(promise);
    drive.commands.submit(record.command);
  }

  function manage() {
    const lun = below(LUNS);
    const name = random() < 0.5 ? 'abort-task' : pick(Object.keys(TASK_FUNCTIONS));
    const tag =
      TASK_FUNCTIONS[name].scope === 'task'
        ? (pick(port.target.units[lun].tags) ?? 1 + below(32))
        : undefined;
    const unlessUnplugged = (error) => expect(error.problem?.code).toBe('disconnected');
    pending.push(drive.manage({ function: name, lun, tag }).catch(unlessUnplugged));
  }

  const unplugAt = random() < 0.25 ? below(STEPS) : -1;
  for (let step = 0; step < STEPS; step++) {
    if (step === unplugAt) port.unplug();
    const roll = random();
    if (roll < 0.02) for (let count = 0; count < 35; count++) submit();
    else if (roll < 0.55) submit();
    else if (roll < 0.65) manage();
    else if (roll < 0.66 && resetsItself) port.target.reset(Conditions.busReset);
    else await clock.advance(pick([0.05, 0.5, 5, 300]) * random());
  }
  await clock.run(Promise.all(pending));
  // Long enough for any deadline or stray transfer to settle a command a second time.
  await clock.advance(60_000);
  return { rig, records, unplugged: unplugAt >= 0 };
}

function deferred() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

/** What is wrong with one command's result, if anything. */
function fault({ kind, command, unit, lba, blocks, before, after, settled }) {
  if (settled.length !== 1) return `settled ${settled.length} times`;
  if (!same(settled[0], command.dataIn)) return 'its buffer changed after it settled';
  const good = isGood(command);
  const writes = kind === 'write' || kind === 'both';
  const allowed = !writes ? [before] : good ? [after] : [before, after];
  if (!allowed.some((data) => same(data, stored(unit, lba, blocks)))) return 'wrong data on the medium';
  if (!good) return undefined;
  if (kind.startsWith('failing')) return 'GOOD for a command that failed';
  if (command.received !== command.dataIn.length || command.sent !== command.dataOut.length)
    return 'GOOD with data missing';
  const expected = { read: before, both: xor(before, after) }[kind];
  return expected && !same(expected, command.dataIn) ? 'GOOD with wrong data' : undefined;
}

describe.each(FLOWS)('random histories with $flow', ({ profile }) => {
  it.each([true, false])(
    'settle every command once, never overlap a tag and never misdeliver data (cancel: %s)',
    async (cancel) => {
      const endings = new Set();
      const faults = [];
      for (const seed of [...Array.from({ length: SEEDS }, (_, index) => index + 1), ...RARE_SEEDS]) {
        const note = (text) => faults.push(`seed ${seed}: ${text}`);
        const { rig, records, unplugged } = await runHistory(profile, cancel, seed).catch((cause) => {
          throw new Error(`seed ${seed} did not finish`, { cause });
        });
        for (const record of records) {
          const found = fault(record);
          if (found) note(`${record.kind} at block ${record.lba}: ${found}`);
          endings.add(record.command.failure ?? record.command.status);
        }
        for (const tag of rig.port.target.overlappedTags) note(`tag ${tag} was live twice`);
        const losses = rig.events.filter(({ type }) => type === 'drive-lost').length;
        if (losses !== Number(unplugged)) note(`the drive was lost ${losses} times`);
        // Takes the unit attention of the last reset.
        await rig.run({ cdb: testUnitReadyCdb() });
        if (!unplugged && !isGood(await rig.run(read(0)))) note('the drive is unusable afterwards');
        await rig.clock.run(rig.drive.close());
      }
      expect(faults).toEqual([]);
      // Histories that never reached the hard cases would prove nothing.
      expect([...endings]).toEqual(
        expect.arrayContaining([
          Status.good,
          Status.checkCondition,
          Status.taskSetFull,
          'aborted',
          'timeout',
          'reset',
          'disconnected',
        ]),
      );
    },
    SEEDS * 1000,
  );
});
