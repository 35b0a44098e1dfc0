import * as v from 'valibot';
import { Blocks } from '../../medium/blocks.ts';
import { checkCapacity } from '../../medium/capacity.ts';
import { identityOf } from '../../medium/identity.ts';
import { throttled } from '../../medium/progress.ts';
import { recover, type Recovery } from '../../medium/restore.ts';
import { scanSurface } from '../../medium/scan.ts';
import {
  CAPACITY_STEPS,
  CapacityRequestEntries,
  type CapacityResult,
  ScanRequestEntries,
  type ScanResult,
} from '../../medium/types.ts';
import type { Lun } from '../../scsi/lun.ts';
import { DriveError } from '../../usb/errors.ts';
import type { Drive } from '../drive.ts';
import type { UnitReport } from '../report.ts';
import { hasTestableMedium } from '../unit-report.ts';
import { completeReport, inspectDrive, unitOf, unreadable } from './inspected.ts';
import { noteRecovery } from './medium-recovery.ts';
import { lun, method } from './method.ts';
import { maxTransferBytes } from './transfer-limit.ts';

/** Linux keeps to 120 KiB on Bulk-Only and to 512 KiB on UAS, so drives are tested with no more. */
const TRANSFER_BYTES = { bot: 64 * 1024, uas: 256 * 1024 };
/** A lower limit is not believed. A journal lists every transfer, and its header would outgrow what is read of it. */
const LEAST_TRANSFER_BYTES = 16 * 1024;

function blocksOf(drive: Drive, unit: UnitReport): Blocks {
  const { usb, transport } = drive.connection;
  const limit = Math.max(LEAST_TRANSFER_BYTES, maxTransferBytes(drive, unit));
  return new Blocks(
    drive.commands,
    identityOf(unit, usb.serial),
    Math.min(TRANSFER_BYTES[transport.protocol], limit),
  );
}

async function testableUnit(drive: Drive, wanted: Lun, signal: AbortSignal): Promise<UnitReport> {
  const unit = unitOf(await completeReport(drive, signal), wanted);
  if (!hasTestableMedium(unit)) throw unreadable(unit);
  return unit;
}

export const MEDIUM_METHODS = {
  /** Reads every block. Resolves with what it has so far when it is stopped or the drive fails. */
  scan: method(v.strictObject({ lun, ...ScanRequestEntries }), (drive, request): Promise<ScanResult> =>
    drive.run(async (signal) => {
      const { clock, onEvent } = drive.options;
      return scanSurface({
        blocks: blocksOf(drive, await testableUnit(drive, request.lun, signal)),
        request,
        clock,
        signal,
        simulated: drive.simulated,
        onProgress: (scan) => onEvent({ type: 'scan-progress', scan }),
      });
    }),
  ),

  /** Writes marks and puts the original blocks back, also when it is stopped. Needs the write lock open. */
  checkCapacity: method(
    v.strictObject({ lun, ...CapacityRequestEntries }),
    (drive, request): Promise<CapacityResult> =>
      drive.run(async (signal) => {
        const { clock, onEvent, journals } = drive.options;
        if (!drive.commands.writesAllowed) {
          throw new DriveError('write-locked', 'The capacity check writes, and the write lock is closed.', {
            remedy: 'Back the drive up, then open the write lock.',
          });
        }
        if (!journals) throw new DriveError('unavailable', 'There is no place to keep the original blocks.');
        const blocks = blocksOf(drive, await testableUnit(drive, request.lun, signal));
        return drive.putBack(() =>
          checkCapacity({
            blocks,
            journals,
            cacheBytes: request.cacheBytes,
            clock,
            signal,
            simulated: drive.simulated,
            onProgress: (progress) => onEvent({ type: 'capacity-progress', progress }),
          }),
        );
      }),
  ),
};

/** Undoes interrupted capacity checks. Runs when a drive has been opened, before anyone else may use it. */
export async function restoreJournal(drive: Drive): Promise<void> {
  const { clock, onEvent, journals } = drive.options;
  // Where journals cannot be listed, as with a browser's storage switched off, none can have been saved.
  if (!journals || (await journals.list().catch(() => [])).length === 0) return;
  const started = clock.now();
  const report = throttled(clock, onEvent);
  const showProgress = (done: number) =>
    report(() => {
      const elapsedMs = clock.now() - started;
      const message = `${CAPACITY_STEPS.restoring} after an interrupted capacity check`;
      return { type: 'waiting', message, elapsedMs, limitMs: elapsedMs / done };
    });
  await drive.run(async (signal) => {
    const { units } = await inspectDrive(drive, signal);
    const found: [Lun, Recovery][] = [];
    for (const unit of units.filter(hasTestableMedium)) {
      const blocks = blocksOf(drive, unit);
      for (const recovery of await recover(blocks, journals, (work) => drive.putBack(work), showProgress)) {
        found.push([unit.lun, recovery]);
      }
    }
    // That inspection may have seen marks in place of the contents.
    drive.report = null;
    // Units of one bridge can share a serial number, so a journal that one had no use for may have been the next one's.
    const left = (await journals.list()).map(({ name }) => journals.locate(name));
    for (const [lun, recovery] of found) {
      if (recovery.kind !== 'unused' || left.includes(recovery.location)) noteRecovery(drive, lun, recovery);
    }
  });
}
