import { reportedBytes, type ReportedSize } from '../scsi/capacity.ts';
import { formatBytes } from '../wire/units.ts';
import type { Attribute, DriveIdentity, SelfTestStatus, Verdict, Vitals } from './health.ts';

// The words that the page, the terminal and reports share.

export type Row = [label: string, value: string];

export const VERDICT_NAMES: Record<Verdict, string> = {
  good: 'Good',
  caution: 'Caution',
  failing: 'Failing',
  unavailable: 'Unavailable',
};

export const ATTRIBUTE_STATES: Record<Attribute['state'], string> = {
  ok: 'OK',
  failing: 'At threshold',
  'failed-before': 'Was at threshold',
  unrated: 'No threshold',
};

const count = (value: number) => value.toLocaleString('en-US');
const percent = (value: number) => `${value}%`;

const VITALS: Record<keyof Vitals, [label: string, show: (value: number) => string]> = {
  celsius: ['Temperature', (celsius) => `${celsius} °C`],
  powerOnHours: ['Powered on', (hours) => `${count(hours)} h`],
  powerCycles: ['Power cycles', count],
  percentUsed: ['Endurance used', percent],
  percentSpare: ['Spare flash', percent],
  reallocatedSectors: ['Reallocated sectors', count],
  pendingSectors: ['Pending sectors', count],
  uncorrectableSectors: ['Uncorrectable sectors', count],
  mediaErrors: ['Media errors', count],
  linkErrors: ['CRC errors', count],
  bytesWritten: ['Written', formatBytes],
  bytesRead: ['Read', formatBytes],
  unsafeShutdowns: ['Unsafe shutdowns', count],
};

export function vitalRows(vitals: Vitals): Row[] {
  return Object.entries(VITALS).flatMap(([key, [label, show]]): Row[] => {
    const value = vitals[key as keyof Vitals];
    return value === null ? [] : [[label, show(value)]];
  });
}

export function describeSize(size: ReportedSize): string | null {
  const bytes = reportedBytes(size);
  return bytes === null ? null : `${formatBytes(bytes)} (${size.blocks} × ${size.blockSize} B)`;
}

export function identityRows(drive: DriveIdentity): Row[] {
  const rows: [string, string | null][] = [
    ['Model', drive.model],
    ['Serial number', drive.serial],
    ['Firmware', drive.firmware],
    ['World wide name', drive.wwn],
    ['Capacity', describeSize(drive)],
    ['Physical sector', drive.physicalBlockSize === null ? null : `${drive.physicalBlockSize} B`],
    ['Medium', drive.rpm === null ? null : drive.rpm === 0 ? 'Solid state' : `Disk, ${drive.rpm} rpm`],
    ['Standard', drive.standard],
    ['Link to the bridge', drive.link],
    ['TRIM', drive.trim ? 'Supported' : 'Not supported'],
  ];
  return rows.filter((row): row is Row => Boolean(row[1]));
}

export function describeSelfTest(test: SelfTestStatus & { firstBadLba?: number | null }): string {
  const { text, state, percentLeft, firstBadLba = null } = test;
  const where = firstBadLba === null ? '' : ` at LBA ${firstBadLba}`;
  return `${text}${where}${state !== 'passed' && percentLeft > 0 ? `, with ${percentLeft}% left` : ''}`;
}
