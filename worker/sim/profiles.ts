import { designator } from './identity.ts';
import type { Timing } from './mechanism.ts';
import type { Profile, UnitProfile } from './profile.ts';

// The product IDs are those that pid.codes sets aside for testing, and the company ID in the
// designators (025349h) is locally administered, so none of them names a real maker.
const vendorId = 0x1209;

const FLASH: Timing = { kind: 'flash', channels: 8, accessMs: 0.12, bytesPerMs: 500_000 };
const PORTABLE_DISK: Timing = { kind: 'disk', rpm: 5400, settleMs: 2, fullSeekMs: 20, bytesPerMs: 120_000 };
const DESKTOP_DISK: Timing = { kind: 'disk', rpm: 7200, settleMs: 1, fullSeekMs: 15, bytesPerMs: 200_000 };

function bay(number: number, unit: Partial<UnitProfile>): UnitProfile {
  return {
    product: `Simulated bay ${number}`,
    serial: `SIMBAY000${number}`,
    blocks: 0n,
    blockSize: 512,
    physicalBlockSize: 4096,
    timing: DESKTOP_DISK,
    taskSetSize: 16,
    senseFormat: 'fixed',
    designators: [],
    logs: { celsius: 33 + number },
    ...unit,
  };
}

export const PROFILES = {
  ssd: {
    name: 'Simulated SSD',
    description: 'Flash at SuperSpeed with 32 streams. Its channels work in parallel, so depth pays.',
    vendorId,
    productId: 0x0001,
    serial: 'SIMUSB0001',
    speed: 'super',
    streams: 32,
    linkBytesPerMs: 440_000,
    units: [
      {
        product: 'Simulated SSD',
        serial: 'SIMSSD0001',
        blocks: 1_953_525_168n,
        blockSize: 512,
        physicalBlockSize: 512,
        timing: FLASH,
        taskSetSize: 32,
        senseFormat: 'fixed',
        designators: [
          designator.naa('5025349a1b2c3d01'),
          designator.eui64('025349a1b2c3d401'),
          designator.t10Vendor('SIMSSD0001'),
        ],
      },
    ],
  },
  hdd: {
    name: 'Simulated hard disk',
    description: 'A 5400 rpm disk at high speed, with READ READY and WRITE READY. It reorders to save seeks.',
    vendorId,
    productId: 0x0002,
    serial: 'SIMUSB0002',
    speed: 'high',
    streams: 0,
    linkBytesPerMs: 42_000,
    units: [
      {
        product: 'Simulated disk',
        serial: 'SIMHDD0001',
        blocks: 7_814_037_168n,
        blockSize: 512,
        physicalBlockSize: 4096,
        timing: PORTABLE_DISK,
        taskSetSize: 32,
        senseFormat: 'descriptor',
        designators: [designator.naa('5025349a1b2c3d02'), designator.vendorSpecific('SIMHDD0001')],
      },
    ],
  },
  enclosure: {
    name: 'Simulated enclosure',
    description: 'Five bays at 10 Gb/s with short queues. One is empty, and one lacks its NAA identifier.',
    vendorId,
    productId: 0x0003,
    serial: 'SIMUSB0003',
    speed: 'super-plus',
    streams: 32,
    linkBytesPerMs: 1_000_000,
    units: [
      bay(1, {
        blocks: 1_953_506_646n,
        blockSize: 4096,
        senseFormat: 'descriptor',
        designators: [
          designator.naa('6025349a1b2c3d030000000000000001'),
          designator.relativeTargetPort(1),
          designator.targetPortGroup(1),
          designator.scsiName('naa.5025349A1B2C3D03'),
        ],
      }),
      bay(2, {
        blocks: 3_907_029_168n,
        designators: [designator.naa('2002025349b2c3d4'), designator.logicalUnitGroup(1)],
      }),
      bay(3, {
        blocks: 976_773_168n,
        timing: FLASH,
        designators: [
          designator.naa('3000a1b2c3d40003'),
          designator.uuid('5b1d7c0e8f3a4e629a41c07d2e6b9f13'),
        ],
      }),
      bay(4, { blocks: 1_953_525_168n, designators: [designator.t10Vendor('SIMBAY0004')] }),
      bay(5, { designators: [designator.naa('3000a1b2c3d40005')] }),
    ],
  },
} satisfies Record<string, Profile>;
