import { expect, test } from 'vitest';
import { execute } from '../scsi/execute.ts';
import { CommandQueue } from '../scsi/queue.ts';
import { VirtualClock } from '../time/virtual-clock.ts';
import { DriveError } from '../usb/errors.ts';
import { fromHex, toHex } from '../wire/bytes.ts';
import { BotInitiator } from './initiator.ts';
import { getMaxLun } from './pipes.ts';

const setting = { interfaceNumber: 0, pipes: { in: 0x81, out: 0x02 }, packetSize: 512 };
const le32 = (value) => toHex(new Uint8Array(Uint32Array.of(value).buffer));
const csw = (status = 0, residue = 0, tag = 1) => ({
  data: `55534253${le32(tag)}${le32(residue)}0${status}`,
});
/** The length of its answer is open, unlike that of a READ. */
const VENDOR_CDB = fromHex('e0000000000000000100');
const OK = {};
const STALL = { status: 'stall', length: 0 };
const SILENT = { silent: true };
const data = (length, status = 'ok') => ({ data: 'ab'.repeat(length), status });
const RECOVERY = ['class reset', 'clear 81', 'clear 2'];

/** Each transfer gets the next answer of `script`. */
function scripted(script, options = {}) {
  const clock = new VirtualClock();
  const calls = [];
  const sent = [];
  const port = {
    submit(transfer) {
      const { status = 'ok', data, length, silent } = script.shift();
      if (transfer.endpoint === 0x02) sent.push(toHex(transfer.buffer));
      if (data) transfer.buffer.set(fromHex(data));
      const moved = length ?? (data === undefined ? transfer.length : data.length / 2);
      if (!silent) queueMicrotask(() => transfer.onDone(status, moved));
    },
    control: async () => (calls.push('class reset'), { status: 'ok' }),
    clearHalt: async (endpoint) => void calls.push(`clear ${endpoint.toString(16)}`),
    reopen: async () => void calls.push('reopen'),
    reset: async () => void calls.push('port reset'),
    close: async () => void calls.push('close'),
  };
  const all = { maxLun: 1, ignoreResidue: false, ignoreTag: false, ...options };
  const queue = new CommandQueue((listener) => new BotInitiator(port, setting, all, clock, listener), clock, {
    onNotice() {},
    onLost: () => calls.push('lost'),
  });
  queue.writesAllowed = true;
  const run = (request) => clock.run(execute(queue, { lun: 0, cdb: VENDOR_CDB, ...request }));
  return { run, calls, sent, script, port };
}

const none = {};
const read = { dataInLength: 512 };
const write = { dataOut: new Uint8Array(512) };

test('a CBW has the layout of the specification', async () => {
  const { run, sent } = scripted([OK, data(512), csw()]);
  await run({ ...read, lun: 1 });
  expect(sent).toEqual(['55534243010000000002000080010ae0000000000000000100000000000000']);
});

// The last two columns: bytes delivered (null for a failure), and what the host does to the port.
test.each([
  ['1: Hn = Dn', none, [csw()], 0, []],
  ['2 and 3: Hn < Di, Do', none, [csw(2)], null, RECOVERY],
  ['4: Hi > Dn, stalled', read, [STALL, csw(0, 512)], 0, ['clear 81']],
  ['4: Hi > Dn, padded', read, [data(512), csw(0, 512)], 0, []],
  ['4: Hi > Dn, the CSW in place of data', read, [csw(0, 512)], 0, []],
  ['5: Hi > Di, short and stalled', read, [data(100), STALL, csw(0, 412)], 100, ['clear 81']],
  ['5: Hi > Di, padded', read, [data(512), csw(0, 412)], 100, []],
  ['6: Hi = Di', read, [data(512), csw()], 512, []],
  ['6 with an empty packet before the CSW', read, [data(512), data(0), csw()], 512, []],
  ['7: Hi < Di', read, [data(512), csw(2)], null, RECOVERY],
  ['7 with babble', read, [data(512, 'babble')], null, RECOVERY],
  ['8: Hi <> Do', read, [STALL, csw(2)], null, ['clear 81', ...RECOVERY]],
  ['9 and 11: Ho > Dn, Do', write, [STALL, csw(0, 512)], null, ['clear 2']],
  ['10: Ho <> Di', write, [STALL, csw(2)], null, ['clear 2', ...RECOVERY]],
  ['12: Ho = Do', write, [OK, csw()], 0, []],
  ['13: Ho < Do', write, [OK, csw(2)], null, RECOVERY],
  ['a CSW with another tag', read, [data(512), csw(0, 0, 9)], null, RECOVERY],
  ['a short CSW', read, [data(512), data(12)], null, RECOVERY],
  ['two stalls in place of the CSW', none, [STALL, STALL], null, ['clear 81', ...RECOVERY]],
  ['silence', read, [SILENT], null, ['reopen', ...RECOVERY]],
  ['an unplug', read, [{ status: 'disconnected' }], null, ['lost', 'close']],
])('case %s', async (_, request, answers, delivered, expectedCalls) => {
  const { run, calls, script } = scripted([OK, ...answers]);
  const outcome = await run(request);
  if (delivered === null) expect(outcome.kind).toBe('failure');
  else expect(outcome.data).toHaveLength(delivered);
  expect(calls).toEqual(expectedCalls);
  expect(script).toEqual([]);
});

test('a failed command gets its sense data by REQUEST SENSE', async () => {
  const sense = { data: '700003000000000a00000000110000000000' };
  const { run, sent } = scripted([OK, STALL, csw(1, 512), OK, sense, csw(0, 0, 2)]);
  expect(await run(read)).toMatchObject({ kind: 'status', status: 2, sense: { key: 3, asc: 0x11 } });
  expect(sent[1]).toBe('555342430200000012000000800006030000001200'.padEnd(62, '0'));
});

test('a residue on a whole INQUIRY ends the trust in residues, and a short READ stays an error', async () => {
  const { run } = scripted([
    OK,
    data(36),
    csw(0, 36),
    OK,
    data(512),
    csw(0, 512, 2),
    OK,
    data(100),
    csw(0, 0, 3),
  ]);
  expect((await run({ cdb: fromHex('120000002400'), dataInLength: 36 })).data).toHaveLength(36);
  expect((await run(read)).data).toHaveLength(512);
  expect(await run({ ...read, cdb: fromHex('28000000000000000100') })).toMatchObject({ failure: 'protocol' });
});

test('a second failure in a row resets the port', async () => {
  const { run, calls } = scripted([OK, csw(2), OK, csw(2, 0, 2)]);
  await run(none);
  await run(none);
  expect(calls).toEqual([...RECOVERY, 'port reset']);
});

test('where the port cannot be reset, a second failure in a row gets Reset Recovery again', async () => {
  const { run, calls, port } = scripted([OK, csw(2), OK, csw(2, 0, 2), OK, csw(0, 0, 3)]);
  port.reset = () => Promise.reject(new DriveError('unsupported', 'No reset.'));
  await run(none);
  await run(none);
  expect(calls).toEqual([...RECOVERY, ...RECOVERY]);
  expect((await run(none)).kind).toBe('good');
});

test.each([{ lun: 2 }, { cdb: new Uint8Array(32) }, { ...read, ...write }])(
  'what Bulk-Only cannot carry is not sent (%#)',
  async (request) => {
    const { run, sent } = scripted([]);
    expect(await run(request)).toMatchObject({ kind: 'failure', failure: 'rejected' });
    expect(sent).toEqual([]);
  },
);

test.each([
  [async () => ({ status: 'ok', data: [3] }), 3],
  [async () => ({ status: 'ok', data: [] }), 0],
  [async () => ({ status: 'ok', data: [200] }), 0],
  [async () => ({ status: 'stall', data: [] }), 0],
  [() => Promise.reject(new Error('silence')), 0],
])('GET MAX LUN (%#)', async (control, expected) => {
  expect(await getMaxLun({ control }, setting)).toBe(expected);
});

test('a drive that fails a long REQUEST SENSE gets the short one, then and from then on', async () => {
  const failed = (tag) => [OK, csw(1, 0, tag)];
  const sense = (tag) => [OK, { data: '700005000000000a00000000200000000000' }, csw(0, 0, tag)];
  const refusal = [OK, STALL, csw(1, 96, 2)];
  const { run, sent } = scripted([...failed(1), ...refusal, ...sense(3), ...failed(4), ...sense(5)], {
    sense: 'long',
  });
  expect([(await run(none)).kind, (await run(none)).kind]).toEqual(['unsupported', 'unsupported']);
  const senseLengths = sent.filter((cbw) => cbw.slice(30, 32) === '03').map((cbw) => cbw.slice(38, 40));
  expect(senseLengths).toEqual(['60', '12', '12']);
});
