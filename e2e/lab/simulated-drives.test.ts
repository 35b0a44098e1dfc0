import { beforeAll, describe, expect, test } from 'vitest';
import { GuestRun } from './run-guest.ts';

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
