import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { GuestRun } from './run-guest.ts';
import { unplugOnRequest } from './unplugging.ts';

const guest = new GuestRun('survival');

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'uascope-'));
  const image = join(folder, 'image');
  writeFileSync(image, '');
  truncateSync(image, 64 * 2 ** 20);
  try {
    await unplugOnRequest('survival', (...monitor) =>
      guest.boot(
        ...monitor,
        ...['-drive', `if=none,id=bot,format=raw,file=${image}`],
        ...['-device', 'usb-storage,bus=xhci.0,drive=bot,serial=BOTSS'],
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
});

function refusal(command) {
  const { status, stdout } = guest.recording(command);
  expect(status).toBe(1);
  return JSON.parse(stdout).error;
}

test('a Bulk-Only drive is what sg3_utils says it is, and goes back to Linux', () => {
  const field = (name) =>
    guest
      .text('sg_inq')
      .match(new RegExp(`${name}: (.*)`))[1]
      .trim();
  const [blocks, blockSize] = guest.text('sg_readcap').split(' ').map(Number);
  const { transport, units } = guest.json('BOTSS-inspect');
  expect(transport).toMatchObject({ protocol: 'bot', streams: 0, limitedBy: 'drive' });
  expect(units).toMatchObject([
    {
      vendor: field('Vendor identification'),
      product: field('Product identification'),
      revision: field('Product revision level'),
      blocks: String(blocks),
      blockSize,
    },
  ]);
  expect(guest.text('BOTSS-driver')).toBe('usb-storage');
});

test.each(['BOTSS', 'UASSS'])(
  '%s is unchanged after every read-only command, and kept through a reset',
  (serial) => {
    const { driverAfterReset, sent, ending } = guest.json(`${serial}-read-only`);
    expect([driverAfterReset, ending]).toEqual(['usbfs', 'complete']);
    expect(Object.keys(sent)).toHaveLength(15);
    expect(Object.entries(sent).filter(([, kind]) => kind !== 'good')).toEqual([
      ['4d', 'unsupported'],
      ['a3', 'unsupported'],
    ]);
    expect(guest.text(`${serial}-hash-after`)).toBe(guest.text(`${serial}-hash-before`));
  },
);

test('a mounted drive is refused, and its file system is intact', () => {
  expect(refusal('mounted')).toMatchObject({ code: 'in-use', command: expect.stringContaining('mount') });
  expect(guest.text('mounted-file')).toBe('kept');
  expect(guest.recording('mounted-fsck').status).toBe(0);
});

test('a second process is refused', () => {
  expect(refusal('second-process').code).toBe('in-use');
});

test('release gives back the drive that a killed process left without a driver', () => {
  expect(guest.recording('killed-driver').status).toBe(1);
  expect(guest.text('release')).toContain('was reset');
  expect(guest.text('released-driver')).toBe('uas');
});

test('an unplug at depth 14 ends the run with its figures so far', () => {
  const { status, stdout } = guest.recording('unplugged');
  const [job] = JSON.parse(stdout).jobs;
  expect(status).toBe(1);
  expect(job.uascope.ending).toBe('failed');
  expect(job.read.total_ios).toBeGreaterThan(0);
});
