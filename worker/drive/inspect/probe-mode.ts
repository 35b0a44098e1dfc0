import { modeSenseCdb } from '../../scsi/cdb.ts';
import { decodeModeData, modeDataLength, type ModeForm, ModePage, modeTitle } from '../../scsi/mode.ts';
import { Caching } from '../../scsi/pages/mode-tables.ts';
import { pageKey } from '../../scsi/pages/page-code.ts';
import { quirkText } from '../quirks.ts';
import type { UnitReport } from '../report.ts';
import { keepPage, missPage, pageBytes, pageId, type Topic } from '../unit-report.ts';
import { askExtraPage, ON_REQUEST, TOO_SHORT } from './ask-page.ts';
import type { Prober } from './prober.ts';

/** What Windows asks for, and so the one length that every drive has been tried with. */
const USUAL_LENGTH = 192;
const HEADER = 'mode-header';
const WANTED = [ModePage.caching, ModePage.control, ModePage.exceptions];

const allPages = (form: ModeForm): Topic => ({
  id: `mode-all-${form}`,
  title: `All mode pages, by MODE SENSE(${form})`,
});
const onePage = (code: number): Topic => ({ id: pageId('mode', code), title: modeTitle(pageKey(code)) });

/** Keeps the whole pages of one answer. Returns whether that was all that the unit has. */
async function read(
  prober: Prober,
  unit: UnitReport,
  topic: Topic,
  form: ModeForm,
  code: number,
): Promise<boolean> {
  const data = await askExtraPage(prober, unit, {
    ...topic,
    cdb: (length) => modeSenseCdb(form, code, length),
    firstLength: USUAL_LENGTH,
    lengthOf: (first) =>
      prober.context.cautious ? 0 : Math.min(modeDataLength(first, form), form === 6 ? 0xff : Infinity),
    faultOf: (answer) => (answer.length < (form === 6 ? 4 : 8) ? TOO_SHORT : null),
  });
  if (!data) return false;
  const { writeProtected, header, pages } = decodeModeData(data, form);
  unit.writeProtected = writeProtected;
  unit.missing = unit.missing.filter(({ id }) => id !== topic.id);
  keepPage(unit, HEADER, header);
  for (const { key, whole, decoded } of pages)
    if (whole) keepPage(unit, pageId('mode', key >> 8, key & 0xff), decoded);
  return data.length < USUAL_LENGTH || data.length >= modeDataLength(data, form);
}

/** Asks for all pages at once, and where that does not bring them all, for the three that say most. */
export async function probeModePages(prober: Prober, unit: UnitReport): Promise<void> {
  const { cautious, quirks } = prober.context;
  if (quirks?.has('noModePages')) return missPage(unit, allPages(6), 'skipped', quirkText('noModePages'));

  let complete = false;
  if (quirks?.has('noAllModePages')) missPage(unit, allPages(6), 'skipped', quirkText('noAllModePages'));
  else {
    complete = await read(prober, unit, allPages(6), 6, ModePage.all);
    if (!complete && !cautious) complete = await read(prober, unit, allPages(10), 10, ModePage.all);
  }
  for (const code of WANTED) {
    const topic = onePage(code);
    if (cautious && !complete) missPage(unit, topic, 'skipped', ON_REQUEST);
    else if (complete || (await read(prober, unit, topic, 6, code))) {
      missPage(unit, topic, 'unsupported', 'The unit does not return it.');
    }
    // A unit that gives not even the caching page has no others.
    if (!pageBytes(unit, HEADER)) break;
  }
  const caching = pageBytes(unit, onePage(ModePage.caching).id);
  unit.writeCache =
    caching && caching.length > Caching.fields.writeCache.offset ? Caching.decode(caching).writeCache : null;
}
