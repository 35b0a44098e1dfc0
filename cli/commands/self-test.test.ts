import { expect, test } from 'vitest';
import { HEALTH_FIELD_PROFILES } from '../../worker/sim/health/testing/field-profiles.ts';
import { SimPort } from '../../worker/sim/port.ts';
import { VirtualClock } from '../../worker/time/virtual-clock.ts';
import { runCommandLine } from './command-line.ts';

/** The one real drive, 2-1, is a bridge that is spared ATA pass-through. */
async function selfTest(line: string, interruptAtMs?: number) {
  const clock = new VirtualClock();
  const output = { stdout: '', stderr: '' };
  const interruption = new AbortController();
  if (interruptAtMs) clock.after(interruptAtMs, () => interruption.abort());
  const { seagate } = HEALTH_FIELD_PROFILES;
  const status = await clock.run(
    runCommandLine(['self-test', ...line.split(' ')], {
      stdout: { write: (text) => (output.stdout += text) },
      stderr: { write: (text) => (output.stderr += text) },
      signal: interruption.signal,
      clock,
      createUsbSource: () => ({
        route: 'libusb',
        list: async () => [{ id: '2-1', route: 'libusb', name: seagate.name }],
        open: async () => new SimPort(seagate, clock),
        watch: () => () => undefined,
      }),
    }),
  );
  return { status, ...output };
}

test.each([
  ['sim:hdd', 0, 'Short self-test (simulated): Completed without error.'],
  ['sim:failing', 1, 'Short self-test (simulated): Failed while reading'],
  ['sim:nvme-jmicron --log', 0, 'Caution. The flash is nearly worn out.'],
  ['2-1 --insist', 0, 'Short self-test: Completed without error.'],
])('%s exits with %i', async (line, status, text) => {
  expect(await selfTest(line)).toMatchObject({ status, stdout: expect.stringContaining(text) });
});

test.each([
  ['sim:nvme-asmedia', 'NVMe self-tests cannot be run'],
  ['sim:hdd --lun 3', 'has no LUN 3'],
  ['2-1', 'Add --insist'],
])('%s says why it cannot start', async (line, text) => {
  expect(await selfTest(line)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(text) });
});

test('--log starts nothing', async () => {
  const { status, health } = JSON.parse((await selfTest('sim:hdd --log --json')).stdout);
  expect([status, health.selfTests.log.length]).toEqual([null, 1]);
});

test('Ctrl-C aborts the test in the drive', async () => {
  const { status, stdout } = await selfTest('sim:hdd', 3500);
  expect(status).toBe(1);
  expect(stdout).toMatch(/Short +6120 +Aborted by the host/);
  expect(stdout.match(/\d+% left/g)).toEqual(['40% left', '40% left']);
});
