import { formatBytes, formatDuration, formatSize, plural } from '../wire/units.ts';
import { type BadRange, rangeText } from './ranges.ts';
import { mapOf, scanPace, slowLimitMs, usualReadMs } from './scan-map.ts';
import { CAPACITY_STEPS, type CapacityProgress, type CapacityResult, type ScanResult } from './types.ts';
import { MOST_SEARCH_STEPS } from './wrap-around.ts';

const RANGES_NAMED = 20;

export type Fact = [label: string, value: string];

const present = (rows: [string, string | null | false][]) => rows.filter((row): row is Fact => !!row[1]);

/** Times of minutes and hours, no finer than they can be foretold. */
function formatLongTime(ms: number): string {
  const minutes = Math.round(ms / 60_000);
  if (ms < 90_000) return ms < 1000 ? formatDuration(ms) : `${Math.round(ms / 1000)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function formatPercent(share: number): string {
  return `${Math.floor(1000 * share) / 10}%`;
}

function rangesText(ranges: BadRange[]): string {
  const named = ranges.slice(0, RANGES_NAMED).map(rangeText).join(', ');
  return ranges.length > RANGES_NAMED ? `${named} and more` : named;
}

function slowRegionCount(scan: ScanResult): number {
  return mapOf(scan).filter(({ state }) => state === 'slow').length;
}

export function scanSummary(scan: ScanResult): string {
  const { done, bytesInAll } = scanPace(scan);
  const slow = slowRegionCount(scan);
  const found = [
    scan.badBlocks > 0 ? plural(scan.badBlocks, 'unreadable block') : 'No unreadable block',
    ...(slow > 0 ? [plural(slow, 'slow region')] : []),
  ].join(scan.badBlocks > 0 ? ' and ' : ', but ');
  const part = scan.ending === 'complete' ? '' : `the first ${formatPercent(done)} of `;
  const isWhole = scan.from === '0' && scan.to === scan.blocks;
  return `${found} in ${part}${formatBytes(bytesInAll)}${isWhole ? '' : ` from block ${scan.from}`}.`;
}

/** "12.5%, 180 MB/s, 1 h 20 min left" */
export function scanProgressText(scan: ScanResult): string {
  const { done, bytesPerSecond, msLeft } = scanPace(scan);
  const left = msLeft === null ? '' : `, ${formatLongTime(Math.max(1000, msLeft))} left`;
  return `${formatPercent(done)}, ${formatBytes(bytesPerSecond)}/s${left}`;
}

export function scanFacts(scan: ScanResult): Fact[] {
  const { bytesRead, bytesPerSecond } = scanPace(scan);
  const usualMs = usualReadMs(scan);
  const worstMs = Math.max(0, ...scan.regions.map((region) => region.worstMs));
  const slow = slowRegionCount(scan);
  return present([
    ['Range', `blocks ${scan.from} to ${Number(scan.to) - 1}, of ${scan.blockSize} bytes`],
    [
      'Read',
      `${formatBytes(bytesRead)} in ${formatLongTime(scan.elapsedMs)}, ${formatBytes(bytesPerSecond)}/s`,
    ],
    ['Read time', usualMs > 0 && `usually ${formatDuration(usualMs)}, at worst ${formatDuration(worstMs)}`],
    ['Slow regions', slow > 0 && `${slow} with a read of over ${formatDuration(slowLimitMs(scan))}`],
    ['Unreadable blocks', rangesText(scan.badRanges)],
    ['First error', scan.firstError],
    ['Read on a later try', scan.flakyReads > 0 && plural(scan.flakyReads, 'failed read')],
    ['Resumes at', (scan.ending === 'stopped' || scan.ending === 'failed') && `block ${scan.next}`],
  ]);
}

const sizeOf = (blocks: string | null, { blockSize }: CapacityResult) =>
  formatBytes(Number(blocks) * blockSize);

export function capacityProgressText({ round, step, done }: CapacityProgress): string {
  return `Round ${round}: ${CAPACITY_STEPS[step]}, ${Math.floor(100 * done)}%`;
}

export function capacitySummary(result: CapacityResult): string {
  const [reported, usable] = [sizeOf(result.blocks, result), sizeOf(result.usableBlocks, result)];
  switch (result.verdict) {
    case 'passed':
      return `No sign of a fake: every sample of the reported ${reported} kept what was written to it.`;
    case 'damaged':
      return `Faulty: the reported ${reported} seem to be there, but some blocks lost what was written to them.`;
    case 'fake':
      return result.usableBlocks === '0'
        ? `Fake or dead: it reports ${reported} and keeps nothing that is written to it.`
        : `Fake: it reports ${reported} and holds ${usable}. What is written beyond that ${
            result.wrapsAt === null ? 'is lost' : 'overwrites earlier data'
          }.`;
    case null:
      return `The check ${result.ending === 'stopped' ? 'was stopped' : 'failed'}, and has no verdict. ${
        result.restored ? 'The drive holds what it held before.' : 'The original blocks are not back yet.'
      }`;
  }
}

export function capacityCaveats(result: CapacityResult): string[] {
  const { verdict, cacheBytes, blocks, blockSize } = result;
  if (verdict === null || result.usableBlocks === '0') return [];
  if (verdict === 'fake') {
    return [
      'The size comes from samples, so it is only the most that the drive can hold. Files on it may already be damaged: copy them off and check them.',
    ];
  }
  const reach = MOST_SEARCH_STEPS * cacheBytes;
  return [
    'Only samples were written. A drive that takes writes at any address until its flash is full also passes; only filling the whole drive, as f3write and H2testw do, rules that out.',
    `A cache larger than ${formatSize(cacheBytes)} could have answered in place of the flash.`,
    ...(reach < Number(blocks) * blockSize
      ? [`Beyond ${formatBytes(reach)}, a wrap-around was looked for only at powers of two.`]
      : []),
    'It says nothing of the blocks between the samples, or of how long the drive keeps data.',
  ];
}

export function capacityFacts(result: CapacityResult): Fact[] {
  const size = (blocks: string | null) => blocks !== null && `${sizeOf(blocks, result)}, ${blocks} blocks`;
  return present([
    ['Reported size', size(result.blocks)],
    ['Usable size', result.usableBlocks !== result.blocks && size(result.usableBlocks)],
    ['Addresses repeat after', size(result.wrapsAt)],
    ['Faulty blocks', rangesText(result.badRanges)],
    ['Marks written', formatBytes(result.markedBytes)],
    ['Time', formatLongTime(result.elapsedMs)],
    [
      'Original blocks',
      result.markedBytes > 0 && (result.restored ? 'put back and read again' : 'kept in the journal'),
    ],
  ]);
}
