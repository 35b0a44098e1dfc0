import * as v from 'valibot';
import { runShortSelfTest } from '../../health/ata/self-test.ts';
import type { Health, SelfTestStatus } from '../../health/health.ts';
import { isSat } from '../../scsi/ata-pass-through.ts';
import type { Lun } from '../../scsi/lun.ts';
import { DriveError } from '../../usb/errors.ts';
import type { Drive } from '../drive.ts';
import { passageTo, probeHealth } from '../inspect/health.ts';
import { concluded } from '../inspect/inspect.ts';
import { Interrupted, Prober } from '../inspect/prober.ts';
import type { Report, UnitReport } from '../report.ts';
import { completeReport, interruption, probeContext, reviseReport, unitOf } from './inspected.ts';
import { lun, method } from './method.ts';

export interface HealthResult {
  health: Health;
  /** The latest inspection, brought up to date. */
  report: Report;
}

export interface SelfTestResult extends HealthResult {
  status: SelfTestStatus;
}

interface Subject {
  report: Report;
  unit: UnitReport;
}

const UNSTOPPABLE = new AbortController().signal;

function proberFor(drive: Drive, lun: Lun, signal: AbortSignal, thorough = false): Prober {
  return new Prober({ ...probeContext(drive, signal), thorough }, lun);
}

/** Runs an activity on one unit. A unit that cannot be read is no obstacle: its health may say why. */
function onUnit<T>(
  drive: Drive,
  lun: Lun,
  work: (subject: Subject, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return drive.run(async (signal) => {
    try {
      const report = await completeReport(drive, signal);
      return await work({ report, unit: unitOf(report, lun) }, signal);
    } catch (error) {
      throw error instanceof Interrupted ? interruption(error.message, signal) : error;
    }
  });
}

async function refresh(
  drive: Drive,
  { report, unit }: Subject,
  insist: boolean,
  signal: AbortSignal,
): Promise<HealthResult> {
  // A bridge that has been asked before is asked again.
  const thorough = insist || unit.health?.withheld === false;
  const health = await probeHealth(proberFor(drive, unit.lun, signal, thorough), unit);
  if (!health)
    throw new DriveError('unsupported', `LUN ${unit.lun} holds no disk, so it has no health data.`);
  const units = report.units.map((other) => (other === unit ? { ...unit, health } : other));
  return { health, report: await reviseReport(drive, report, concluded({ ...report, units }), signal) };
}

function whyNoSelfTest({ lun, health }: UnitReport): string {
  if (!health) return `LUN ${lun} holds no disk, so it has no self-test.`;
  if (health.drive?.interface === 'nvme') return 'NVMe self-tests cannot be run safely through a USB bridge.';
  return health.verdict === 'unavailable'
    ? `No self-test can be started. ${health.reason}`
    : 'The drive has no self-test.';
}

async function selfTest(drive: Drive, subject: Subject, signal: AbortSignal): Promise<SelfTestResult> {
  const { lun, health: before } = subject.unit;
  if (!before?.selfTests || !isSat(before.method))
    throw new DriveError('unsupported', whyNoSelfTest(subject.unit));
  const { status, seenRunning } = await runShortSelfTest({
    // A stop must still reach the drive, as the command to abort.
    passage: passageTo(proberFor(drive, lun, UNSTOPPABLE)),
    form: before.method,
    wait: (ms) =>
      proberFor(drive, lun, signal)
        .pause(ms)
        .then(
          () => true,
          () => false,
        ),
    onProgress: (percentDone) => drive.options.onEvent({ type: 'self-test-progress', lun, percentDone }),
  });
  const result = await refresh(drive, subject, false, UNSTOPPABLE);
  // An idle drive shows the status of its last test, and `passed` if there was none.
  if (!seenRunning && JSON.stringify(result.health.selfTests) === JSON.stringify(before.selfTests)) {
    throw new DriveError(
      'drive-failed',
      'The bridge accepted the command, but the drive shows no sign of a self-test.',
    );
  }
  return { ...result, status };
}

export const HEALTH_METHODS = {
  /** Reads one unit's health anew. `insist` sends ATA pass-through to a bridge that is otherwise spared it. */
  checkHealth: method(
    v.strictObject({ lun, insist: v.boolean() }),
    (drive, { lun, insist }): Promise<HealthResult> =>
      onUnit(drive, lun, (subject, signal) => refresh(drive, subject, insist, signal)),
  ),
  /** Runs the drive's short self-test, which changes no data, to its end. `stop` aborts it. */
  selfTest: method(v.strictObject({ lun }), (drive, { lun }): Promise<SelfTestResult> =>
    onUnit(drive, lun, (subject, signal) => selfTest(drive, subject, signal)),
  ),
};
