import { describeSize } from '../../health/describe.ts';
import type { Concern, DriveIdentity } from '../../health/health.ts';
import { Capacity16, reportedBytes } from '../../scsi/capacity.ts';
import { Provisioning } from '../../scsi/pages/vpd-block.ts';
import { formatBytes } from '../../wire/units.ts';
import type { Finding, UnitReport } from '../report.ts';
import { pageBytes } from '../unit-report.ts';
import type { UnitFinding } from './check.ts';

const SEVERITY_OF: Record<Concern['level'], Finding['severity']> = {
  failing: 'error',
  caution: 'warning',
  note: 'info',
};

/** Enclosures keep up to about this share of a drive for their own use. */
const RESERVED_SHARE = 1000n;

function capacitiesDisagree(unit: UnitReport, drive: DriveIdentity): UnitFinding[] {
  const [shown, own] = [reportedBytes(unit), reportedBytes(drive)];
  if (shown === null || own === null) return [];
  const lost = own - shown;
  if (lost >= 0n && lost < (unit.blockSize ?? 0)) return [];
  const evidence = `The bridge reports ${describeSize(unit)}, and the drive ${describeSize(drive)}.`;
  if (lost > 0n && lost < own / RESERVED_SHARE) {
    const title = `The bridge keeps the last ${formatBytes(lost)} of the drive to itself`;
    const advice = 'In another enclosure the drive will seem larger, and its backup GPT out of place.';
    return [{ id: 'capacity-reserved', severity: 'info', title, evidence, advice }];
  }
  const wrong = unit.benchBlocked !== null;
  return [
    {
      id: 'capacity-differs-from-drive',
      severity: wrong ? 'error' : 'warning',
      title: 'The bridge and the drive disagree on the capacity',
      evidence,
      advice: `${wrong ? 'The bridge is wrong' : 'Unless the enclosure joins or splits drives, the bridge is wrong'}: switch it off and on again, and write nothing through it while this lasts.`,
    },
  ];
}

function sectorsTranslated({ blockSize }: UnitReport, drive: DriveIdentity): UnitFinding[] {
  if (!blockSize || !drive.blockSize || blockSize === drive.blockSize) return [];
  return [
    {
      id: 'sector-size-translated',
      severity: 'warning',
      title: 'The bridge changes the sector size',
      evidence: `The drive has sectors of ${drive.blockSize} bytes, and the bridge shows blocks of ${blockSize}.`,
      advice:
        'Partitions made through this bridge will not be found through another, and the reverse. If the drive looks empty, do not format it: put it back where it was written.',
    },
  ];
}

/** A bridge that offers UNMAP in one place and denies it in another has a finding of its own. */
function trimHidden(unit: UnitReport, drive: DriveIdentity): UnitFinding[] {
  const [capacity, provisioning] = [pageBytes(unit, 'capacity-16'), pageBytes(unit, 'vpd-b2')];
  if (!drive.trim || !capacity || Capacity16.decode(capacity).provisioning) return [];
  if (provisioning && Provisioning.decode(provisioning).unmap) return [];
  return [
    {
      id: 'trim-hidden',
      severity: 'info',
      title: 'The drive can trim, but the bridge does not offer it',
      evidence: 'The drive says that it supports TRIM, while READ CAPACITY(16) has LBPME clear.',
      advice:
        'Writing may slow down as the drive fills. Newer firmware for the enclosure, or another enclosure, may pass TRIM on.',
    },
  ];
}

/** Where the bridge tells another story than the drive behind it. */
function disagreements(unit: UnitReport): UnitFinding[] {
  const drive = unit.health?.drive;
  return drive
    ? [capacitiesDisagree, sectorsTranslated, trimHidden].flatMap((check) => check(unit, drive))
    : [];
}

export function concernFinding({ level, ...concern }: Concern): UnitFinding {
  return { ...concern, severity: SEVERITY_OF[level] };
}

export function healthFindings(unit: UnitReport): UnitFinding[] {
  return [...(unit.health?.concerns ?? []).map(concernFinding), ...disagreements(unit)];
}
