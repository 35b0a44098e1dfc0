import { Disk } from '../../contents/disk.ts';
import { readContents } from '../../contents/read-contents.ts';
import type { Contents } from '../../contents/types.ts';
import { readCdb } from '../../scsi/cdb.ts';
import type { UnitReport } from '../report.ts';
import { hasTestableMedium } from '../unit-report.ts';
import type { Prober } from './prober.ts';

/** Reads the partition table and the start of each partition. null for a unit that cannot be read. */
export async function probeContents(prober: Prober, unit: UnitReport): Promise<Contents | null> {
  const { blocks, blockSize } = unit;
  if (!hasTestableMedium(unit) || !blockSize) return null;
  return readContents(
    new Disk(Number(blocks), blockSize, async (lba, count) => {
      const outcome = await prober.ask(readCdb(BigInt(lba), count), count * blockSize);
      return outcome.kind === 'good'
        ? outcome.data
        : { error: outcome.message, fatal: outcome.kind === 'failure' };
    }),
  );
}
