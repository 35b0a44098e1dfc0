import { vpdCdb } from '../../scsi/cdb.ts';
import { logicalUnitNaa, wwnName } from '../../scsi/designator.ts';
import { DISK, StandardInquiry } from '../../scsi/inquiry.ts';
import { Characteristics, describeRotation } from '../../scsi/pages/vpd-block.ts';
import {
  BlockVpdPage,
  decodeVpd,
  isKnownVpdPage,
  VpdHeader,
  vpdLength,
  VpdPage,
  vpdTitle,
} from '../../scsi/vpd.ts';
import { type Bytes, sameBytes } from '../../wire/bytes.ts';
import type { UnitReport } from '../report.ts';
import { keepPage, missPage, pageBytes, pageId, type Topic, wasAsked } from '../unit-report.ts';
import { askExtraPage, askPage, ON_REQUEST, type PageRequest, TOO_SHORT } from './ask-page.ts';
import type { Prober } from './prober.ts';

/** Older bridges read only the low byte of INQUIRY's allocation length. */
export const ONE_BYTE_LENGTH = 255;
/** The VERSION of the first standard that requires VPD page 83h. */
const SPC_2 = 4;

const REQUIRED: number[] = Object.values(VpdPage);
const ASKED_OF_EVERY_DISK: number[] = Object.values(BlockVpdPage);

export function vpdTopic(code: number, deviceType = DISK): Topic {
  return { id: pageId('vpd', code), title: vpdTitle(code, deviceType) };
}

function wrongPage(code: number, data: Bytes, inquiry: Bytes): string | null {
  if (data.length < VpdHeader.size) return TOO_SHORT;
  // Byte 1 of standard data is 00h or 80h, so it would pass for one of those pages.
  if (sameBytes(data.subarray(0, StandardInquiry.size), inquiry.subarray(0, StandardInquiry.size))) {
    return 'The unit ignores the EVPD bit and returns its standard INQUIRY data.';
  }
  const { pageCode } = VpdHeader.decode(data);
  return pageCode === code ? null : `The unit returned ${vpdTitle(pageCode)} instead.`;
}

function take(unit: UnitReport, id: string, data: Bytes): void {
  const { pageCode, serial, designators, decoded } = decodeVpd(data);
  keepPage(unit, id, decoded);
  if (pageCode === VpdPage.serial) unit.serial = serial;
  if (pageCode === VpdPage.identification) {
    const naa = logicalUnitNaa(designators);
    Object.assign(unit, { designators, naa, wwnName: wwnName(naa) });
  }
  if (pageCode === BlockVpdPage.characteristics && unit.deviceType === DISK) {
    const { rotationRate } = Characteristics.decode(data.subarray(0, vpdLength(data)));
    unit.rotationRate = describeRotation(rotationRate) ? rotationRate : null;
  }
}

/** null when the unit gave no sound list. */
function listedPages(unit: UnitReport): number[] | null {
  const data = pageBytes(unit, pageId('vpd', VpdPage.supported));
  const list = data && decodeVpd(data);
  return list?.decoded.problems.length === 0 ? list.supportedPages : null;
}

/** Reads the pages that the unit lists and that it has not been asked for yet. */
export async function probeVpd(prober: Prober, unit: UnitReport, inquiry: Bytes): Promise<void> {
  const { cautious, thorough } = prober.context;
  const { deviceType, version } = StandardInquiry.decode(inquiry);
  const topic = (code: number) => vpdTopic(code, deviceType);
  const read = async (code: number) => {
    const request: PageRequest = {
      ...topic(code),
      cdb: (length) => vpdCdb(code, length),
      firstLength: ONE_BYTE_LENGTH,
      lengthOf: vpdLength,
      faultOf: (data) => wrongPage(code, data, inquiry),
    };
    const ask = REQUIRED.includes(code) ? askPage : askExtraPage;
    const data = !wasAsked(unit, request) && (await ask(prober, unit, request));
    if (data) take(unit, request.id, data);
  };
  const skipRequired = (why: string) =>
    REQUIRED.forEach((code) => missPage(unit, topic(code), 'skipped', why));

  if (cautious && version < SPC_2) {
    return skipRequired(
      'The unit claims no standard that has VPD pages, and such drives may hang when asked.',
    );
  }
  await read(VpdPage.supported);
  // A bridge that broke on one page is spared the others. One that merely lacks the list may still have them.
  if (unit.missing.some(({ id, cause }) => id === topic(VpdPage.supported).id && cause === 'failed')) {
    return skipRequired('The unit failed when asked for its list of pages.');
  }
  const listed = listedPages(unit);
  for (const code of new Set([...REQUIRED, ...(listed ?? [])])) {
    const isSafe = cautious
      ? deviceType === DISK && ASKED_OF_EVERY_DISK.includes(code)
      : isKnownVpdPage(code, deviceType);
    if (listed && !listed.includes(code)) {
      missPage(unit, topic(code), 'unsupported', 'The unit does not list it among its supported pages.');
    } else if (thorough || isSafe || REQUIRED.includes(code)) await read(code);
    else missPage(unit, topic(code), 'skipped', ON_REQUEST);
  }
}
