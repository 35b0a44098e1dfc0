import { describe, expect, it } from 'vitest';
import { SimSource } from '../../worker/sim/source.ts';
import { VirtualClock } from '../../worker/time/virtual-clock.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import type { UsbPort } from '../../worker/usb/port.ts';
import type { DriveSource } from '../../worker/usb/source.ts';
import { runCommandLine } from './command-line.ts';

const NO_LIBUSB: DriveSource = {
  route: 'libusb',
  list: () => Promise.reject(new DriveError('unavailable', 'No libusb.', { command: 'install it' })),
  open: () => Promise.reject(new Error('Nothing was listed.')),
  watch: () => () => undefined,
};

interface Setup {
  /** Puts simulated drives where the real ones would be. */
  plugged?: boolean;
  tamper?: (port: UsbPort) => void;
  interruptAtMs?: number;
}

async function uascope(line: string, { plugged, tamper, interruptAtMs }: Setup = {}) {
  const clock = new VirtualClock();
  const output = { stdout: '', stderr: '' };
  const held = new Set<string>();
  const sim = new SimSource(clock);
  const usb: DriveSource = {
    ...NO_LIBUSB,
    async list() {
      const [listing] = await sim.list();
      const common = { ...listing, route: 'libusb' as const, vendorId: 0x174c };
      return [
        { ...common, id: '2-1', productId: 0x55aa, serial: 'ONE', blockDevices: ['/dev/sdy'] },
        { ...common, id: '2-2', productId: 0x55aa, serial: 'TWO', blockDevices: ['/dev/sdz'] },
        { ...common, id: '1-3.1', productId: 0x0001, serial: null },
      ];
    },
    async open(id) {
      const port = await sim.open(id === '2-1' ? 'sim:ssd' : 'sim:hdd');
      const close = port.close.bind(port);
      held.add(id);
      port.close = () => close().then(() => void held.delete(id));
      tamper?.(port);
      return port;
    },
  };
  const interruption = new AbortController();
  if (interruptAtMs !== undefined) clock.after(interruptAtMs, () => interruption.abort());
  const status = await clock.run(
    runCommandLine(line.split(' '), {
      stdout: { write: (text) => (output.stdout += text) },
      stderr: { write: (text) => (output.stderr += text) },
      signal: interruption.signal,
      clock,
      createUsbSource: () => (plugged ? usb : NO_LIBUSB),
      pageDir: '',
    }),
  );
  expect([...held]).toEqual([]);
  return { status, ...output, json: line.includes('--json') ? JSON.parse(output.stdout) : undefined };
}

describe('usage', () => {
  it.each([
    ['--help', /Examples:\n {2}uascope serve/],
    ['tmf --help', /logical-unit-reset/],
    ['help bench', /--iodepth=N/],
    ['--version', /^uascope \d+\.\d+\.\d+\n$/],
  ])('answers %s', async (line, text) => {
    expect(await uascope(line)).toMatchObject({ status: 0, stdout: expect.stringMatching(text), stderr: '' });
  });

  it.each([
    ['frobnicate', 'COMMAND is one of'],
    ['--port 70000', '--port'],
    ['--no-open serve', 'comes before its options'],
    ['release sim:ssd', 'never taken'],
    ['capacity sim:ssd --cache 1', 'from 64 KiB to 256 MiB'],
    ['raw sim:ssd inquiry --timeout 0', 'more than 0'],
    ['raw sim:ssd read-10 --save -', 'takes a path'],
    ['conform sim:ssd --pcap -', 'takes a path'],
    ['list --all', "'--all'"],
    ['inspect', 'DRIVE is missing'],
    ['inspect sim:ssd extra', '"extra"'],
    ['tmf sim:ssd constructor', 'FUNCTION is one of'],
    ['tmf sim:ssd clear-aca --tag 1', 'takes no --tag'],
    ['tmf sim:ssd abort-task --lun 16384', 'LUN'],
    ['bench sim:ssd --bs=big', '--bs'],
    ['bench sim:ssd --bs=1000', 'not a multiple'],
    ['bench sim:ssd --iodepth=0', '--iodepth'],
    ['bench sim:ssd --runtime=0', '--runtime'],
  ])('refuses %s', async (line, text) => {
    expect(await uascope(line)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(text),
    });
  });
});

describe('DRIVE', () => {
  it.each([
    ['ONE', 'super'],
    ['2-2', 'high'],
    ['/dev/sdy', 'super'],
    ['174C:0001', 'high'],
  ])('finds %s', async (name, speed) => {
    const { json } = await uascope(`inspect ${name} --json`, { plugged: true });
    expect(json.usb.speed).toContain(speed);
  });

  it('refuses a name that fits two drives', async () => {
    const { status, stderr } = await uascope('inspect 174c:55aa', { plugged: true });
    expect([status, stderr]).toEqual([2, expect.stringContaining('2-1, 2-2')]);
  });

  it.each([
    ['sim:tape', 'not-found'],
    ['2-1', 'unavailable'],
  ])('reports %s as one JSON error', async (name, code) => {
    expect(await uascope(`inspect ${name} --json`)).toMatchObject({ status: 1, json: { error: { code } } });
  });
});

it('lists the simulated drives, and says why there are no others', async () => {
  const { status, stdout, stderr } = await uascope('list');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^sim:ssd .* simulated /m);
  expect(stderr).toBe('uascope: No libusb.\n  install it\n');
});

it('inspects, with the same units in text as in JSON', async () => {
  const { status, json } = await uascope('inspect sim:enclosure --json');
  const { stdout } = await uascope('inspect sim:enclosure');
  expect([status, json.format, json.transport.protocol]).toEqual([0, 1, 'uas']);
  expect(json.units.length).toBeGreaterThan(1);
  expect(stdout).toMatch(/simulated/i);
  for (const { lun, naa } of json.units)
    for (const text of [`LUN ${lun}:`, ...naa]) expect(stdout).toContain(text);
});

describe('tmf', () => {
  it.each([
    ['sim:ssd logical-unit-reset', 0x00],
    ['sim:ssd abort-task', 0x00],
    ['sim:hdd query-task', 0x00],
    ['sim:hdd abort-task-set --lun 99', 0x09],
  ])('exits with 0 at any answer: %s', async (line, responseCode) => {
    expect(await uascope(`tmf ${line} --json`)).toMatchObject({
      status: 0,
      json: { responseCode, simulated: true },
    });
  });

  it('exits with 1 at silence', async () => {
    const tamper = (port: UsbPort) => {
      const submit = port.submit.bind(port);
      port.submit = (transfer) =>
        transfer.endpoint & 0x80
          ? submit(transfer)
          : queueMicrotask(() => transfer.onDone('ok', transfer.length));
    };
    const result = await uascope('tmf TWO query-task-set --json', { plugged: true, tamper });
    expect(result).toMatchObject({ status: 1, json: { responseCode: null } });
  });
});

describe('bench', () => {
  it('shows the gain from queueing, with progress apart from the result', async () => {
    const at = (depth: number) =>
      uascope(`bench sim:ssd --rw=randread --bs=4k --iodepth=${depth} --runtime=0.05 --json`);
    const [shallow, deep] = [await at(1), await at(8)];
    expect(deep).toMatchObject({
      status: 0,
      json: { simulated: true },
      stderr: expect.stringContaining('IOPS'),
    });
    expect(deep.json.jobs[0]['job options']).toMatchObject({ bs: '4096', runtime: '0.05' });
    expect(deep.json.jobs[0].read.iops).toBeGreaterThan(2 * shallow.json.jobs[0].read.iops);
  });

  it('labels simulated figures', async () => {
    expect((await uascope('bench sim:hdd --runtime=100ms')).stdout).toMatch(
      /^[\d,]+ IOPS, .*\/s \(simulated\)\n/,
    );
  });

  it('prints its figures and gives the drive back when interrupted', async () => {
    const setup = { plugged: true, interruptAtMs: 20_000 };
    const { status, json } = await uascope('bench TWO --rw=randread --runtime=1h --json', setup);
    expect([status, json.jobs[0].uascope.ending]).toEqual([1, 'stopped']);
    expect(json.jobs[0].read.total_ios).toBeGreaterThan(0);
  });
});
