import { HEALTH_PROFILES, withAtaDrives } from '../../worker/sim/health/profiles.ts';
import { holding } from '../../worker/sim/health/testing/field-profiles.ts';
import { FakeMedium } from '../../worker/sim/media/fake.ts';
import type { Profile } from '../../worker/sim/profile.ts';
import { PROFILES } from '../../worker/sim/profiles.ts';

const disk = withAtaDrives(PROFILES.hdd);

/** Small, because f3probe writes several times what it holds. It calls so small a fake damaged if it wraps around. */
const fakeUnits = PROFILES.ssd.units.map((unit) => ({
  ...unit,
  blocks: 2n ** 17n,
  createMedium: (blocks: bigint, blockSize: number) =>
    new FakeMedium(blocks, blockSize, { realBlocks: 12_165n, cacheBlocks: 128 }),
}));

const DRIVES: Record<string, Profile> = {
  SIMUAS: disk,
  SIMBOT: { ...disk, uas: false },
  SIMSSD: holding(PROFILES.ssd, () => ({ trim: true })),
  SIMFAIL: HEALTH_PROFILES.failing,
  SIMASM: HEALTH_PROFILES['nvme-asmedia'],
  SIMJMS: HEALTH_PROFILES['nvme-jmicron'],
  SIMRTL: HEALTH_PROFILES['nvme-realtek'],
  SIMFAKE: { ...PROFILES.ssd, units: fakeUnits },
};

/** What the guest's kernel is given, by USB serial number. */
export const LAB_DRIVES: Record<string, Profile> = Object.fromEntries(
  Object.entries(DRIVES).map(([serial, profile]) => [
    serial,
    { ...profile, serial, speed: 'high', streams: 0 },
  ]),
);
