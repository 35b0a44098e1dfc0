import { describe, expect, it, vi } from 'vitest';
import { VirtualClock } from '../time/virtual-clock.ts';
import { Transfer } from './port.ts';
import { WebUsbSource } from './webusb-source.ts';

const CHOICE = { interfaceNumber: 0, alternateSetting: 1, streams: 0, streamEndpoints: [] };

function fakeDevice(interfaceClass = 0xff, packetSize = 512) {
  const calls: string[] = [];
  const reads: { length: number; give(length: number): void }[] = [];
  const logged = (name: string) => vi.fn(async () => void calls.push(name));
  const alternates = [{ interfaceClass, interfaceProtocol: 0x62, endpoints: [{ type: 'bulk', packetSize }] }];
  return {
    calls,
    reads,
    productName: 'Disk\x1b',
    configuration: { interfaces: [{ alternates }] },
    open: logged('open'),
    close: logged('close'),
    reset: logged('reset'),
    claimInterface: logged('claim'),
    selectAlternateInterface: logged('select'),
    transferIn: (_endpoint: number, length: number) =>
      new Promise((resolve) => {
        const give = (size: number) =>
          resolve({ status: 'ok', data: new DataView(new Uint8Array(size).fill(7).buffer) });
        reads.push({ length, give });
      }),
  };
}

function setUp(...devices: ReturnType<typeof fakeDevice>[]) {
  const clock = new VirtualClock();
  const usb = Object.assign(new EventTarget(), { getDevices: async () => devices });
  const source = new WebUsbSource(usb as unknown as USB, clock);
  const endings: unknown[] = [];
  return {
    clock,
    source,
    endings,
    unplug: () => usb.dispatchEvent(Object.assign(new Event('disconnect'), { device: devices.shift() })),
    async claim() {
      const port = await source.open('webusb:1');
      await port.claim(CHOICE);
      return port;
    },
    read: (length: number) =>
      Object.assign(new Transfer(0x82, (...ending) => endings.push(ending)), {
        buffer: new Uint8Array(length),
        length,
      }),
  };
}

describe('WebUsbSource', () => {
  it('lists storage and vendor-class devices under IDs that outlast an unplug', async () => {
    const { source, unplug } = setUp(fakeDevice(0xff), fakeDevice(0x03), fakeDevice(0x08, 1024));
    const changed = vi.fn();
    source.watch(changed);
    expect(await source.list()).toMatchObject([
      { id: 'webusb:1', name: 'Disk\uFFFD', speed: 'high', protocols: ['uas'] },
      { id: 'webusb:2', speed: 'super' },
    ]);
    unplug();
    expect(changed).toHaveBeenCalledOnce();
    expect(await source.list()).toMatchObject([{ id: 'webusb:2' }]);
    await expect(source.open('webusb:1')).rejects.toMatchObject({ problem: { code: 'not-found' } });
  });

  it('points to the local server where there is no WebUSB', async () => {
    const problem = { code: 'unavailable', command: 'npm start' };
    await expect(new WebUsbSource(undefined).list()).rejects.toMatchObject({ problem });
  });
});

describe('WebUsbPort', () => {
  it.each([
    ['open', 'SecurityError', 'permission'],
    ['claimInterface', 'SecurityError', 'protected-class'],
    ['claimInterface', 'NetworkError', 'in-use'],
  ] as const)('explains %s failing with %s', async (method, name, code) => {
    const device = fakeDevice();
    device[method].mockRejectedValue(new DOMException('No.', name));
    await expect(setUp(device).claim()).rejects.toMatchObject({ problem: { code, command: 'npm start' } });
  });

  it('gives up on a call that the browser never answers', async () => {
    const device = fakeDevice();
    device.claimInterface.mockReturnValue(new Promise(() => undefined));
    const { clock, claim } = setUp(device);
    await expect(clock.run(claim())).rejects.toMatchObject({ problem: { code: 'timeout' } });
  });

  it('reads whole packets, calls the excess babble, and completes in order', async () => {
    const device = fakeDevice();
    const { clock, claim, read, endings } = setUp(device);
    const port = await claim();
    port.submit(read(36));
    port.submit(read(513));
    expect(device.reads.map(({ length }) => length)).toEqual([512, 1024]);
    device.reads[1].give(100);
    await clock.advance(1);
    expect(endings).toEqual([]);
    device.reads[0].give(40);
    await clock.advance(1);
    expect(endings).toEqual([
      ['babble', 36],
      ['ok', 100],
    ]);
  });

  it.each([
    ['reopen', ['close', 'open', 'claim', 'select']],
    ['reset', ['close', 'open', 'reset', 'claim', 'select']],
    ['close', ['close']],
  ] as const)('%s ends a pending read once, and keeps late data out of its buffer', async (method, calls) => {
    const device = fakeDevice();
    const { clock, claim, read, endings } = setUp(device);
    const port = await claim();
    const transfer = read(2);
    port.submit(transfer);
    device.calls.length = 0;
    await port[method]();
    device.reads[0].give(2);
    await clock.advance(1);
    expect(device.calls).toEqual(calls);
    expect(endings).toEqual([['cancelled', 0]]);
    expect([...transfer.buffer]).toEqual([0, 0]);
  });

  it.each([
    [1, 'stall'],
    [0, 'error'],
  ])('asks whether a failed pipe is halted, and takes %i for %s', async (halted, status) => {
    const device = Object.assign(fakeDevice(), {
      transferIn: () => Promise.reject(new DOMException('A transfer error has occurred.', 'NetworkError')),
      controlTransferIn: vi.fn(async () => ({
        status: 'ok',
        data: new DataView(Uint8Array.of(halted, 0).buffer),
      })),
    });
    const { clock, claim, read, endings } = setUp(device);
    (await claim()).submit(read(8));
    await clock.advance(1);
    expect(device.controlTransferIn).toHaveBeenCalledExactlyOnceWith(
      { requestType: 'standard', recipient: 'endpoint', request: 0, value: 0, index: 0x82 },
      2,
    );
    expect(endings).toEqual([[status, 0]]);
  });

  it('ends pending and later transfers at an unplug', async () => {
    const { clock, claim, read, endings, unplug } = setUp(fakeDevice());
    const port = await claim();
    port.onDisconnect = vi.fn();
    port.submit(read(8));
    unplug();
    port.submit(read(8));
    await clock.advance(1);
    expect(endings).toEqual([
      ['disconnected', 0],
      ['disconnected', 0],
    ]);
    expect(port.onDisconnect).toHaveBeenCalledOnce();
    await expect(port.reopen()).rejects.toMatchObject({ problem: { code: 'disconnected' } });
  });
});
