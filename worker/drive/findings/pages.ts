import { describeAsc } from '../../scsi/asc.ts';
import { Capacity16 } from '../../scsi/capacity.ts';
import { logParameters } from '../../scsi/log.ts';
import { BlockLimits, Provisioning } from '../../scsi/pages/vpd-block.ts';
import { NO_BYTES } from '../../wire/bytes.ts';
import type { UnitReport } from '../report.ts';
import { pageBytes } from '../unit-report.ts';
import type { UnitCheck } from './check.ts';

const LONGEST_SHORT_TRANSFER = 0xffff;
const FAILURE_PREDICTED = 0x5d;
const NO_TEMPERATURE = 0xff;

const logValue = (unit: UnitReport, id: string, parameter: number) =>
  logParameters(pageBytes(unit, id) ?? NO_BYTES).find(({ code }) => code === parameter)?.value ?? NO_BYTES;

const meaninglessOptimalLength: UnitCheck = (unit) => {
  const limits = pageBytes(unit, 'vpd-b0');
  if (!limits || !unit.blockSize || BlockLimits.decode(limits).optimalTransfer !== LONGEST_SHORT_TRANSFER)
    return null;
  return {
    id: 'optimal-length-meaningless',
    severity: 'info',
    title: 'The optimal transfer length means nothing',
    evidence: `VPD page B0h gives 65535 blocks (${LONGEST_SHORT_TRANSFER * unit.blockSize} bytes), the largest number that a short CDB holds.`,
    advice: 'Do not size or align anything by it. Align partitions to 1 MiB.',
  };
};

const hiddenUnmap: UnitCheck = (unit) => {
  const provisioning = pageBytes(unit, 'vpd-b2');
  const capacity = pageBytes(unit, 'capacity-16');
  if (!provisioning || !capacity) return null;
  if (!Provisioning.decode(provisioning).unmap || Capacity16.decode(capacity).provisioning) return null;
  return {
    id: 'unmap-not-advertised',
    severity: 'info',
    title: 'TRIM seems to be there, but is not advertised',
    evidence: 'VPD page B2h has LBPU set, while READ CAPACITY(16) has LBPME clear.',
    advice:
      'Linux will not trim it unless provisioning_mode is set to unmap. uascope has not tried an UNMAP.',
  };
};

const writeProtected: UnitCheck = (unit) =>
  !unit.writeProtected
    ? null
    : {
        id: 'write-protected',
        severity: 'info',
        title: 'The unit is write-protected',
        evidence: 'The mode parameter header has WP set.',
        advice:
          'Look for a lock switch. Flash without one locks itself when it wears out: copy the data off.',
      };

/** The log pages speak where SMART does not get through the bridge. */
const isJudged = ({ health }: UnitReport) => health !== null && health.verdict !== 'unavailable';

const failurePredicted: UnitCheck = (unit) => {
  const [asc, ascq = 0] = logValue(unit, 'log-2f', 0);
  if (asc !== FAILURE_PREDICTED || unit.health?.verdict === 'failing') return null;
  return {
    id: 'failure-predicted',
    severity: 'error',
    title: 'The unit predicts its own failure',
    evidence: `Log page 2Fh says: ${describeAsc(asc, ascq)}.`,
    advice: 'Copy the data off now, and replace the drive.',
  };
};

const overReferenceTemperature: UnitCheck = (unit) => {
  const [now = NO_TEMPERATURE, limit = NO_TEMPERATURE] = [0, 1].map(
    (code) => logValue(unit, 'log-0d', code)[1],
  );
  if (isJudged(unit) || now === NO_TEMPERATURE || limit === 0 || now <= limit) return null;
  return {
    id: 'over-reference-temperature',
    severity: 'warning',
    title: 'The unit is hotter than it is made for',
    evidence: `Log page 0Dh gives ${now} °C, against a reference temperature of ${limit} °C.`,
    advice: 'Let it rest, and give it air.',
  };
};

/** What the VPD, mode and log pages give away. */
export const PAGE_CHECKS = [
  meaninglessOptimalLength,
  hiddenUnmap,
  writeProtected,
  failurePredicted,
  overReferenceTemperature,
];
