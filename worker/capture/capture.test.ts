import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TRACE_CAPACITY } from '../trace/model.ts';
import { DriveError } from '../usb/errors.ts';
import { concat, fromHex } from '../wire/bytes.ts';
import { exportPcap } from './export.ts';
import { checkCaptureSize, findDrives, finish, MAX_CAPTURE_BYTES, partsOf } from './import.ts';
import { decodeCapture } from './kind.ts';
import { pcap, pcapng, recordsOf } from './testing/files.ts';
import { imported, recordRun, RUNS, tasksOf } from './testing/runs.ts';

const traces = {};
for (const [name, run] of Object.entries(RUNS)) traces[name] = await recordRun(...run);
const [highSpeed, streams, bulkOnly] = Object.values(traces);

const captured = (trace) => recordsOf(exportPcap(trace));
const RECORDS = captured(highSpeed);
const isBulk = ({ type }) => type === 3;
const drivesOf = (bytes) => finish(findDrives(bytes));
const transfersOf = ({ events, startedAt }) =>
  events
    .filter((event) => 'id' in event)
    .map((event) => ({ ...event, id: 0, at: Math.round(1000 * (startedAt + event.at)) }));

describe.each(Object.entries(traces))('%s', (_, trace) => {
  it('comes back from an export as it was', () => {
    const back = imported(exportPcap(trace));
    expect(transfersOf(back)).toEqual(transfersOf(trace));
    expect(tasksOf(back)).toEqual(tasksOf(trace));
    expect(back).toMatchObject({
      link: trace.link,
      descriptors: { device: trace.descriptors.device },
      notes: [],
    });
  });

  it.each([189, 220, 249])('is read from link type %i', (link) => {
    expect(tasksOf(imported(pcap(captured(trace), { link })))).toEqual(tasksOf(trace));
  });

  it('has its pipes guessed, with a note, where the descriptors are missing', () => {
    const back = imported(pcap(captured(trace).filter(isBulk)));
    expect(back.link.pipes).toEqual(trace.link.pipes);
    expect(back.notes[0]).toContain("lacks the drive's descriptors");
    expect(tasksOf(imported(exportPcap(back)))).toEqual(tasksOf(trace));
  });
});

it('takes the pipes from the configuration that was set', () => {
  const at = RECORDS.findIndex(({ setup }) => setup?.[3] === 2);
  const [request, answer] = RECORDS.slice(at);
  const other = [request, { ...answer, length: 9, data: fromHex('09 02 09 00 00 07 00 c0 00') }];
  const second = RECORDS.with(at, { ...request, setup: request.setup.with(2, 1) });
  expect(imported(pcap([...other, ...second]))).toMatchObject({ link: highSpeed.link, notes: [] });
});

it('says that stream IDs are missing only where streams were used', () => {
  const [withStreams, ...others] = [streams, highSpeed, bulkOnly].map((trace) =>
    imported(pcap(captured(trace))),
  );
  expect(withStreams.notes).toEqual([expect.stringContaining('lacks stream IDs')]);
  expect(withStreams.events.at(-1).stream).toBeNull();
  expect(others.flatMap(({ notes }) => notes)).toEqual([]);
});

it.each([
  ['big-endian pcap', pcap(RECORDS, { littleEndian: false })],
  ['nanosecond pcap', pcap(RECORDS, { nanoseconds: true })],
  ['pcapng', pcapng(RECORDS)],
  ['big-endian pcapng', pcapng(RECORDS, { littleEndian: false, link: 189 })],
  ['pcapng in nanoseconds', pcapng(RECORDS, { resolution: 9 })],
  [
    'pcapng with a binary clock and an offset',
    pcapng(RECORDS, { resolution: 0x80 | 30, offsetSeconds: 1e9 }),
  ],
  ['pcapng with the obsolete packet block', pcapng(RECORDS, { blockType: 2 })],
  [
    'pcapng with sections of both byte orders',
    concat(pcapng(RECORDS.slice(0, 50)), pcapng(RECORDS.slice(50), { littleEndian: false, resolution: 9 })),
  ],
])('reads the same transfers and times from %s', (_, bytes) => {
  const trace = imported(bytes);
  expect(transfersOf(trace)).toEqual(transfersOf(highSpeed));
  expect(trace.notes).toEqual([]);
});

it.each([
  ['dropped 7 packets', pcapng(RECORDS, { dropped: 7 })],
  ['no time stamp', pcapng(RECORDS, { blockType: 3 })],
  ['cut short', pcap(RECORDS).slice(0, -5)],
  ['cut short', pcapng(RECORDS).slice(0, -40)],
  [
    'too few bytes',
    pcap(RECORDS.map((record) => (isBulk(record) ? { ...record, data: record.data.slice(0, 8) } : record))),
  ],
  ['clock goes backwards', pcap([...RECORDS, ...RECORDS])],
  [
    'used both transports',
    pcap(
      [...captured(bulkOnly).slice(-6), ...RECORDS].filter(isBulk).map((record) => ({ ...record, time: 0 })),
    ),
  ],
  ['could not tell the pipe', pcap([...RECORDS, { ...RECORDS.at(-1), endpoint: 0xff }], { link: 249 })],
])('notes "%s" and reads what is there', (note, bytes) => {
  const { notes, events } = imported(bytes);
  expect(notes).toContainEqual(expect.stringContaining(note));
  expect(events.length).toBeGreaterThanOrEqual(highSpeed.events.length - 1);
  expect(events.map(({ at }) => at)).toEqual(events.map(({ at }) => at).sort((a, b) => a - b));
});

it('offers each drive, the busiest first, and no other device', () => {
  const stick = captured(bulkOnly).map((record) => ({ ...record, device: 5 }));
  const printer = RECORDS.filter(isBulk).map((record) => ({
    ...record,
    device: 6,
    data: record.data.map(() => 0x41),
  }));
  const bytes = pcap([...RECORDS, ...stick, ...printer].sort((a, b) => a.time - b.time));
  expect(drivesOf(bytes).map(({ id, name, commands }) => [id, name, commands])).toEqual([
    ['1.5', '1209:0001', tasksOf(bulkOnly).length],
    ['1.2', '1209:0002', tasksOf(highSpeed).length],
  ]);
  expect(tasksOf(imported(bytes, 0))).toEqual(tasksOf(bulkOnly));
  expect(tasksOf(imported(bytes, 1))).toEqual(tasksOf(highSpeed));
});

it('follows a drive from one transport to the other', () => {
  const uas = captured(streams);
  const [selectUas, enumeration] = [uas.slice(6, 8), uas.slice(0, 6)];
  const records = [...enumeration, ...captured(bulkOnly).filter(isBulk), ...selectUas, ...uas.filter(isBulk)];
  const bytes = pcap(records.map((record) => ({ ...record, time: 0 })));
  const trace = imported(bytes);
  expect(trace.link.protocol).toBe('bot');
  expect(tasksOf(trace)).toEqual([...tasksOf(bulkOnly), ...tasksOf(streams)]);
  const again = exportPcap(trace);
  expect([0, 1].map((index) => tasksOf(imported(again, index)))).toEqual([bulkOnly, streams].map(tasksOf));
});

it('keeps apart what two interfaces saw of one drive', () => {
  const bytes = pcapng(RECORDS.flatMap((record) => [record, { ...record, source: 2 }]));
  expect(drivesOf(bytes).map(({ id }) => id)).toEqual(['1.2#1', '1.2#2']);
  expect(tasksOf(imported(bytes, 1))).toEqual(tasksOf(highSpeed));
});

it('carries stalls, cleared halts and resets through every link type', () => {
  const { at } = highSpeed.events.at(-1);
  const endpoint = highSpeed.link.pipes.dataIn;
  const ending = [
    { kind: 'complete', at, id: 9999, endpoint, stream: 0, length: 0, data: '', status: 'stall' },
    { kind: 'port', at, action: 'clear-halt', endpoint },
    { kind: 'port', at, action: 'reset' },
  ];
  const records = captured({ ...highSpeed, events: [...highSpeed.events, ...ending] });
  for (const link of [220, 249]) {
    expect(imported(pcap(records, { link })).events.slice(-4, -1)).toMatchObject([
      { status: 'stall' },
      { action: 'clear-halt', endpoint },
      { action: 'reset' },
    ]);
  }
  const request = { ...RECORDS.at(-1), type: 0xfe, completion: false, endpoint, urbFunction: 0x1e };
  expect(imported(pcap([...RECORDS, request], { link: 249 })).events.at(-1)).toMatchObject({
    action: 'clear-halt',
    endpoint,
  });
});

it('sums up a capture, with the sense of what failed', () => {
  const { lines, json } = decodeCapture(pcap(RECORDS));
  expect(json.drives).toMatchObject([
    { id: '1.2', protocol: 'uas', commands: 15, mostInFlight: 12, troubleCount: 1 },
  ]);
  expect(lines.join('\n')).toMatch(/READ\(10\) +12 +12 +49\.2 kB/);
  expect(lines.at(-1)).toMatch(/INQUIRY VPD EEh +CHECK CONDITION, ILLEGAL REQUEST/);
});

it('shows a long capture in parts, and sums up the whole of it', () => {
  const { events } = bulkOnly;
  const read = events.slice(-6).map((event) => ({ ...event, at: 0, data: event.data.slice(0, 64) }));
  const reads = Math.ceil(TRACE_CAPACITY / read.length) + 10;
  const bytes = exportPcap({ ...bulkOnly, events: Array(reads).fill(read).flat() });
  const [drive] = drivesOf(bytes);
  expect(partsOf(drive)).toBe(2);
  const last = imported(bytes, 0, 1);
  expect(last.events).toHaveLength(drive.events - TRACE_CAPACITY);
  expect(last.notes).toEqual([expect.stringContaining('part 2 of 2')]);
  expect(decodeCapture(bytes).json.drives[0].byName).toMatchObject([
    { count: reads, good: reads, bytes: 4096 * reads },
  ]);
});

it.each([
  ['is empty', new Uint8Array(0)],
  ['neither pcap nor pcapng', new TextEncoder().encode('ffff8880 123 S Bo:1:002:1 -115 32 = 01000001')],
  ['gzip', fromHex('1f8b0800')],
  ['link type 1 (Ethernet)', pcap(RECORDS, { link: 1 })],
  ["among the capture's 0 packets", pcap([])],
  ['cut short', pcap([]).slice(0, 10)],
])('refuses a file with "%s"', (cause, bytes) => {
  expect(() => drivesOf(bytes)).toThrow(cause);
});

it('states its size limit', () => {
  checkCaptureSize(MAX_CAPTURE_BYTES);
  expect(() => checkCaptureSize(MAX_CAPTURE_BYTES + 1)).toThrow('limit of 256 MiB');
});

it('reads a damaged file or refuses it, and can export what it read', () => {
  const few = (trace) => captured(trace).slice(0, 30);
  const samples = [
    pcap(few(highSpeed)),
    pcapng(few(streams), { link: 189 }),
    pcap(few(bulkOnly), { link: 249 }),
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { maxLength: 20, size: 'max' });
  let read = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      edits,
      fc.option(fc.nat(4000), { freq: 2 }),
      (sample, changes, end) => {
        const bytes = sample.slice(0, end ?? undefined);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        let trace;
        try {
          trace = imported(bytes);
        } catch (error) {
          return void expect(error).toBeInstanceOf(DriveError);
        }
        read++;
        expect(trace.events.every(({ at }) => at >= 0 && at < Infinity)).toBe(true);
        expect(decodeCapture(bytes).lines.join()).not.toMatch(/undefined|NaN|\p{Cc}/u);
        expect(exportPcap(trace).length).toBeGreaterThan(0);
      },
    ),
    { seed: 220, numRuns: 400 },
  );
  expect(read).toBeGreaterThan(100);
});
