import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { checkBlocks } from '../../worker/bench/payload.ts';
import { GuestRun } from './run-guest.ts';
import { unplugOnRequest } from './unplugging.ts';

const NAME = 'libusb-transfers';
const BYTES = 4 * 2 ** 20;
const guest = new GuestRun(NAME);
beforeAll(() => unplugOnRequest(NAME, (...monitor) => guest.boot(...monitor)));

test("libusb's log shows that it carries the transfers", () => {
  expect(guest.recording('logged').stderr).toContain('libusb_submit_transfer');
});

test.each(['UASHS', 'UASSS'])('Linux finds the queued writes on %s', (serial) => {
  expect(guest.json(serial).jobs[0]).toMatchObject({
    error: 0,
    uascope: { maxDepth: 14, verifiedBytes: BYTES },
  });
  const words = new Int32Array(new Uint8Array(readFileSync(`test-results/lab/${NAME}/${serial}.bin`)).buffer);
  expect([words.byteLength, checkBlocks(words, 128, 0, words[2])]).toEqual([BYTES, null]);
});

test.each([
  ['stopped', 'stopped'],
  ['unplugged', 'failed'],
])('a run that is %s keeps its figures so far', (name, ending) => {
  const { status, stdout } = guest.recording(name);
  const [job] = JSON.parse(stdout).jobs;
  expect([status, job.uascope.ending]).toEqual([1, ending]);
  expect(job.read.total_ios).toBeGreaterThan(0);
});

test('after a signal Linux has the drive again', () => {
  expect(guest.text('stopped-driver')).toBe('uas');
});
