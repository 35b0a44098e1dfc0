import type { Clock } from '../time/clock.ts';
import { DriveError, toProblem } from '../usb/errors.ts';
import { formatSize } from '../wire/units.ts';
import type { Blocks } from './blocks.ts';
import { capacityCaveats, capacitySummary } from './describe.ts';
import type { JournalStore } from './journal-store.ts';
import { throttled } from './progress.ts';
import { addBadRange, type BadRange } from './ranges.ts';
import { type RoundContext, type RoundResult, runRound } from './round.ts';
import { planRound, type Sample, SPARED_BYTES } from './round-plan.ts';
import { CACHE_BYTES, type CapacityProgress, type CapacityResult } from './types.ts';

/** Each round narrows the real size some hundredfold, so a drive that needs more keeps changing its mind. */
const MOST_ROUNDS = 16;
/** This many lost probes in a row are missing flash, even if the blocks beyond them work. */
const LOST_IN_A_ROW = 8;
/** A drive that lacks less than this share of its blocks is faulty; nobody fakes so little. */
const FAKE_SHORTFALL = 0.01;
const SMALLEST_UNIT_BYTES = 4 * 2 ** 20;
const SMALLEST_BLOCK_BYTES = 512;

export interface CapacityOptions {
  blocks: Blocks;
  journals: JournalStore;
  cacheBytes?: number | undefined;
  clock: Clock;
  signal: AbortSignal;
  simulated: boolean;
  onProgress: (progress: CapacityProgress) => void;
}

/** The index of the sample where the flash ends: the first of a long or final run of lost ones. */
function findCliff(samples: Sample[]): number {
  return samples.findIndex((_, index) =>
    samples.slice(index, index + LOST_IN_A_ROW).every(({ kept }) => !kept),
  );
}

function damageIn({ samples, changed }: RoundResult): BadRange[] {
  const lost = samples.flatMap(({ lba, count, kept }) =>
    kept ? [] : Array.from({ length: count }, (_, index) => lba + index),
  );
  const ranges: BadRange[] = [];
  for (const lba of Float64Array.from(new Set([...lost, ...changed])).sort()) addBadRange(ranges, lba, 1);
  return ranges;
}

/** Lowers the size under test until a round finds nothing that it lacks. */
async function measure(context: RoundContext, cacheBytes: number, onRound: () => void) {
  const { blocks } = context;
  const { blockSize } = blocks.unit;
  let size = blocks.unit.blocks;
  let focus = 0;
  let wrapsAt: number | null = null;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (size * blockSize <= SPARED_BYTES) return { size: 0, wrapsAt, badRanges: [], cacheBytes };
    onRound();
    const plan = planRound(blocks, size, focus, cacheBytes);
    const result = await runRound(context, plan);
    const cliff = findCliff(result.samples);
    const firstLost = result.samples[cliff];
    if (result.period !== null) {
      size = wrapsAt = result.period;
      focus = 0;
    } else if (firstLost) {
      size = firstLost.lba;
      focus = result.samples[cliff - 1]?.lba ?? 0;
    } else return { size, wrapsAt, badRanges: damageIn(result), cacheBytes: plan.windowBlocks * blockSize };
  }
  throw new DriveError(
    'drive-failed',
    'The drive loses other blocks in every round, so it has no one size.',
    {
      remedy: 'Do not trust it with data.',
    },
  );
}

/** Finds how much of a unit keeps what is written to it. Resolves, whatever the drive does. */
export async function checkCapacity(options: CapacityOptions): Promise<CapacityResult> {
  const { blocks, journals, cacheBytes = CACHE_BYTES.usual, clock, signal, simulated } = options;
  const { unit } = blocks;
  if (unit.blocks * unit.blockSize < SMALLEST_UNIT_BYTES || unit.blockSize < SMALLEST_BLOCK_BYTES) {
    throw new DriveError(
      'unsupported',
      `The check needs a unit of ${formatSize(SMALLEST_UNIT_BYTES)} or more, with blocks of at least ${SMALLEST_BLOCK_BYTES} bytes.`,
    );
  }
  const started = clock.now();
  const result: CapacityResult = {
    lun: unit.lun,
    simulated,
    blocks: String(unit.blocks),
    blockSize: unit.blockSize,
    elapsedMs: 0,
    summary: '',
    problem: null,
    ending: 'complete',
    verdict: null,
    usableBlocks: null,
    wrapsAt: null,
    badRanges: [],
    cacheBytes,
    markedBytes: 0,
    restored: true,
    caveats: [],
  };

  let round = 0;
  const report = throttled(clock, options.onProgress);
  const onStep: RoundContext['onStep'] = (step, done) => report(() => ({ round, step, done }), step);
  try {
    const context = { blocks, journals, signal, onStep, tally: result };
    const { size, wrapsAt, ...found } = await measure(context, cacheBytes, () => round++);
    const isFake = wrapsAt !== null || size < unit.blocks * (1 - FAKE_SHORTFALL);
    const isWhole = size === unit.blocks && found.badRanges.length === 0;
    Object.assign(result, found);
    result.verdict = isFake ? 'fake' : isWhole ? 'passed' : 'damaged';
    result.usableBlocks = String(size);
    result.wrapsAt = wrapsAt === null ? null : String(wrapsAt);
  } catch (error) {
    result.ending = signal.aborted && error === signal.reason ? 'stopped' : 'failed';
    if (result.ending === 'failed') result.problem = toProblem(error);
    if (result.problem && !result.restored) {
      result.problem.remedy ??=
        'Do not use the drive yet. Plug it in again and open it with uascope in the same way, which puts the original blocks back.';
    }
  }
  result.elapsedMs = clock.now() - started;
  return { ...result, summary: capacitySummary(result), caveats: capacityCaveats(result) };
}
