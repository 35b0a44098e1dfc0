import type { Lun } from '../../scsi/lun.ts';
import { DriveError } from '../../usb/errors.ts';
import type { Drive } from '../drive.ts';
import { concluded, inspect } from '../inspect/inspect.ts';
import type { ProbeContext } from '../inspect/prober.ts';
import type { Report, UnitReport } from '../report.ts';
import { recoveryFindings } from './medium-recovery.ts';

// How an activity learns what the drive is.

export function probeContext({ claim, commands, options }: Drive, signal: AbortSignal): ProbeContext {
  const { usb, quirks, transport } = claim;
  const { clock, onEvent } = options;
  return { commands, usb, quirks, cautious: transport.protocol === 'bot', clock, signal, onEvent };
}

export async function inspectDrive(drive: Drive, signal: AbortSignal): Promise<Report> {
  const report = await inspect(probeContext(drive, signal), drive.connection, drive.claim.luns);
  drive.report = concluded({ ...report, findings: [...report.findings, ...recoveryFindings(drive)] });
  return drive.report;
}

/** Inspects the drive first, unless that has been done to the end. */
export async function latestReport(drive: Drive, signal: AbortSignal): Promise<Report> {
  return drive.report?.incomplete === null ? drive.report : inspectDrive(drive, signal);
}

/** Keeps `revised` in place of `known`. If the medium changed meanwhile, both are of the old one. */
export async function reviseReport(
  drive: Drive,
  known: Report,
  revised: Report,
  signal: AbortSignal,
): Promise<Report> {
  if (drive.report !== known) return inspectDrive(drive, signal);
  drive.report = revised;
  return revised;
}

/** The error for an inspection that ended early. */
export function interruption(why: string, signal: AbortSignal): DriveError {
  return new DriveError(signal.aborted ? 'cancelled' : 'drive-failed', why);
}

export async function completeReport(drive: Drive, signal: AbortSignal): Promise<Report> {
  const report = await latestReport(drive, signal);
  if (report.incomplete) throw interruption(report.incomplete, signal);
  return report;
}

export function unitOf({ units }: Report, lun: Lun): UnitReport {
  const unit = units.find((candidate) => candidate.lun === lun);
  if (unit) return unit;
  const known = units.map((other) => other.lun).join(', ');
  throw new DriveError('not-found', `The drive has no LUN ${lun}. It has: ${known}.`);
}

export function unreadable({ benchBlocked, stateText }: UnitReport): DriveError {
  return new DriveError('unsupported', benchBlocked ?? stateText);
}

export async function readableUnit(
  drive: Drive,
  lun: Lun,
  signal: AbortSignal,
): Promise<{ unit: UnitReport; blocks: bigint; blockSize: number }> {
  const unit = unitOf(await completeReport(drive, signal), lun);
  if (unit.benchBlocked || !unit.blocks || !unit.blockSize) throw unreadable(unit);
  return { unit, blocks: BigInt(unit.blocks), blockSize: unit.blockSize };
}
