import { inquiryCdb } from '../../scsi/cdb.ts';
import {
  decodeInquiry,
  deviceKind,
  DISK,
  inquiryLength,
  StandardInquiry,
  storesBlocks,
} from '../../scsi/inquiry.ts';
import { VpdPage } from '../../scsi/vpd.ts';
import type { Bytes } from '../../wire/bytes.ts';
import type { UnitReport } from '../report.ts';
import { keepPage, missPage, pageBytes, type Topic } from '../unit-report.ts';
import { askPage, TOO_SHORT } from './ask-page.ts';
import { probeContents } from './contents.ts';
import { probeHealth } from './health.ts';
import { probeCapacity, probeLongCapacity } from './probe-capacity.ts';
import { probeLogPages } from './probe-log.ts';
import { probeModePages } from './probe-mode.ts';
import { probeSupport } from './probe-support.ts';
import { ONE_BYTE_LENGTH, probeVpd, vpdTopic } from './probe-vpd.ts';
import { Interrupted, type Prober } from './prober.ts';
import { awaitReady } from './spin-up.ts';

const SHORTEST_INQUIRY = 5;
const INQUIRY: Topic = { id: 'inquiry', title: 'Standard INQUIRY data' };

/** Fills `unit` in as the answers arrive, the safest questions first, so that an interruption loses nothing. */
export async function probeUnit(prober: Prober, unit: UnitReport): Promise<void> {
  let whySkipped = 'The unit did not get far enough to be asked.';
  try {
    const inquiry = await readInquiry(prober, unit);
    if (!inquiry) {
      Object.assign(unit, { state: 'failed', stateText: `INQUIRY failed: ${unit.missing[0]?.detail}` });
      return;
    }
    const { qualifier, deviceType } = StandardInquiry.decode(inquiry);
    if (qualifier !== 0) {
      Object.assign(unit, { state: 'no-medium', stateText: 'Nothing is attached at this LUN.' });
      return;
    }
    if (storesBlocks(deviceType)) await readMedium(prober, unit);
    else Object.assign(unit, { state: 'no-blocks', stateText: `This unit (${unit.kind}) stores no blocks.` });
    await probeVpd(prober, unit, inquiry);
    unit.health = await probeHealth(prober, unit);
    unit.contents = await probeContents(prober, unit);
    if (deviceType !== DISK || unit.state !== 'ready') return;
    await probeModePages(prober, unit);
    await probeLogPages(prober, unit);
  } catch (error) {
    if (error instanceof Interrupted) whySkipped = error.message;
    throw error;
  } finally {
    for (const topic of [INQUIRY, ...Object.values(VpdPage).map((code) => vpdTopic(code))]) {
      if (!unit.missing.some(({ id }) => id === topic.id)) missPage(unit, topic, 'skipped', whySkipped);
    }
    if (unit.blocks === null) unit.benchBlocked = unit.stateText;
  }
}

/** Asks for all that `probeUnit` left out. What was asked for before is not asked for again. */
export async function probeUnitFurther(prober: Prober, unit: UnitReport): Promise<void> {
  const known = pageBytes(unit, INQUIRY.id);
  if (!known || StandardInquiry.decode(known).qualifier !== 0) return;
  const inquiry = (known.length < inquiryLength(known) && (await readInquiry(prober, unit))) || known;
  await probeLongCapacity(prober, unit);
  await probeVpd(prober, unit, inquiry);
  if (unit.health?.withheld) unit.health = await probeHealth(prober, unit);
  await probeModePages(prober, unit);
  await probeLogPages(prober, unit);
  await probeSupport(prober, unit);
}

async function readInquiry(prober: Prober, unit: UnitReport): Promise<Bytes | null> {
  const { cautious } = prober.context;
  const data = await askPage(prober, unit, {
    ...INQUIRY,
    cdb: inquiryCdb,
    firstLength: StandardInquiry.size,
    lengthOf: (first) => (cautious ? 0 : Math.min(inquiryLength(first), ONE_BYTE_LENGTH)),
    faultOf: (answer) => (answer.length < SHORTEST_INQUIRY ? TOO_SHORT : null),
  });
  if (!data) return null;
  const { deviceType, vendor, product, revision, removable, decoded } = decodeInquiry(data);
  // Where the rest was not asked for, its absence is no fault of the unit's.
  const cutByUs = data.length === (cautious ? StandardInquiry.size : ONE_BYTE_LENGTH);
  keepPage(unit, INQUIRY.id, cutByUs ? { ...decoded, problems: [] } : decoded);
  Object.assign(unit, { deviceType, kind: deviceKind(deviceType), vendor, product, revision, removable });
  return data;
}

async function readMedium(prober: Prober, unit: UnitReport): Promise<void> {
  const readiness = await awaitReady(prober, (interim) => Object.assign(unit, interim));
  if (readiness.state === 'ready') await probeCapacity(prober, unit);
  else Object.assign(unit, readiness);
}
