import { beforeAll, describe, expect, test } from 'vitest';
import { openSimulated } from '../../worker/drive/testing/open-simulated.ts';
import { memoryJournals } from '../../worker/medium/testing/desk.ts';
import { GuestRun } from './run-guest.ts';
import { LAB_DRIVES } from './simulated-drives.ts';

const guest = new GuestRun('simulated-drives');
beforeAll(() => guest.boot());

describe.each([
  ['SIMUAS', 'uas'],
  ['SIMBOT', 'usb-storage'],
])('%s', (serial, driver) => {
  test(`is bound by Linux's ${driver} driver`, () => {
    expect(guest.text(`${serial}-driver`)).toBe(driver);
  });

  test('shows sg3_utils the unit, capacity and NAA of its profile', () => {
    expect(guest.text(`${serial}-sg_luns`)).toBe('0000000000000000');
    expect(guest.text(`${serial}-sg_readcap`).split(' ').map(Number)).toEqual([7_814_037_168, 512]);
    expect(guest.text(`${serial}-sg_vpd`)).toContain('0x5025349a1b2c3d02');
  });

  test('gives fio back what it wrote', () => {
    expect(guest.json(`${serial}-fio`).jobs).toMatchObject([
      { error: 0, write: { io_bytes: 2 ** 21 }, read: { io_bytes: 2 ** 21 } },
    ]);
  });
});

async function ourHealth(serial: string, method: 'checkHealth' | 'selfTest' = 'checkHealth') {
  const { drive, clock } = await openSimulated(LAB_DRIVES[serial]);
  return (await clock.run(drive[method]({ lun: 0, insist: false }))).health;
}

/** Bits 0 to 2 of smartctl's exit status: it could not parse, open or read something, or a checksum was wrong. */
const SMARTCTL_TROUBLE = 0b111;

function smartctl(recording: string) {
  const output = guest.json(recording);
  expect(output.smartctl.exit_status & SMARTCTL_TROUBLE, JSON.stringify(output.smartctl)).toBe(0);
  return output;
}

const commonFacts = ({ drive, selfAssessment, vitals }) => ({
  model_name: drive.model,
  serial_number: drive.serial,
  firmware_version: drive.firmware,
  user_capacity: { blocks: Number(drive.blocks) },
  logical_block_size: drive.blockSize,
  smart_status: { passed: selfAssessment === 'passed' },
  temperature: { current: vitals.celsius },
  power_on_time: { hours: vitals.powerOnHours },
  power_cycle_count: vitals.powerCycles,
});

const selfTestLog = ({ selfTests }) => ({
  ata_smart_self_test_log: {
    standard: {
      table: selfTests.log.map(({ kind, state, powerOnHours, firstBadLba }) => ({
        type: { string: `${kind} offline` },
        status: { passed: state === 'passed' },
        lifetime_hours: powerOnHours,
        ...(firstBadLba !== null && { lba: firstBadLba }),
      })),
    },
  },
});

describe('smartctl', () => {
  test.each([
    ['SIMUAS', 'good'],
    ['SIMBOT', 'good'],
    ['SIMSSD', 'good'],
    ['SIMFAIL', 'failing'],
  ])('agrees with our health of the ATA drive in %s, which is %s', async (serial, verdict) => {
    const health = await ourHealth(serial);
    const { drive, attributes, selfTests } = health;
    expect(health.verdict).toBe(verdict);
    const [naa, oui, id] = [drive.wwn[0], drive.wwn.slice(1, 7), drive.wwn.slice(7)].map((hex) =>
      parseInt(hex, 16),
    );
    expect(smartctl(`${serial}-smartctl`)).toMatchObject({
      ...commonFacts(health),
      ...selfTestLog(health),
      wwn: { naa, oui, id },
      physical_block_size: drive.physicalBlockSize,
      rotation_rate: drive.rpm,
      trim: { supported: drive.trim },
      ata_version: { string: expect.stringContaining(drive.standard) },
      ata_smart_data: { self_test: { polling_minutes: { short: selfTests.shortMinutes } } },
      ata_smart_attributes: {
        table: attributes.map(({ id, value, worst, threshold, raw, prefailure, state }) => ({
          id,
          value,
          worst,
          thresh: threshold,
          raw: { value: raw },
          flags: { prefailure },
          when_failed: { failing: 'now', 'failed-before': 'past' }[state] ?? '',
        })),
      },
    });
  });

  test.each([
    ['SIMASM', 'asmedia'],
    ['SIMJMS', 'jmicron'],
    ['SIMRTL', 'realtek'],
  ])('agrees with our health of the NVMe drive in %s, through the %s tunnel', async (serial, tunnel) => {
    const health = await ourHealth(serial);
    const { drive, vitals, method } = health;
    expect(method).toBe(tunnel);
    expect(smartctl(`${serial}-smartctl`)).toMatchObject({
      ...commonFacts(health),
      device: { type: `snt${tunnel}` },
      nvme_version: { string: drive.standard.replace('NVMe ', '') },
      nvme_namespaces: [
        { eui64: { oui: parseInt(drive.wwn.slice(0, 6), 16), ext_id: parseInt(drive.wwn.slice(6), 16) } },
      ],
      nvme_smart_health_information_log: {
        available_spare: vitals.percentSpare,
        percentage_used: vitals.percentUsed,
        data_units_read: vitals.bytesRead / 512_000,
        data_units_written: vitals.bytesWritten / 512_000,
        unsafe_shutdowns: vitals.unsafeShutdowns,
        media_errors: vitals.mediaErrors,
      },
    });
  });

  test('runs a short self-test to the same end as we do', async () => {
    expect(guest.text('self-test-start')).toContain('Testing has begun');
    expect(smartctl('self-test-log')).toMatchObject(selfTestLog(await ourHealth('SIMFAIL', 'selfTest')));
  });
});

test('f3probe and the capacity check find the same size of a fake that drops writes behind a cache', async () => {
  const { drive, clock } = await openSimulated(LAB_DRIVES.SIMFAKE, { journals: memoryJournals() });
  drive.unlockWrites(LAB_DRIVES.SIMFAKE.name);
  const ours = await clock.run(drive.checkCapacity({ lun: 0, cacheBytes: 2 ** 18 }));
  expect(ours).toMatchObject({ verdict: 'fake', usableBlocks: '12165' });
  expect(guest.recording('f3probe').stdout).toMatch(
    /is a counterfeit.*Usable\* size: \S+ MB \(12165 blocks\)/s,
  );
});

test("the transport preset changes between alternate settings through Linux's USB core, and only UAS queues", () => {
  const { jobs } = guest.json('transports');
  const depthsOn = (protocol) =>
    jobs.filter(({ uascope }) => uascope.transport === protocol).map(({ uascope }) => uascope.maxDepth);
  expect(jobs.filter(({ error, read }) => error !== 0 || read.total_ios === 0)).toEqual([]);
  expect(depthsOn('bot')).toEqual([1, 1, 1, 1, 1, 1, 1]);
  expect(depthsOn('uas')).toEqual([1, 2, 4, 8, 16, 30, 8]);
});
