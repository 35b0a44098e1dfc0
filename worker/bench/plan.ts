import { DriveError } from '../usb/errors.ts';
import { formatSize, plural } from '../wire/units.ts';
import type { BenchJob } from './types.ts';

const MAX_IO_BYTES = 8 * 2 ** 20;
/** Linux allows user space 16 MiB of USB transfers in all, and counts status reads and its own records too. */
const MAX_BYTES_IN_FLIGHT = 16 * 2 ** 20 - 256 * 1024;
/** Addresses are plain numbers during a run, because every bigint is an allocation. */
const MAX_BLOCKS = 2n ** 53n;

export interface Plan {
  blocksPerIo: number;
  /** How many whole I/Os fit into the unit. */
  slots: number;
  depth: number;
  warnings: string[];
}

/** Fits a job to a unit and its transport, or refuses it. */
export function planJob(job: BenchJob, blocks: bigint, blockSize: number, maxDepth: number): Plan {
  const refuse = (why: string) => new DriveError('usage', `An I/O size of ${formatSize(job.bs)} is ${why}.`);
  if (job.bs > MAX_IO_BYTES) throw refuse(`over the limit of ${formatSize(MAX_IO_BYTES)}`);
  if (job.bs % blockSize !== 0) throw refuse(`not a multiple of the unit's ${blockSize}-byte blocks`);
  const blocksPerIo = job.bs / blockSize;
  if (BigInt(blocksPerIo) > blocks) throw refuse('larger than the unit');

  const warnings: string[] = [];
  const depth = Math.min(job.iodepth, maxDepth, Math.floor(MAX_BYTES_IN_FLIGHT / job.bs));
  if (depth < job.iodepth) {
    const reason =
      depth === maxDepth
        ? `this connection carries at most ${plural(maxDepth, 'command')} at once`
        : 'the data in flight must stay under 16 MiB';
    warnings.push(`The depth was lowered from ${job.iodepth} to ${depth}: ${reason}.`);
  }
  if (blocks > MAX_BLOCKS) warnings.push('Only the first 2^53 blocks of the unit were used.');
  const slots = Number((blocks > MAX_BLOCKS ? MAX_BLOCKS : blocks) / BigInt(blocksPerIo));
  return { blocksPerIo, slots, depth, warnings };
}
