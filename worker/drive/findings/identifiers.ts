import { DISK } from '../../scsi/inquiry.ts';
import { VpdPage } from '../../scsi/vpd.ts';
import type { Finding, UnitReport } from '../report.ts';
import { pageId } from '../unit-report.ts';
import type { UnitCheck } from './check.ts';

const NAME_IT_OTHERWISE = 'Name this drive by its file system UUID or partition UUID, not by its WWN.';
const USE_THE_LABEL = 'Do not tell drives apart by this serial number; the one on the label is the real one.';

/** Values that bridge firmware gives to every drive: all zeros but for a counter, all ones, or Realtek's constant. */
const PLACEHOLDER_NAA = /^(?:.0{13}..(?:0{14}..)?|.f+|3001237923792379)$/;
/** NAA 5 and 6 with an IEEE company ID of zero, which no drive maker holds. */
const NO_COMPANY = /^[56]000000/;

export const PLACEHOLDER_SERIAL = /^(?:0+|F+|0?123456789(?:ABCDEF)?)$/i;

/** Only the unit's own answer counts: a page that failed or was cut short may well hold the designator. */
const missingNaa: UnitCheck = ({ naa, pages, missing }, { limitedBy }) => {
  const id = pageId('vpd', VpdPage.identification);
  const wasRead = pages.some((page) => page.id === id && page.problems.length === 0);
  const unsupported = missing.some((page) => page.id === id && page.cause === 'unsupported');
  if (naa.length > 0 || !(wasRead || unsupported)) return null;
  const seen = wasRead
    ? 'VPD page 83h has no valid NAA designator for the logical unit'
    : 'The unit does not support VPD page 83h';
  const offersUas = limitedBy !== 'drive' && limitedBy !== 'link';
  const rule = offersUas
    ? 'Clause 4.6 of the UAS standard requires one for every logical unit'
    : 'That is usual for a drive without UAS';
  return {
    id: 'naa-missing',
    severity: offersUas ? 'warning' : 'info',
    title: 'The unit has no NAA identifier',
    evidence: `${seen}. ${rule}.`,
    advice: NAME_IT_OTHERWISE,
  };
};

const placeholderNaa: UnitCheck = ({ naa }) =>
  naa
    .filter((value) => PLACEHOLDER_NAA.test(value) || NO_COMPANY.test(value))
    .map((value) => ({
      id: 'naa-placeholder',
      severity: 'warning',
      title: 'The NAA identifier is a placeholder',
      evidence: `${value} is a filler value, which other drives behind such a bridge report too.`,
      advice: NAME_IT_OTHERWISE,
    }));

const placeholderSerial: UnitCheck = ({ serial }) =>
  !serial || !PLACEHOLDER_SERIAL.test(serial)
    ? null
    : {
        id: 'serial-placeholder',
        severity: 'info',
        title: 'The serial number is a placeholder',
        evidence: `VPD page 80h gives ${serial}.`,
        advice: USE_THE_LABEL,
      };

export const IDENTIFIER_CHECKS = [missingNaa, placeholderNaa, placeholderSerial];

/** One finding for each value that several units give. */
function shared(
  units: readonly UnitReport[],
  valuesOf: (unit: UnitReport) => string[],
  finding: Pick<Finding, 'id' | 'title' | 'advice'>,
): Finding[] {
  return [...new Set(units.flatMap(valuesOf))].flatMap((value) => {
    const luns = units.filter((unit) => valuesOf(unit).includes(value)).map(({ lun }) => lun);
    if (luns.length < 2) return [];
    return { ...finding, severity: 'warning', evidence: `LUNs ${luns.join(', ')} all report ${value}.` };
  });
}

export function duplicateIdentifiers(units: readonly UnitReport[]): Finding[] {
  // An enclosure unit or a virtual CD rightly shares the serial number of the disk beside it.
  const diskSerial = ({ deviceType, state, serial }: UnitReport) =>
    deviceType === DISK && state === 'ready' && serial ? [serial] : [];
  return [
    ...shared(units, ({ naa }) => naa, {
      id: 'naa-duplicate',
      title: 'Several units have the same NAA identifier',
      advice: `Multipath and RAID software may take them for one disk. ${NAME_IT_OTHERWISE}`,
    }),
    ...shared(units, diskSerial, {
      id: 'serial-duplicate',
      title: 'Several units have the same serial number',
      advice: USE_THE_LABEL,
    }),
  ];
}
