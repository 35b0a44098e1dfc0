import { ResponseCode } from '../scsi/task-management.ts';
import type { Behaviour } from '../sim/plan.ts';
import { PROFILES } from '../sim/profiles.ts';
import { requestOf } from '../trace/task.ts';
import { formatDuration } from '../wire/units.ts';
import type { DemoResult } from './catalogue.ts';
import { KIB, perform, variant } from './stage.ts';
import { endOf, narrate } from './take.ts';

const DEADLINE_MS = 2000;

export async function taskSetFull(): Promise<DemoResult> {
  const take = await perform(
    'A hard disk with room for four',
    variant(PROFILES.hdd, { taskSetSize: 4 }),
    (stage) => stage.readAll([10, 60, 25, 80, 40, 90], 16 * KIB),
  );
  const refused = take.tasks.filter(({ outcome }) => outcome === 'refused');
  // prettier-ignore
  return narrate([take], [
    [requestOf(take.task(5)), 'The host sends six reads. Nothing in UAS tells it how many commands a logical unit can hold.'],
    [endOf(take.task(4)), 'This one holds four. It answers the fifth at once with the status TASK SET FULL: not an error, only "not now".'],
    [endOf(take.task(5)), 'The sixth is turned away too. Neither was carried out, so neither has overtaken anything. The host keeps both, and lowers its depth to four.'],
    [endOf(take.finisher(0)), `Tag ${take.finisher(0).tag} completes, which makes room for one.`],
    [requestOf(take.task(6)), `The host sends one of the refused reads again, under the lowest free tag, ${take.task(6).tag}.`],
    [requestOf(take.task(7)), 'The next completion lets the other one in. One out, one in: the drive stays full, and refuses nothing more.'],
    [take.last, `All ${take.completed.length} reads are done, and their caller never heard of the ${refused.length} refusals. After a run of good answers the host will try a greater depth.`],
  ]);
}

export async function hungCommand(): Promise<DemoResult> {
  let commands = 0;
  const hangsOnSecond: Behaviour = () => (++commands === 2 ? { hang: true } : undefined);
  const take = await perform(
    'A hard disk with faulty firmware',
    variant(PROFILES.hdd, { behaviours: [hangsOnSecond] }),
    async (stage) => {
      await stage.readAll([10, 60, 25], 16 * KIB, { timeoutMs: DEADLINE_MS });
      await stage.readAll([60], 16 * KIB);
    },
    { refuse: (name) => (name === 'abort-task' ? ResponseCode.failed : undefined) },
  );
  const [abort, reset, attention, retry] = [take.task(3), take.task(4), take.task(5), take.task(6)];
  // prettier-ignore
  return narrate([take], [
    [requestOf(take.task(2)), `Three reads go out, each with a deadline of ${formatDuration(DEADLINE_MS)}. The drive’s firmware will lose track of tag 2.`],
    [endOf(take.finisher(1)), 'Tags 1 and 3 complete. Unlike Bulk-Only, UAS keeps working around a stuck command.'],
    [requestOf(abort), `After ${formatDuration(requestOf(abort).at)} tag 2 is overdue. The host cannot just reuse the tag, which the drive still holds, so it sends ABORT TASK under a tag of its own.`],
    [endOf(abort), 'The RESPONSE IU says that the function failed. Tag 2 is still in the drive.'],
    [requestOf(reset), 'The next rung is LOGICAL UNIT RESET, which ends every command on the unit.'],
    [endOf(reset), 'That works: tag 2 is gone, without a status of its own, and its caller is told of the time-out. The rung after this would have been the USB interface.'],
    [endOf(attention), 'The caller tries the read again. The unit first reports its reset, once, as a UNIT ATTENTION.'],
    [requestOf(retry), 'The host expects that, and repeats the command by itself.'],
    [take.last, 'The read completes. The drive is back in use, and was never disconnected.'],
  ]);
}
