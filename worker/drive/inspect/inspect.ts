import { reportLunsCdb } from '../../scsi/cdb.ts';
import { decodeLunList, type Lun } from '../../scsi/lun.ts';
import type { Decoded } from '../../wire/layout.ts';
import { findingsOf } from '../findings/findings.ts';
import { noLunList, tooManyLuns } from '../findings/lun-list.ts';
import { type Connection, type Finding, type Report, REPORT_FORMAT, type UnitReport } from '../report.ts';
import { unprobedUnit } from '../unit-report.ts';
import { probeUnit, probeUnitFurther } from './probe-unit.ts';
import { Interrupted, type ProbeContext, Prober } from './prober.ts';
import { summarize } from './summary.ts';

export const MAX_UNITS = 64;
/** Whole packets at every speed, since some bridges overrun a short allocation; room for more than MAX_UNITS. */
const LUN_LIST_LENGTH = 1024;

interface LunList {
  luns: Lun[];
  decoded: Decoded | null;
  findings: Finding[];
}

async function listLuns(context: ProbeContext): Promise<LunList> {
  const outcome = await new Prober(context, 0).ask(reportLunsCdb(LUN_LIST_LENGTH), LUN_LIST_LENGTH);
  if (outcome.kind !== 'good') {
    return { luns: [0], decoded: null, findings: [noLunList(`REPORT LUNS failed: ${outcome.message}`)] };
  }
  const { luns, decoded } = decodeLunList(outcome.data);
  if (luns.length === 0) return { luns: [0], decoded, findings: [noLunList('REPORT LUNS lists no unit.')] };
  return {
    luns: luns.slice(0, MAX_UNITS),
    decoded,
    findings: luns.length > MAX_UNITS ? [tooManyLuns(MAX_UNITS)] : [],
  };
}

/** Returns why `work` was interrupted; null when it ran to its end. */
async function untilInterrupted(work: () => Promise<void>): Promise<string | null> {
  try {
    await work();
    return null;
  } catch (error) {
    if (error instanceof Interrupted) return error.message;
    throw error;
  }
}

/** Draws the summary and the findings again, after a unit of `report` has changed. */
export function concluded(report: Report): Report {
  return { ...report, summary: summarize(report), findings: findingsOf(report) };
}

/** Asks a drive what it is, one command at a time. Resolves with what it has when it is stopped or loses the drive. */
export async function inspect(
  context: ProbeContext,
  { drive, usb, transport }: Connection,
  luns: Lun[] | null,
): Promise<Report> {
  const units: UnitReport[] = [];
  let list: LunList = { luns: luns ?? [], decoded: null, findings: [] };
  const incomplete = await untilInterrupted(async () => {
    if (!luns) list = await listLuns(context);
    for (const lun of list.luns) {
      const unit = unprobedUnit(lun);
      units.push(unit);
      await probeUnit(new Prober(context, lun), unit);
    }
  });
  return concluded({
    format: REPORT_FORMAT,
    createdAt: new Date().toISOString(),
    name: drive.name,
    route: drive.route,
    simulated: drive.route === 'simulated',
    summary: '',
    incomplete,
    usb,
    transport,
    lunList: list.decoded,
    units,
    findings: list.findings,
  });
}

/** `report` with all that one unit will tell. A stop or the loss of the drive keeps what was read until then. */
export async function inspectFurther(
  context: ProbeContext,
  report: Report,
  known: UnitReport,
): Promise<Report> {
  const unit = { ...known, pages: [...known.pages] };
  await untilInterrupted(() =>
    probeUnitFurther(new Prober({ ...context, cautious: false, thorough: true }, unit.lun), unit),
  );
  return concluded({ ...report, units: report.units.map((other) => (other === known ? unit : other)) });
}
