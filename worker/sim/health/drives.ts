import type { UnitProfile } from '../profile.ts';
import type { AtaSpec, SimAttribute } from './ata-drive.ts';
import type { NvmeSpec } from './nvme-drive.ts';

const PREFAILURE = 0x33;
const OLD_AGE = 0x32;
/** With the lowest and highest temperature packed above the present one, as real drives have it. */
const temperature = (celsius: number) => celsius + 18 * 2 ** 16 + 52 * 2 ** 32;

const DISK_ATTRIBUTES: SimAttribute[] = [
  [1, PREFAILURE, 200, 200, 51, 0],
  [3, PREFAILURE, 176, 172, 21, 2183],
  [4, OLD_AGE, 99, 99, 0, 1204],
  [5, PREFAILURE, 200, 200, 140, 0],
  [7, OLD_AGE, 200, 200, 0, 0],
  [9, OLD_AGE, 92, 92, 0, 6120],
  [10, OLD_AGE, 100, 100, 0, 0],
  [12, OLD_AGE, 100, 100, 0, 731],
  [192, OLD_AGE, 200, 200, 0, 48],
  [193, OLD_AGE, 194, 194, 0, 19_377],
  [194, OLD_AGE, 113, 95, 0, temperature(34)],
  [196, OLD_AGE, 200, 200, 0, 0],
  [197, OLD_AGE, 200, 200, 0, 0],
  [198, OLD_AGE, 200, 200, 0, 0],
  [199, OLD_AGE, 200, 200, 0, 0],
];

const FLASH_ATTRIBUTES: SimAttribute[] = [
  [5, PREFAILURE, 100, 100, 10, 0],
  [9, OLD_AGE, 99, 99, 0, 2417],
  [12, OLD_AGE, 99, 99, 0, 389],
  [177, PREFAILURE, 96, 96, 5, 61],
  [179, PREFAILURE, 100, 100, 10, 0],
  [181, OLD_AGE, 100, 100, 10, 0],
  [182, OLD_AGE, 100, 100, 10, 0],
  [187, OLD_AGE, 100, 100, 0, 0],
  [194, OLD_AGE, 62, 48, 0, temperature(38)],
  [199, OLD_AGE, 100, 100, 0, 0],
  [241, OLD_AGE, 99, 99, 0, 46_875_120_384],
];

/** A sound drive of the size and kind that `unit` shows. `tag` is two hex digits that set it apart. */
export function ataDriveOf(
  { blocks, blockSize, physicalBlockSize, timing }: UnitProfile,
  tag: string,
): AtaSpec {
  const rpm = timing.kind === 'disk' ? timing.rpm : 0;
  return {
    model: rpm ? `Figment Spindle ${rpm}` : 'Figment Flash S1',
    serial: `FGATA000${tag}`,
    wwn: `5025349d41be00${tag}`,
    sectors: (Number(blocks) * blockSize) / 512,
    physicalExponent: Math.log2(physicalBlockSize / 512),
    rpm,
    attributes: rpm ? DISK_ATTRIBUTES : FLASH_ATTRIBUTES,
    selfTests: [{ number: 2, status: 0x00, hours: 12 }],
  };
}

export function withAttributes(spec: AtaSpec, changed: SimAttribute[]): AtaSpec {
  return { ...spec, attributes: spec.attributes.map((old) => changed.find(([id]) => id === old[0]) ?? old) };
}

export const PENDING_SECTORS = 312;

export function failing(spec: AtaSpec, badLba: number): AtaSpec {
  return {
    ...withAttributes(spec, [
      [1, PREFAILURE, 88, 47, 51, 31_870],
      [5, PREFAILURE, 133, 133, 140, 1976],
      [9, OLD_AGE, 44, 44, 0, 41_233],
      [196, OLD_AGE, 1, 1, 0, 804],
      [197, OLD_AGE, 198, 197, 0, PENDING_SECTORS],
      [198, OLD_AGE, 199, 198, 0, 57],
    ]),
    badLba,
    selfTests: [
      ...spec.selfTests,
      { number: 1, status: 0x00, hours: 30_118 },
      { number: 2, status: 0x76, hours: 41_201, lba: badLba },
    ],
  };
}

export function nvmeDrive(tag: string, state: Partial<NvmeSpec> = {}): NvmeSpec {
  return {
    model: 'Figment Express N1',
    serial: `FGNVME00${tag}`,
    eui64: `025349d41be000${tag}`,
    criticalWarning: 0,
    celsius: 41,
    percentSpare: 100,
    percentUsed: 3,
    hours: 1893,
    mediaErrors: 0,
    ...state,
  };
}
