import { testUnitReadyCdb } from '../../scsi/cdb.ts';
import type { Refusal } from '../../scsi/execute.ts';
import type { Bytes } from '../../wire/bytes.ts';
import type { UnitReport } from '../report.ts';
import { missPage, type Topic, wasAsked } from '../unit-report.ts';
import type { Prober } from './prober.ts';

/** No page that is of use is longer, and a report keeps every byte. */
const LONGEST_PAGE = 4096;
/** The disk spins by now, so a bridge that takes longer has hung. */
const EXTRA_TIMEOUT_MS = 10_000;

export const TOO_SHORT = 'The answer is too short to use.';
export const ON_REQUEST = 'Read only on request, since some bridges hang when asked.';

export interface PageRequest extends Topic {
  cdb: (length: number) => Bytes;
  /** What is asked for first. The rest follows if the page says that there is more. */
  firstLength: number;
  lengthOf?: (data: Bytes) => number;
  /** Why an answer is not the page that was asked for. */
  faultOf: (data: Bytes) => string | null;
}

export function noteRefusal(unit: UnitReport, topic: Topic, outcome: Refusal): void {
  missPage(unit, topic, outcome.kind === 'unsupported' ? 'unsupported' : 'failed', outcome.message);
}

/** The page's bytes. Without them, `unit.missing` says why. */
export async function askPage(
  prober: Prober,
  unit: UnitReport,
  request: PageRequest,
  timeoutMs?: number,
): Promise<Bytes | null> {
  const { cdb, firstLength, lengthOf, faultOf } = request;
  const wholeLength = (data: Bytes) => (faultOf(data) ? 0 : Math.min(lengthOf?.(data) ?? 0, LONGEST_PAGE));
  const outcome = await prober.askWhole(cdb, firstLength, wholeLength, timeoutMs);
  if (outcome.kind !== 'good') {
    noteRefusal(unit, request, outcome);
    return null;
  }
  const fault = faultOf(outcome.data);
  if (fault) missPage(unit, request, 'failed', fault);
  return fault ? null : outcome.data;
}

/** As `askPage`, for a page that an inspection can do without. It is asked once, and not of an upset bridge. */
export async function askExtraPage(
  prober: Prober,
  unit: UnitReport,
  request: PageRequest,
): Promise<Bytes | null> {
  if (wasAsked(unit, request)) return null;
  if (prober.upset) {
    missPage(unit, request, 'skipped', 'The bridge failed an earlier command, and was spared this one.');
    return null;
  }
  const data = await askPage(prober, unit, request, EXTRA_TIMEOUT_MS);
  // Many bridges answer ever more slowly after refused commands, until one succeeds.
  if (!data && !prober.upset) await prober.ask(testUnitReadyCdb());
  return data;
}
