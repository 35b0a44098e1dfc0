import * as v from 'valibot';
import type { Subject } from '../../conformance/probe.ts';
import { type ConformanceReport, summarize } from '../../conformance/results.ts';
import type { Selection } from '../../conformance/run.ts';
import { readCdb } from '../../scsi/cdb.ts';
import { execute } from '../../scsi/execute.ts';
import type { Drive } from '../drive.ts';
import { MAX_UNITS } from '../inspect/inspect.ts';
import { completeReport } from './inspected.ts';
import { method, name } from './method.ts';

/** Finds the units through the ordinary queue, which waits for disks to spin up as the checks would not. */
async function findSubject(drive: Drive, signal: AbortSignal): Promise<Subject> {
  const { units, lunList } = await completeReport(drive, signal);
  const media: Subject['media'] = [];
  for (const { lun, blocks, blockSize, benchBlocked } of units) {
    if (benchBlocked || !blocks || !blockSize || signal.aborted) continue;
    const { kind } = await execute(drive.commands, { lun, cdb: readCdb(0n, 1), dataInLength: blockSize });
    if (kind === 'good') media.push({ lun, blocks: BigInt(blocks), blockSize });
  }
  return {
    luns: units.map(({ lun }) => lun),
    media,
    listsLuns: lunList !== null && units.length < MAX_UNITS,
  };
}

async function conform(drive: Drive, selection: Selection, signal: AbortSignal): Promise<ConformanceReport> {
  const { runChecks, selectChecks } = await import('../../conformance/run.ts');
  const { checks, leftOut } = selectChecks(selection);
  const { protocol, streams, reason } = drive.claim.transport;
  const { clock, onEvent } = drive.options;
  const subject = await findSubject(drive, signal);
  const { results, incomplete } = await drive.borrowPort((port) =>
    runChecks({
      port,
      uas: protocol === 'uas' ? { streams } : { obstacle: reason },
      subject,
      checks,
      tracer: drive.tracer,
      clock,
      signal,
      onProgress: (progress) => onEvent({ type: 'conformance-progress', progress }),
    }),
  );
  const { simulated, connection } = drive;
  return {
    name: connection.drive.name,
    simulated,
    summary: summarize(results),
    incomplete,
    results,
    leftOut,
  };
}

export const CONFORMANCE_METHODS = {
  /** Resolves with the results so far when it is stopped or the drive is lost. */
  conform: method(
    v.strictObject({
      risky: v.optional(v.boolean()),
      only: v.optional(v.pipe(v.array(name), v.minLength(1))),
    }),
    (drive, selection): Promise<ConformanceReport> =>
      drive.run((signal) => conform(drive, selection, signal)),
  ),
};
