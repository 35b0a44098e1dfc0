import type { Tunnel } from '../../scsi/nvme-tunnels.ts';
import { designator } from '../identity.ts';
import { wornMedium } from '../media/worn.ts';
import type { Profile, UnitProfile } from '../profile.ts';
import { PROFILES } from '../profiles.ts';
import { ataDriveOf, failing, nvmeDrive, PENDING_SECTORS } from './drives.ts';
import { nvmeBridge } from './nvme-bridges.ts';
import type { NvmeSpec } from './nvme-drive.ts';
import { satBridge } from './sat-bridge.ts';

const [FLASH_UNIT] = PROFILES.ssd.units as [UnitProfile];
const [DISK_UNIT] = PROFILES.hdd.units as [UnitProfile];
const FIRST_BAD_LBA = 1_204_771_312;

/** A tunnel is sent only to a bridge known to have it, so these drives borrow real IDs. */
const NVME_BRIDGES = {
  asmedia: { maker: 'ASMedia', tag: '51', vendorId: 0x174c, productId: 0x2362 },
  jmicron: { maker: 'JMicron', tag: '52', vendorId: 0x152d, productId: 0x0583 },
  realtek: { maker: 'Realtek', tag: '53', vendorId: 0x0bda, productId: 0x9210 },
};

function nvmeProfile(tunnel: Tunnel, condition: string, state: Partial<NvmeSpec> = {}): Profile {
  const { maker, tag, ...ids } = NVME_BRIDGES[tunnel];
  const unit = {
    ...FLASH_UNIT,
    product: 'Simulated NVMe',
    serial: `SIMNVME0${tag}`,
    designators: [designator.naa(`5025349a1b2c3d${tag}`)],
    passThrough: nvmeBridge(tunnel, nvmeDrive(tag, state)),
  };
  return {
    ...PROFILES.ssd,
    ...ids,
    name: `Simulated NVMe (${maker})`,
    description: `${condition}, read through the ${maker} tunnel.`,
    serial: `SIMUSB00${tag}`,
    speed: 'super-plus',
    linkBytesPerMs: 1_000_000,
    units: [unit],
  };
}

const failingUnit: UnitProfile = {
  ...DISK_UNIT,
  serial: 'SIMHDD0050',
  blocks: 3_907_029_168n,
  designators: [designator.naa('5025349a1b2c3d50')],
  createMedium: (blocks, blockSize) =>
    wornMedium(blocks, blockSize, [[BigInt(FIRST_BAD_LBA), BigInt(FIRST_BAD_LBA + PENDING_SECTORS - 1)]]),
};

export const HEALTH_PROFILES = {
  failing: {
    ...PROFILES.hdd,
    name: 'Simulated failing disk',
    description: 'It has run out of spare sectors, predicts its own failure, and fails its self-test.',
    serial: 'SIMUSB0050',
    units: [
      { ...failingUnit, passThrough: satBridge(failing(ataDriveOf(failingUnit, '50'), FIRST_BAD_LBA)) },
    ],
  },
  'nvme-asmedia': nvmeProfile('asmedia', 'A sound NVMe drive'),
  'nvme-jmicron': nvmeProfile('jmicron', 'A nearly worn-out NVMe drive', {
    percentUsed: 94,
    percentSpare: 61,
    hours: 27_310,
  }),
  'nvme-realtek': nvmeProfile('realtek', 'An NVMe drive that runs too hot', {
    celsius: 79,
    criticalWarning: 0x02,
  }),
} satisfies Record<string, Profile>;

/** Puts a sound ATA drive behind each unit that has blocks of 512 bytes. */
export function withAtaDrives(profile: Profile): Profile {
  const units = profile.units.map((unit, lun) =>
    unit.blocks > 0n && unit.blockSize === 512
      ? { ...unit, passThrough: satBridge(ataDriveOf(unit, `${profile.productId % 10}${lun}`)) }
      : unit,
  );
  return { ...profile, units };
}

export function withHealth(profiles: Record<string, Profile>): Record<string, Profile> {
  const sound = Object.entries(profiles).map(([key, profile]) => [key, withAtaDrives(profile)]);
  return { ...Object.fromEntries(sound), ...HEALTH_PROFILES };
}
