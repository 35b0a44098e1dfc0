import { Conditions } from '../conditions.ts';
import { SparseMedium } from '../medium.ts';

type Range = readonly [first: bigint, last: bigint];

const SLOWDOWN = 400;

/** A medium with blocks that cannot be reached, and stretches where it needs many tries. */
export function wornMedium(
  blocks: bigint,
  blockSize: number,
  bad: Range[],
  slow: Range[] = [],
): SparseMedium {
  const medium = new SparseMedium(blocks, blockSize);
  medium.faultIn = (lba, count) =>
    bad.some(([first, last]) => lba <= last && lba + BigInt(count) > first)
      ? Conditions.unrecoveredReadError
      : undefined;
  medium.slowdownAt = (lba) => (slow.some(([first, last]) => lba >= first && lba <= last) ? SLOWDOWN : 1);
  return medium;
}
