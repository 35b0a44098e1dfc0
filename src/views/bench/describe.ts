import type { BenchJob } from '../../../worker/bench/types.ts';
import { formatSize } from '../../../worker/wire/units.ts';

export const PATTERNS: Record<BenchJob['rw'], string> = { randread: 'Random', read: 'Sequential' };

export function describeJob({ rw, bs, iodepth, lun }: BenchJob): string {
  return `${PATTERNS[rw]} ${formatSize(bs)} reads at depth ${iodepth}, LUN ${lun}`;
}
