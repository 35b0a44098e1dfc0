import { dialectsFor, tunnelOf } from '../../health/bridges.ts';
import { type Health, unavailable } from '../../health/health.ts';
import { Passage, type PassThroughReply, type PassThroughRequest } from '../../health/passage.ts';
import { readHealth } from '../../health/read.ts';
import type { SatForm } from '../../scsi/ata-pass-through.ts';
import { testUnitReadyCdb } from '../../scsi/cdb.ts';
import { Command } from '../../scsi/command.ts';
import { outcomeOf } from '../../scsi/execute.ts';
import { DISK } from '../../scsi/inquiry.ts';
import { lunToBytes } from '../../scsi/lun.ts';
import type { UnitReport } from '../report.ts';
import { type Prober, unlessStopped } from './prober.ts';

/** Long enough for a sleeping disk to spin up. */
const TIMEOUT_MS = 20_000;

function transmit({ context, lun }: Prober, request: PassThroughRequest): Promise<PassThroughReply> {
  const { dataInLength, continues, ...fields } = request;
  return new Promise((resolve) => {
    const command = new Command((done) => resolve({ outcome: outcomeOf(done), sense: done.sense }));
    const dataIn = new Uint8Array(dataInLength);
    Object.assign(command, fields, {
      lun: lunToBytes(lun),
      dataIn,
      timeoutMs: TIMEOUT_MS,
      retry: !continues,
    });
    context.commands.submit(command);
  });
}

/** Like the prober, it throws Interrupted on a stop, or when the drive has gone. */
export function passageTo(prober: Prober): Passage {
  return new Passage(async (request) => {
    const send = () => transmit(prober, request);
    const reply = await (request.continues ? send() : unlessStopped(prober.context.signal, send));
    prober.heed(reply.outcome);
    // Many bridges answer ever more slowly after rejected commands, until one goes well.
    if (reply.outcome.kind === 'unsupported') await prober.ask(testUnitReadyCdb());
    return reply;
  });
}

function whyWithhold({ context, upset }: Prober, unit: UnitReport): string | null {
  if (context.thorough) return null;
  if (upset) return 'The bridge has already broken down on another command, so it was not asked.';
  if (context.quirks?.has('noAtaPassThrough')) {
    const instead = context.cautious ? '' : ' It may work over Bulk-Only.';
    return `This bridge is known to mishandle ATA pass-through, so none was sent.${instead}`;
  }
  if (context.cautious && unit.removable && !tunnelOf(context.usb)) {
    return 'This looks like a flash stick or a card reader. They have no health data and may hang when asked, so it was not asked.';
  }
  return null;
}

/** Asks the drive behind a probed unit how it is; null for what is no disk. */
export async function probeHealth(prober: Prober, unit: UnitReport): Promise<Health | null> {
  // Never to another type of unit: the 12-byte form is BLANK to a CD writer.
  if (unit.deviceType !== DISK || unit.state === 'no-medium') return null;
  const reason = whyWithhold(prober, unit);
  if (reason) return { ...unavailable(reason), withheld: true };
  const { usb, quirks } = prober.context;
  const forms: SatForm[] = quirks?.has('ataPassThrough12') ? ['sat12'] : ['sat16', 'sat12'];
  return readHealth(passageTo(prober), dialectsFor(usb, forms));
}
