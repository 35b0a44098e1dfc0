import { hangsOn, refuses, replies, skipsDataOf } from '../../behaviours.ts';
import { Conditions } from '../../conditions.ts';
import { FIELD_PROFILES } from '../../field-profiles.ts';
import type { Behaviour } from '../../plan.ts';
import type { Profile, UnitProfile } from '../../profile.ts';
import { PROFILES } from '../../profiles.ts';
import type { AtaSpec } from '../ata-drive.ts';
import { ataDriveOf } from '../drives.ts';
import { HEALTH_PROFILES, withAtaDrives } from '../profiles.ts';
import { satBridge } from '../sat-bridge.ts';

// Bridges that do to health data what public bug reports describe.

const RETURN_STATUS = '85062c00da';
const DISK = withAtaDrives(PROFILES.hdd);

function changed(profile: Profile, change: (unit: UnitProfile) => Partial<UnitProfile>): Profile {
  return { ...profile, units: profile.units.map((unit) => ({ ...unit, ...change(unit) })) };
}

export const behaving = (profile: Profile, ...more: Behaviour[]) =>
  changed(profile, ({ behaviours = [] }) => ({ behaviours: [...more, ...behaviours] }));

export const holding = (profile: Profile, drive: (sound: AtaSpec) => Partial<AtaSpec>) =>
  changed(profile, (unit) => {
    const sound = ataDriveOf(unit, '60');
    return { passThrough: satBridge({ ...sound, ...drive(sound) }) };
  });

/** The JMS583 locks up at the data phase of a log of more than 230h bytes. Identify's 1000h are fine. */
const hangsOnLongLog: Behaviour = (cdb) => {
  const length = parseInt(cdb.slice(6, 12), 16);
  return cdb.startsWith('a182') && length > 0x230 && length !== 0x1000 ? { hang: true } : undefined;
};

const pastLba =
  (limit: number): Behaviour =>
  (cdb) =>
    cdb.startsWith('28') && parseInt(cdb.slice(4, 12), 16) >= limit
      ? { error: Conditions.lbaOutOfRange }
      : undefined;

export const HEALTH_FIELD_PROFILES = {
  'same-naa': withAtaDrives(FIELD_PROFILES['same-naa']),
  'nonsense-capacity': withAtaDrives(FIELD_PROFILES['nonsense-capacity']),
  /** A 512 GB drive shown as 2.2 TB, which could be true. */
  'inflated-capacity': behaving(
    holding(
      changed(PROFILES.hdd, () => ({ blocks: 4_294_902_016n })),
      () => ({ sectors: 1_000_215_216 }),
    ),
    pastLba(1_000_215_216),
  ),
  'large-sectors': holding(FIELD_PROFILES['large-sectors'], () => ({
    sectors: 195_371_568,
    physicalExponent: 0,
  })),
  seagate: { ...DISK, vendorId: 0x0bc2, productId: 0x2037 },
  'refuses-ata': behaving(
    DISK,
    refuses('85', Conditions.invalidFieldInCdb),
    refuses('a1', Conditions.invalidFieldInCdb),
  ),
  'no-registers': behaving(DISK, skipsDataOf(RETURN_STATUS)),
  'long-log-hang': behaving(HEALTH_PROFILES['nvme-jmicron'], hangsOnLongLog),
  'error-log-overrun': {
    ...behaving(HEALTH_PROFILES['nvme-asmedia'], replies('e6020001', '00'.repeat(4096)), hangsOn('e6020006')),
    vendorId: 0x1b1c,
    productId: 0x1a20,
  },
  'sata-with-nvme-id': { ...DISK, vendorId: 0x152d, productId: 0x0583, release: 0x0414 },
  'dual-bridge-sata': { ...DISK, vendorId: 0x152d, productId: 0xa581 },
  'dual-bridge-nvme': { ...HEALTH_PROFILES['nvme-jmicron'], productId: 0xa581 },
} satisfies Record<string, Profile>;
