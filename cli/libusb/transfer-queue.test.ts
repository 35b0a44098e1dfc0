import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Transfer } from '../../worker/usb/port.ts';
import { LibusbError } from './library.ts';
import { TransferQueue } from './transfer-queue.ts';

vi.mock('./event-pump.ts', () => ({
  EventPump: function (device, afterEvents) {
    this.wake = device.wake = () => setImmediate(afterEvents, false);
  },
}));

vi.mock('./native-transfer.ts', () => ({
  NativeTransfer: function (device) {
    this.pointer = this;
    this.submit = (transfer) => device.accept(this, transfer);
  },
}));

const MIB = 2 ** 20;

/** A queue over a kernel that lends 2 MiB. Transfers are named by their endpoint. */
function setUp() {
  const posted = new Map();
  const ended = [];
  let callback;
  const finish = (native, status) => {
    Object.assign(native, { status, transferred: 0 });
    posted.delete(native);
    callback(native);
    device.wake();
  };
  const device = {
    libusb: {
      koffi: { register: (action) => (callback = action) },
      cancelTransfer: (native) => setImmediate(finish, native, 'cancelled'),
    },
    accept(native, transfer) {
      const total = [...posted.values(), transfer].reduce((sum, { length }) => sum + length, 0);
      if (total > 2 * MIB) return LibusbError.noMemory;
      posted.set(native, transfer);
      return 0;
    },
  };
  const queue = new TransferQueue(device, () => undefined);
  return {
    queue,
    ended,
    posted: () => [...posted.values()].map(({ endpoint }) => endpoint),
    finishOldest: () => finish([...posted.keys()][0], 'ok'),
    submit(endpoint, length, size = length) {
      const transfer = new Transfer(endpoint, (status) => ended.push(`${endpoint} ${status}`));
      queue.submit(Object.assign(transfer, { buffer: new Uint8Array(size), length }));
      return transfer;
    },
  };
}

test('a command does not overtake a data transfer that waits for memory', async () => {
  const { submit, posted, finishOldest, ended } = setUp();
  submit(1, 1.5 * MIB);
  submit(2, MIB);
  submit(3, 32);
  expect(posted()).toEqual([1]);
  finishOldest();
  await nextTurn();
  expect([posted(), ended]).toEqual([[2, 3], ['1 ok']]);
});

test('a transfer that can never fit fails, and not from within submit', async () => {
  const { submit, ended } = setUp();
  submit(1, 512);
  submit(2, 3 * MIB);
  expect(ended).toEqual([]);
  await nextTurn();
  expect(ended).toEqual(['2 error']);
});

test('a length beyond the buffer never reaches the kernel', async () => {
  const { submit, posted, ended } = setUp();
  submit(1, 512, 16);
  await nextTurn();
  expect([posted(), ended]).toEqual([[], ['1 error']]);
});

test('cancelling a waiting transfer lets the next one through', async () => {
  const { queue, submit, posted, ended } = setUp();
  submit(1, 1.5 * MIB);
  const waiting = submit(2, MIB);
  submit(3, 32);
  queue.cancel(waiting);
  await nextTurn();
  expect([posted(), ended]).toEqual([[1, 3], ['2 cancelled']]);
});

test('draining ends posted, waiting and late transfers once each', async () => {
  const { queue, submit, posted, ended } = setUp();
  submit(1, 1.5 * MIB);
  submit(2, MIB);
  const drained = queue.drain('cancelled');
  submit(3, 32);
  await drained;
  expect([posted(), ended.sort()]).toEqual([[], ['1 cancelled', '2 cancelled', '3 cancelled']]);
});
