import { decodeCapacity10, decodeCapacity16, isBelievable, reportedBytes } from '../../scsi/capacity.ts';
import { formatBytes } from '../../wire/units.ts';
import { pageBytes } from '../unit-report.ts';
import type { UnitCheck } from './check.ts';

const wrongCapacity: UnitCheck = (unit) => {
  const bytes = reportedBytes(unit);
  const { blocks, blockSize, lastBlockFault, benchBlocked } = unit;
  if (bytes === null) return null;
  if (!isBelievable(bytes) || (lastBlockFault && benchBlocked)) {
    return {
      id: 'capacity-implausible',
      severity: 'error',
      title: 'The reported capacity cannot be right',
      evidence:
        `${blocks} blocks of ${blockSize} bytes make ${formatBytes(bytes)}. ${lastBlockFault ?? ''}`.trim(),
      advice:
        'Switch the enclosure off and on again. Do not partition or format the drive while it reports this.',
    };
  }
  if (!lastBlockFault) return null;
  return {
    id: 'last-block-unreadable',
    severity: 'warning',
    title: 'The last block cannot be read',
    evidence: lastBlockFault,
    advice:
      'A GPT keeps its backup there. Leave the end of the drive unused, and scan the rest before you trust it.',
  };
};

const capacitiesDisagree: UnitCheck = (unit) => {
  const short = pageBytes(unit, 'capacity-10');
  const long = pageBytes(unit, 'capacity-16');
  const blocks = short && decodeCapacity10(short).capacity?.blocks;
  const fullBlocks = long && decodeCapacity16(long).capacity?.blocks;
  if (!blocks || !fullBlocks || blocks === fullBlocks) return null;
  return {
    id: 'capacity-mismatch',
    severity: 'warning',
    title: 'The unit reports two capacities',
    evidence: `READ CAPACITY(10) gives ${blocks} blocks, and READ CAPACITY(16) gives ${fullBlocks}.`,
    advice: `${unit.blocks} blocks are used here. Do not partition the drive on a system that shows another size.`,
  };
};

export const CAPACITY_CHECKS = [wrongCapacity, capacitiesDisagree];
