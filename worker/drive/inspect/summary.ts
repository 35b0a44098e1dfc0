import type { Verdict } from '../../health/health.ts';
import { isBelievable, reportedBytes } from '../../scsi/capacity.ts';
import { LINK_SPEEDS } from '../../usb/port.ts';
import { PROTOCOL_NAMES } from '../../usb/source.ts';
import { formatBytes, plural } from '../../wire/units.ts';
import type { Report, UnitReport } from '../report.ts';

const VERDICTS: [Verdict, string][] = [
  ['failing', 'Failing'],
  ['caution', 'Health needs attention'],
  ['good', 'Healthy'],
  ['unavailable', 'Health unknown'],
];

/** The worst verdict speaks for the drive. It names its units, unless it holds for all that were judged. */
function healthOf(units: readonly UnitReport[]): string | undefined {
  const judged = units.filter(({ health }) => health);
  for (const [verdict, words] of VERDICTS) {
    const luns = judged.filter(({ health }) => health?.verdict === verdict).map(({ lun }) => lun);
    if (luns.length === 0) continue;
    return luns.length === judged.length ? words : `${words} (LUN ${luns.join(', ')})`;
  }
  return undefined;
}

/** The answer first: "UAS with 32 streams at 5 Gb/s. 1 logical unit, 1.00 TB. Healthy." */
export function summarize({
  usb,
  transport,
  units,
  incomplete,
}: Pick<Report, 'usb' | 'transport' | 'units' | 'incomplete'>): string {
  const streams = transport.streams > 0 ? ` with ${plural(transport.streams, 'stream')}` : '';
  const link = `${PROTOCOL_NAMES[transport.protocol]}${streams} at ${LINK_SPEEDS[usb.speed].rate}`;

  const sizes = units
    .map(reportedBytes)
    .filter((bytes) => bytes !== null)
    .filter(isBelievable);
  const total = formatBytes(sizes.reduce((sum, bytes) => sum + bytes, 0n));
  const countOf = (wanted: 'not-ready' | 'failed') => {
    const count = incomplete ? 0 : units.filter(({ state }) => state === wanted).length;
    return count > 0 && `${count} ${wanted.replace('-', ' ')}`;
  };
  const contents = [
    plural(units.length, 'logical unit'),
    sizes.length > 0 && (units.length > 1 ? `${total} in all` : total),
    countOf('not-ready'),
    countOf('failed'),
  ];

  const sentences = [
    link,
    units.length > 0 && contents.filter(Boolean).join(', '),
    healthOf(units),
    incomplete && 'The inspection is incomplete',
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}
