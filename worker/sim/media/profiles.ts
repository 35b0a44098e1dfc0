import { designator } from '../identity.ts';
import type { Profile, UnitProfile } from '../profile.ts';
import { PROFILES } from '../profiles.ts';
import { holding, LAYOUTS } from './contents.ts';
import { FakeMedium, type Fraud } from './fake.ts';
import { wornMedium } from './worn.ts';

const GIB_IN_BLOCKS = 2n ** 21n;
const [FLASH] = PROFILES.ssd.units as [UnitProfile];

function drive(number: number, name: string, description: string, unit: Partial<UnitProfile>): Profile {
  return {
    ...PROFILES.ssd,
    name: `Simulated ${name}`,
    description,
    productId: 0x0005,
    serial: `SIMUSB007${number}`,
    units: [
      {
        ...FLASH,
        product: 'Simulated stick',
        serial: `SIMSTICK0${number}`,
        designators: [designator.naa(`5025349a1b2c3f0${number}`)],
        ...unit,
      },
    ],
  };
}

const fakeOf = (fraud: Fraud): Partial<UnitProfile> => ({
  createMedium: (blocks, blockSize) => new FakeMedium(blocks, blockSize, fraud),
});

const MEDIUM_PROFILES = {
  'bad-blocks': drive(
    1,
    'stick with bad blocks',
    'A surface scan finds unreadable blocks and slow stretches in its 2 GB.',
    {
      blocks: 3_915_776n,
      createMedium: (blocks, blockSize) =>
        wornMedium(
          blocks,
          blockSize,
          [
            [700_001n, 700_001n],
            [2_402_304n, 2_402_311n],
            [2_431_000n, 2_431_002n],
          ],
          [[2_390_000n, 2_440_000n]],
        ),
    },
  ),
  'fake-wrap': drive(2, 'fake that wraps around', 'It claims 1 TB, and its addresses repeat after 8 GiB.', {
    ...fakeOf({ wrapsAt: 8n * GIB_IN_BLOCKS, cacheBlocks: 8192 }),
  }),
  // As in a public report: just under 7 GiB are kept, and the rest reads as zeros.
  'fake-drop': drive(
    3,
    'fake that drops writes',
    'It claims 128 GB, keeps about 7 GiB, and hides that with a cache.',
    {
      blocks: 250_069_680n,
      ...fakeOf({ realBlocks: 7n * GIB_IN_BLOCKS - 12_345n, cacheBlocks: 2048 }),
    },
  ),
};

/** What each drive's units hold, by LUN. The others are blank. */
const CONTENTS: Record<string, (keyof typeof LAYOUTS)[]> = {
  ssd: ['linuxSystem'],
  hdd: ['windowsData'],
  enclosure: ['largeSectors', 'camera', 'legacy'],
  'bad-blocks': ['legacy'],
  'fake-wrap': ['camera'],
  'fake-drop': ['camera'],
};

export function withMedia(profiles: Record<string, Profile>): Record<string, Profile> {
  return Object.fromEntries(
    Object.entries({ ...profiles, ...MEDIUM_PROFILES }).map(([key, profile]) => {
      const units = profile.units.map((unit, lun) => {
        const layout = CONTENTS[key]?.[lun];
        return layout ? holding(LAYOUTS[layout], unit) : unit;
      });
      return [key, { ...profile, units }];
    }),
  );
}
