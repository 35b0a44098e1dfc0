import { hangsOn, refuses, replies, skipsDataOf, spinsUpFor } from './behaviours.ts';
import { Conditions } from './conditions.ts';
import { designator } from './identity.ts';
import type { Profile, UnitProfile } from './profile.ts';
import { PROFILES } from './profiles.ts';

// Drives that do what public bug reports describe.

const REPORT_OPCODES = 'a30c';
const READ_CAPACITY_10 = '25';
const READ_CAPACITY_16 = '9e10';

const BOT_AT_HIGH_SPEED: Partial<Profile> = { speed: 'high', streams: 0, linkBytesPerMs: 35_000, uas: false };
const PLACEHOLDER_NAA = [designator.naa('5000000000000001')];
/** FFFFh as the maximum and the optimal transfer length, and one descriptor of 4194240 blocks per UNMAP. */
const BLOCK_LIMITS = `00000001 0000ffff 0000ffff 0000ffff 003fffc0 00000001 00000001 ${'00'.repeat(32)}`;

/** `tag` is two hex digits that set its serial numbers and NAA identifiers apart. */
function drive(
  tag: string,
  name: string,
  description: string,
  units: Partial<UnitProfile>[],
  bridge: Partial<Profile> = {},
): Profile {
  const [disk] = PROFILES.hdd.units as [UnitProfile];
  return {
    ...PROFILES.ssd,
    name: `Simulated ${name}`,
    description,
    productId: 0x0004,
    serial: `SIMUSB00${tag.toUpperCase()}`,
    units: units.map((unit, lun) => ({
      ...disk,
      blocks: 3_907_029_168n,
      senseFormat: 'fixed',
      serial: `SIMDISK${tag.toUpperCase()}${lun}`,
      designators: [designator.naa(`5025349a1b2c3${tag}${lun}`)],
      ...unit,
    })),
    ...bridge,
  };
}

export const FIELD_PROFILES = {
  'same-naa': drive('61', 'two-bay dock', 'Both disks report the same placeholder NAA identifier.', [
    { designators: PLACEHOLDER_NAA },
    { designators: PLACEHOLDER_NAA },
  ]),
  'zero-serial': drive(
    '62',
    'bridge on USB 2',
    'A USB 3 bridge that offers only Bulk-Only on this link, and gives a serial number of zeros.',
    [{ serial: '0'.repeat(16), designators: [designator.naa('3001237923792379')] }],
    { ...BOT_AT_HIGH_SPEED, fastestSpeed: 'super-plus' },
  ),
  'one-serial': drive(
    '63',
    'four-bay box',
    "Every bay gives the enclosure's serial number.",
    Array.from({ length: 4 }, (_, lun) => ({ product: `DISK0${lun}`, serial: '0123456789ABCDEF' })),
    { serial: '0123456789ABCDEF' },
  ),
  'odd-limits': drive(
    '64',
    'SATA bridge',
    'Its optimal transfer length means nothing, and it hides that it can trim.',
    [{ vpdPages: { 0xb0: BLOCK_LIMITS, 0xb2: '00800000' } }],
  ),
  'opcode-hang': drive('65', 'bridge that hangs', 'It never answers REPORT SUPPORTED OPERATION CODES.', [
    { behaviours: [hangsOn(REPORT_OPCODES)] },
  ]),
  'opcode-no-data': drive(
    '66',
    'bridge that skips data',
    'It answers REPORT SUPPORTED OPERATION CODES with GOOD alone.',
    [{ behaviours: [skipsDataOf(REPORT_OPCODES)] }],
  ),
  'lun-overrun': drive('67', 'bridge that overruns', 'Its LUN list ignores the allocation length.', [
    { behaviours: [replies('a0', '00000008'.padEnd(32, '0'))] },
  ]),
  'nonsense-capacity': drive('68', 'confused bridge', 'It reports filler bytes as its capacity.', [
    {
      blocks: 15_628_053_168n,
      behaviours: [replies(READ_CAPACITY_16, '0000e6e6e6e6e6e500000200'.padEnd(64, '0'))],
    },
  ]),
  'capacity-wrap': drive('69', '3 TB disk', 'Its READ CAPACITY(10) wraps at 2 TiB.', [
    { blocks: 5_860_533_168n, behaviours: [replies(READ_CAPACITY_10, '5d50a3af00000200')] },
  ]),
  'large-sectors': drive('6a', 'translating bridge', 'It shows 512-byte sectors as 4096-byte ones.', [
    {
      blocks: 24_421_446n,
      blockSize: 4096,
      behaviours: [refuses(READ_CAPACITY_16, Conditions.invalidOpcode)],
    },
  ]),
  'spin-up': drive('6b', 'sleeping disk', 'It takes three seconds to spin up.', [
    { behaviours: [spinsUpFor(3000)] },
  ]),
  'never-ready': drive('6c', 'stuck disk', 'It is always about to be ready.', [
    { behaviours: [spinsUpFor(Infinity)] },
  ]),
  'extra-units': drive(
    '6d',
    'desktop drive',
    'A disk, an enclosure unit, a virtual CD and an empty card slot.',
    [
      {},
      { deviceType: 0x0d, product: 'Enclosure' },
      { deviceType: 0x05, product: 'Virtual CD', blocks: 20_000n, blockSize: 2048 },
      { product: 'Card slot', blocks: 0n },
    ],
  ),
  'drops-off': drive(
    '6e',
    'touchy bridge',
    'It falls off the bus at the 33rd command in flight.',
    [{ taskSetSize: 256 }],
    {
      speed: 'high',
      streams: 0,
      mostCommands: 32,
    },
  ),
  'false-residue': drive(
    '6f',
    'flash stick',
    'Bulk-Only alone, with a wrong residue in every status.',
    [{}],
    {
      ...BOT_AT_HIGH_SPEED,
      falseResidue: true,
    },
  ),
} satisfies Record<string, Profile>;

/** Those that the page and the command line offer. */
export const DEMO_CASES = ['same-naa', 'zero-serial', 'odd-limits', 'spin-up', 'extra-units'] as const;
