import { planOfJobs } from '../../bench/describe.ts';
import {
  type BenchJob,
  BenchJobSchema,
  type BenchPlan,
  BenchPlanSchema,
  planWrites,
} from '../../bench/job.ts';
import type { BenchResult, BenchRun } from '../../bench/results.ts';
import { type BenchTarget, runPlan } from '../../bench/run.ts';
import { geometriesOf } from '../../bench/span.ts';
import type { Lun } from '../../scsi/lun.ts';
import { DriveError } from '../../usb/errors.ts';
import type { Drive } from '../drive.ts';
import type { UnitReport } from '../report.ts';
import { readableUnit } from './inspected.ts';
import { method } from './method.ts';
import { maxTransferBytes } from './transfer-limit.ts';

const RECORDING =
  'Transfers were being recorded for the timeline, which costs time. Stop that for full speed.';

function targetOf(drive: Drive, units: UnitReport[]): BenchTarget {
  const { drive: listing, usb, transport: original } = drive.connection;
  const { vendorId, productId, serial, speed } = usb;
  return {
    drive: { name: listing.name, vendorId, productId, serial, speed },
    simulated: drive.simulated,
    allocate: (length) => drive.allocate(length),
    freeAllocated: () => drive.freeAllocated(),
    hindrances: () => (drive.tracer.recording ? [RECORDING] : []),
    unit(lun) {
      const geometry = geometriesOf(units, drive.simulated)(lun);
      const unit = units.find((candidate) => candidate.lun === lun);
      return { ...geometry, maxTransferBytes: maxTransferBytes(drive, unit) };
    },
    async use(wanted) {
      const protocol = wanted ?? original.protocol;
      if (protocol !== drive.claim.transport.protocol) {
        // Bulk-Only that nobody asked for must go on saying why UAS is not in use.
        const fellBack = protocol === 'bot' && original.limitedBy !== null && original.limitedBy !== 'user';
        await drive.switchTransport(fellBack ? undefined : protocol);
      }
      return { commands: drive.commands, protocol: drive.claim.transport.protocol };
    },
  };
}

function benchPlan(drive: Drive, plan: BenchPlan): Promise<BenchRun> {
  return drive.run(async (signal) => {
    if (planWrites(plan) && !drive.commands.writesAllowed) {
      throw new DriveError('write-locked', 'This benchmark writes, and the write lock is closed.');
    }
    const luns = new Set<Lun>(plan.steps.flatMap(({ jobs }) => jobs.map(({ lun }) => lun)));
    const units: UnitReport[] = [];
    for (const lun of luns) units.push((await readableUnit(drive, lun, signal)).unit);
    return runPlan(plan, targetOf(drive, units), { ...drive.options, signal });
  });
}

export const BENCH_METHODS = {
  benchPlan: method(BenchPlanSchema, benchPlan),

  /** One job by itself. */
  bench: method(BenchJobSchema, async (drive, job): Promise<BenchResult & { job: BenchJob }> => {
    const [result] = (await benchPlan(drive, planOfJobs([job]))).steps as [BenchResult];
    return { ...result, job };
  }),
};
