import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SimPort } from '../sim/port.ts';
import { toHex } from '../wire/bytes.ts';
import { analyse } from './analysis.ts';
import { PAYLOAD_LIMIT } from './model.ts';
import { fromPayload, toPayload } from './payload.ts';
import { Ring } from './ring.ts';
import { traced } from './testing/traced.ts';
import { BATCH_LIMIT } from './tracer.ts';

test('payloads are the hex of the general routine, and come back as they went in', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 600 }), (bytes) => {
      expect(toPayload(bytes)).toBe(toHex(bytes));
      expect(fromPayload(toHex(bytes))).toEqual(bytes);
      expect(fromPayload(toHex(bytes).toUpperCase())).toEqual(bytes);
    }),
    { seed: 1 },
  );
});

test('a ring gives any stretch of its latest items', () => {
  const number = fc.nat(40);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), number, number, number, (capacity, count, from, to) => {
      const ring = new Ring(capacity);
      const all = Array.from({ length: count }, (_, index) => index);
      all.forEach((item) => ring.push(item));
      expect(ring.slice(from, to)).toEqual(all.slice(-capacity).filter((item) => item >= from && item < to));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('while off, a transfer runs nothing of the tracer, and the descriptors are still known', async () => {
  const { port, tracer, read } = await traced('hdd');
  await read(0);
  tracer.stop();
  expect(port.submit).toBe(SimPort.prototype.submit);
  const { position } = tracer;
  await read(8);
  const { events, link, descriptors } = tracer.trace(position);
  expect(events).toEqual([]);
  expect(link).toMatchObject({ protocol: 'uas', alternateSetting: 1 });
  expect(descriptors.device).toHaveLength(36);
  const configuration = fromPayload(descriptors.configuration);
  expect(configuration).toHaveLength(configuration[2]);
});

test('each transfer is a submission and a completion, with its bytes capped, in plain JSON', async () => {
  const { tracer, read } = await traced('ssd');
  const { trace } = await tracer.record(() => read(0, 8));
  const { command, status, dataIn } = trace.link.pipes;
  const rows = trace.events.map((e) => [e.kind, e.id, e.endpoint, e.stream, e.length, e.data.length / 2]);
  expect(rows).toEqual([
    ['submit', 1, status, 1, 1024, 0],
    ['submit', 2, dataIn, 1, 4096, 0],
    ['submit', 3, command, 0, 32, 32],
    ['complete', 3, command, 0, 32, 0],
    ['complete', 2, dataIn, 1, 4096, PAYLOAD_LIMIT],
    ['complete', 1, status, 1, 16, 16],
  ]);
  expect(JSON.parse(JSON.stringify(trace))).toEqual(trace);
  expect(tracer.recording).toBe(true);
});

test('a stop does not cut short the trace of some work, and takes effect after it', async () => {
  const { tracer, read } = await traced('ssd');
  const { trace } = await tracer.record(() => {
    tracer.stop();
    return read(0);
  });
  expect([analyse(trace).tasks.map(({ outcome }) => outcome), tracer.recording]).toEqual([['good'], false]);
});

test('a recording that starts during some work outlasts it', async () => {
  const { tracer } = await traced('ssd');
  tracer.stop();
  await tracer.record(async () => tracer.start());
  expect(tracer.recording).toBe(true);
});

test('the ring is bounded, and a slow reader gets the rest in bounded batches', async () => {
  const capacity = BATCH_LIMIT + 1000;
  const { tracer, read } = await traced('ssd', { capacity });
  await Promise.all(Array.from({ length: 1100 }, (_, index) => read(index)));
  const trace = tracer.trace();
  expect([trace.events.length, trace.dropped]).toEqual([capacity, 6 * 1100 - capacity]);
  const first = tracer.batch(0);
  const second = tracer.batch(first.first + first.events.length);
  expect([first.first, first.remaining, second.remaining]).toEqual([trace.dropped, 1000, 0]);
  expect([...first.events, ...second.events]).toEqual(trace.events);
  expect(analyse(trace).inFlight).toEqual([]);
});
