import { beforeAll, describe, expect, test } from 'vitest';
import type { Visits } from './guest/drive-page.ts';
import { GuestRun } from './run-guest.ts';

const guest = new GuestRun('page');
beforeAll(() => guest.boot());

function visit(route: keyof Visits) {
  const result = guest.json<Visits>('journeys')[route];
  if ('failure' in result) throw new Error([result.failure, ...result.errors].join('\n'));
  return result;
}

describe.each([
  { route: 'webusb', capacities: ['67.1 MB', '3.30 TB'], naa: ['5000c500a1b2c3d0', '5000c500a1b2c3d1'] },
  { route: 'server', capacities: ['67.1 MB'], naa: ['5000c500a1b2c3e0'] },
] as const)('the page over $route', ({ route, capacities, naa }) => {
  test('shows the logical units and their NAA designators', () => {
    expect(visit(route).units).toEqual(capacities.map((capacity) => expect.stringContaining(capacity)));
    expect(visit(route).naa).toEqual(naa);
  });

  test('aborts a held command', () => {
    expect(visit(route).tmfResponse).toBe('TASK MANAGEMENT FUNCTION COMPLETE');
  });

  test('runs a benchmark to its end, with no uncaught error', () => {
    expect(visit(route).iops).toBeGreaterThan(0);
    expect(visit(route).errors).toEqual([]);
  });
});

test('WebUSB hides an ordinary drive even when policy grants it, as the page says', () => {
  expect(visit('webusb').listed.join()).not.toContain('UASSS');
});

test("the server takes the drive from Linux's driver and gives it back when the page closes", () => {
  expect(guest.text('driver-before')).toBe('uas');
  expect(guest.text('driver-after')).toBe('uas');
});
