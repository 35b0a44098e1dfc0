import type { Lun } from '../scsi/lun.ts';
import { DriveError } from '../usb/errors.ts';
import { formatBytes, formatSize } from '../wire/units.ts';
import { type BenchJob, type BenchPlan, type BenchStep, type Extent, LIMITS, writes } from './job.ts';

export interface Geometry {
  blocks: bigint;
  blockSize: number;
  simulated?: boolean;
}

/** One copy of a job, and where on its unit it works. */
export interface Span {
  job: BenchJob;
  blockSize: number;
  firstBlock: number;
  blocksPerIo: number;
  /** How many whole I/Os fit into it. */
  slots: number;
  warnings: string[];
}

/** Addresses are plain numbers during a run, because every bigint is an allocation. */
const MAX_BYTES = Number.MAX_SAFE_INTEGER;

/** A simulated drive keeps in memory all that is written to it. */
export const SIMULATED_WRITE_BYTES = 2 ** 26;

const refuse = (message: string) => new DriveError('usage', message);

function spanOf(asked: BenchJob, copy: number, { blocks, blockSize, simulated }: Geometry): Span {
  const { numjobs, offsetIncrement = 0, ...job } = asked;
  const unit = `LUN ${job.lun}`;
  if (job.bs % blockSize !== 0) {
    throw refuse(
      `An I/O size of ${formatSize(job.bs)} is not a multiple of ${unit}'s ${blockSize}-byte blocks.`,
    );
  }
  if (blockSize % 4 !== 0 && writes(job))
    throw refuse(`${unit}'s ${blockSize}-byte blocks cannot be written.`);
  const warnings: string[] = [];
  const claimed = Number(blocks) * blockSize;
  const capacity = Math.min(claimed, MAX_BYTES - (MAX_BYTES % blockSize));
  if (capacity < claimed) warnings.push(`Only the first ${formatBytes(capacity)} of ${unit} were used.`);
  const bytesOf = (extent: Extent, round: (blocks: number) => number) =>
    typeof extent === 'number' ? extent : round((capacity * extent.percent) / 100 / blockSize) * blockSize;

  const offset = bytesOf(job.offset ?? 0, Math.ceil) + copy * bytesOf(offsetIncrement, Math.ceil);
  if (offset % blockSize !== 0) {
    throw refuse(
      `An offset of ${formatSize(offset)} is not a multiple of ${unit}'s ${blockSize}-byte blocks.`,
    );
  }
  if (offset >= capacity) {
    const whose = numjobs && copy > 0 ? `Copy ${copy + 1} of the job would start` : 'The offset lies';
    throw refuse(`${whose} beyond the end of ${unit}, which holds ${formatBytes(capacity)}.`);
  }
  const room = capacity - offset;
  const size = job.size === undefined ? room : bytesOf(job.size, Math.floor);
  if (size > room) warnings.push(`The span was cut to the ${formatBytes(room)} up to the end of ${unit}.`);
  const writable = simulated && writes(job) ? Math.floor(SIMULATED_WRITE_BYTES / (numjobs ?? 1)) : Infinity;
  if (Math.min(size, room) > writable)
    warnings.push(`Writes to a simulated drive keep within ${formatSize(SIMULATED_WRITE_BYTES)}.`);
  const length = Math.min(size, room, writable);
  const slots = Math.floor(length / job.bs);
  if (slots === 0) {
    throw refuse(`An I/O size of ${formatSize(job.bs)} is larger than the span of ${formatSize(length)}.`);
  }
  return {
    job: { ...job, offset, size: slots * job.bs },
    blockSize,
    firstBlock: offset / blockSize,
    blocksPerIo: job.bs / blockSize,
    slots,
    warnings,
  };
}

/** Fits each copy of each job to its unit, or refuses the step. */
export function spansOf({ jobs }: BenchStep, geometryOf: (lun: Lun) => Geometry): Span[] {
  const count = jobs.reduce((sum, { numjobs = 1 }) => sum + numjobs, 0);
  if (count > LIMITS.jobsAtOnce)
    throw refuse(`At most ${LIMITS.jobsAtOnce} jobs can run at once, not ${count}.`);
  return jobs.flatMap((job) =>
    Array.from({ length: job.numjobs ?? 1 }, (_, copy) => spanOf(job, copy, geometryOf(job.lun))),
  );
}

export function lastBlockOf({ firstBlock, slots, blocksPerIo }: Span): number {
  return firstBlock + slots * blocksPerIo - 1;
}

/** A sentence for each stretch of blocks that a plan may overwrite. Refuses a plan that does not fit. */
export function describeDestruction({ steps }: BenchPlan, geometryOf: (lun: Lun) => Geometry): string[] {
  const written = steps
    .flatMap((step) => spansOf(step, geometryOf))
    .filter(({ job }) => writes(job))
    .map((span) => ({ lun: span.job.lun, first: span.firstBlock, last: lastBlockOf(span) }))
    .sort((a, b) => String(a.lun).localeCompare(String(b.lun), 'en', { numeric: true }) || a.first - b.first);
  const stretches: typeof written = [];
  for (const stretch of written) {
    const before = stretches.at(-1);
    if (before?.lun !== stretch.lun || stretch.first > before.last + 1) stretches.push(stretch);
    else before.last = Math.max(before.last, stretch.last);
  }
  return stretches.map(({ lun, first, last }) => {
    const size = formatBytes((last - first + 1) * geometryOf(lun).blockSize);
    const table = first === 0 ? ', where a partition table would be too' : '';
    return `Blocks ${first} to ${last} of LUN ${lun} (${size}${table})`;
  });
}

/** Looks units up in a report. */
export function geometriesOf(
  units: { lun: Lun; blocks: string | null; blockSize: number | null; benchBlocked: string | null }[],
  simulated: boolean,
): (lun: Lun) => Geometry {
  return (lun) => {
    const unit = units.find((candidate) => candidate.lun === lun);
    if (!unit) {
      const known = units.map((other) => other.lun).join(', ');
      throw new DriveError('not-found', `The drive has no LUN ${lun}. It has: ${known}.`);
    }
    const { blocks, blockSize, benchBlocked } = unit;
    if (benchBlocked || !blocks || !blockSize) {
      throw new DriveError('unsupported', benchBlocked ?? `LUN ${lun} has no blocks.`);
    }
    return { blocks: BigInt(blocks), blockSize, simulated };
  };
}
