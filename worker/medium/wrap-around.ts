import type { Blocks } from './blocks.ts';
import type { Marks } from './marks.ts';
import { type Plan, type Sample, SPARED_BYTES } from './round-plan.ts';

/** With the usual window, this many reads find every period up to 1 TiB. */
export const MOST_SEARCH_STEPS = 32_768;

interface Evidence {
  blocks: Blocks;
  marks: Marks;
  plan: Plan;
  samples: Sample[];
  /** Marks that came back from an address other than their own. */
  strays: { lba: number; writtenTo: number }[];
}

function gcd(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/**
 * If addresses repeat, the window has an image one period below itself. Steps of the window's length cannot
 * miss it, whatever the period; beyond their reach only powers of two are tried, which is how most fakes wrap.
 */
function searchAddresses({ windowStart, windowBlocks }: Plan): number[] {
  const steps = Math.min(MOST_SEARCH_STEPS, Math.ceil(windowStart / windowBlocks));
  const addresses = Array.from({ length: steps }, (_, step) =>
    Math.max(0, windowStart - (step + 1) * windowBlocks),
  );
  const last = windowStart + windowBlocks - 1;
  for (let period = 1; period <= last; period *= 2) {
    if (period > steps * windowBlocks) addresses.push(last - period);
  }
  return addresses;
}

/** The distance at which the unit's addresses repeat, or a multiple of it; null if they do not. Only reads. */
export async function findPeriod(
  { blocks, marks, plan, samples, strays }: Evidence,
  onProgress: (done: number) => void,
): Promise<number | null> {
  const markAt = async (lba: number) => marks.addressOf(await blocks.read(lba, 1));
  const leastPeriod = SPARED_BYTES / blocks.unit.blockSize;

  // A fake that answers from a stale buffer gives strays too, but has no image of them among its first blocks.
  const [stray] = strays;
  const common = strays.reduce((period, { lba, writtenTo }) => gcd(period, Math.abs(lba - writtenTo)), 0);
  if (stray && common >= leastPeriod) {
    const image = await markAt(stray.lba % common);
    if (image !== null && image % common === stray.lba % common) return common;
  }

  const kept = samples.filter(({ lba, count, kept }) => kept && lba + count > plan.windowStart);
  const addresses = kept.length > 0 ? searchAddresses(plan) : [];
  for (const [index, lba] of addresses.entries()) {
    onProgress(index / addresses.length);
    const writtenTo = await markAt(lba);
    if (writtenTo === null || writtenTo - lba < leastPeriod) continue;
    const isImage = kept.some((sample) => writtenTo >= sample.lba && writtenTo < sample.lba + sample.count);
    // A stale buffer would show the same mark elsewhere too; an image has the next mark beside it.
    const beside = writtenTo + 1 < plan.windowStart + plan.windowBlocks ? 1 : -1;
    if (isImage && (lba + beside < 0 || (await markAt(lba + beside)) === writtenTo + beside)) {
      return writtenTo - lba;
    }
  }
  return null;
}
