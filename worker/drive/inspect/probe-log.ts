import { logSenseCdb } from '../../scsi/cdb.ts';
import { decodeLog, isKnownLogPage, logLength, logTitle, SUPPORTED_LOG_PAGES } from '../../scsi/log.ts';
import { pageKey } from '../../scsi/pages/page-code.ts';
import type { Bytes } from '../../wire/bytes.ts';
import { quirkText } from '../quirks.ts';
import type { UnitReport } from '../report.ts';
import { keepPage, missPage, pageBytes, pageId, type Topic } from '../unit-report.ts';
import { askExtraPage, ON_REQUEST, TOO_SHORT } from './ask-page.ts';
import type { Prober } from './prober.ts';

/** Some bridges hang when asked for more than a page holds, so its header is read first. */
const HEADER_LENGTH = 4;

const topicOf = (code: number): Topic => ({ id: pageId('log', code), title: logTitle(pageKey(code)) });

function wrongPage(code: number, data: Bytes): string | null {
  if (data.length < HEADER_LENGTH) return TOO_SHORT;
  const { key } = decodeLog(data);
  return key === pageKey(code) ? null : `The unit returned ${logTitle(key)} instead.`;
}

async function read(prober: Prober, unit: UnitReport, code: number): Promise<void> {
  const topic = topicOf(code);
  const data = await askExtraPage(prober, unit, {
    ...topic,
    cdb: (length) => logSenseCdb(code, length),
    firstLength: HEADER_LENGTH,
    lengthOf: logLength,
    faultOf: (answer) => wrongPage(code, answer),
  });
  if (data) keepPage(unit, topic.id, decodeLog(data).decoded);
}

/** Reads the list of log pages, and those on it that have a decoder; on request, all. */
export async function probeLogPages(prober: Prober, unit: UnitReport): Promise<void> {
  const { cautious, thorough, quirks } = prober.context;
  const list = topicOf(SUPPORTED_LOG_PAGES);
  if (!thorough && quirks?.has('noLogPages')) return missPage(unit, list, 'skipped', quirkText('noLogPages'));
  if (cautious) return missPage(unit, list, 'skipped', ON_REQUEST);
  await read(prober, unit, SUPPORTED_LOG_PAGES);
  const data = pageBytes(unit, list.id);
  for (const key of new Set(data ? decodeLog(data).supportedPages : [])) {
    if (thorough || isKnownLogPage(key)) await read(prober, unit, key >> 8);
    else missPage(unit, topicOf(key >> 8), 'skipped', ON_REQUEST);
  }
}
