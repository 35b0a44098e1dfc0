import type { Blocks } from './blocks.ts';

const PROBES_PER_SPREAD = 288;
const PROBE_BYTES = 4096;
/** Probes spare the partition table and the boot code behind it. */
export const SPARED_BYTES = 2 ** 20;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface Span {
  lba: number;
  count: number;
}

/** Blocks in a row that all kept their marks, or all lost them. */
export interface Sample extends Span {
  kept: boolean;
}

/** The blocks that one round marks, in the order of writing. Each span fits one command. */
export interface Plan {
  /** Small spots all over the unit. */
  probes: Span[];
  /** The last blocks of the size under test, without a gap. A wrap-around shows them at a lower address. */
  window: Span[];
  windowStart: number;
  windowBlocks: number;
  /** As many blocks again, just below. They push the others out of a cache, and are not judged. */
  filler: Span[];
}

function cut(lba: number, count: number, most: number): Span[] {
  return Array.from({ length: Math.ceil(count / most) }, (_, index) => ({
    lba: lba + index * most,
    count: Math.min(most, count - index * most),
  }));
}

/** Tests the first `size` blocks, with a closer look at those from `focus` on. */
export function planRound(
  { unit, perTransfer }: Blocks,
  size: number,
  focus: number,
  cacheBytes: number,
): Plan {
  const windowBlocks = Math.min(Math.ceil(cacheBytes / unit.blockSize), Math.floor(size / 2));
  const windowStart = size - windowBlocks;
  const fillerStart = windowStart - windowBlocks;
  const count = Math.ceil(PROBE_BYTES / unit.blockSize);
  const lowest = Math.ceil(SPARED_BYTES / unit.blockSize);

  // One probe to each stretch, at uneven places, so that no regular pattern of good blocks can hold them all.
  const spread = (from: number) =>
    Array.from({ length: from < fillerStart ? PROBES_PER_SPREAD : 0 }, (_, index) => {
      const place = (index + ((index * GOLDEN_RATIO) % 1)) / PROBES_PER_SPREAD;
      return Math.floor((from + place * (fillerStart - from)) / count) * count;
    });
  const addresses = new Set([...spread(lowest), ...spread(Math.max(lowest, focus))]);
  return {
    probes: [...addresses]
      .filter((lba) => lba + count <= fillerStart)
      .sort((a, b) => a - b)
      .map((lba) => ({ lba, count })),
    window: cut(windowStart, windowBlocks, perTransfer),
    windowStart,
    windowBlocks,
    filler: cut(fillerStart, windowBlocks, perTransfer),
  };
}
