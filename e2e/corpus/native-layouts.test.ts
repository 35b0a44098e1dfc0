import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startContext } from '../../cli/libusb/device-handle.ts';
import { LibusbError, loadLibusb, TransferType } from '../../cli/libusb/library.ts';
import { LibusbCarrier } from '../../cli/libusb/libusb-carrier.ts';
import {
  Errno,
  HAS_USBFS_LAYOUT,
  Ioctl,
  Mmap,
  POLLIN,
  POLLOUT,
  Timer,
  Urb,
  UrbType,
} from '../../cli/libusb/linux/usbfs.ts';
import { SPEEDS } from '../../cli/libusb/portable/listing.ts';
import { STATUSES } from '../../cli/libusb/transfer-pool.ts';
import { DeviceDescriptor } from '../../worker/usb/descriptor-tables.ts';
import { Transfer } from '../../worker/usb/port.ts';

const HEADERS = [
  'stdio.h',
  'stddef.h',
  'errno.h',
  'poll.h',
  'sys/ioctl.h',
  'sys/mman.h',
  'sys/timerfd.h',
  'linux/usbdevice_fs.h',
  'libusb-1.0/libusb.h',
];

/** Gives each C expression the value that the compiler finds in the system's headers. */
function compiled(expressions) {
  const folder = mkdtempSync(join(tmpdir(), 'uascope-layouts-'));
  const prints = expressions.map((expression) => `printf("%ld\\n", (long)(${expression}));`);
  const input = `${HEADERS.map((name) => `#include <${name}>\n`).join('')}int main(void) { ${prints.join('')} }`;
  execFileSync('gcc', ['-xc', '-', '-o', join(folder, 'values')], { input });
  const values = execFileSync(join(folder, 'values'), { encoding: 'utf8' }).split('\n');
  rmSync(folder, { recursive: true });
  return Object.fromEntries(expressions.map((expression, index) => [expression, Number(values[index])]));
}

const members = (struct, offsets) =>
  Object.fromEntries(
    Object.entries(offsets).map(([name, offset]) => [`offsetof(struct ${struct}, ${name})`, offset]),
  );

test("libusb's structures and enums are as its header has them", async () => {
  const { koffi, ...libusb } = await loadLibusb();
  const at = (struct, names) =>
    Object.fromEntries(Object.entries(names).map(([theirs, ours]) => [theirs, koffi.offsetof(struct, ours)]));
  const ours = {
    ...members(
      'libusb_transfer',
      at(libusb.transferStruct, {
        dev_handle: 'handle',
        flags: 'flags',
        endpoint: 'endpoint',
        type: 'type',
        timeout: 'timeout',
        status: 'status',
        length: 'length',
        actual_length: 'actualLength',
        callback: 'callback',
        buffer: 'buffer',
      }),
    ),
    ...members(
      'libusb_config_descriptor',
      at(libusb.configurationStruct, { bNumInterfaces: 'interfaceCount', interface: 'interfaces' }),
    ),
    ...members(
      'libusb_interface',
      at(libusb.interfaceStruct, { altsetting: 'settings', num_altsetting: 'settingCount' }),
    ),
    ...members('libusb_pollfd', at(libusb.pollFdStruct, { fd: 'fd', events: 'events' })),
    ...members('timeval', at(libusb.timeStruct, { tv_sec: 'seconds', tv_usec: 'microseconds' })),
    'sizeof(struct libusb_interface)': koffi.sizeof(libusb.interfaceStruct),
    'sizeof(struct libusb_interface_descriptor)': koffi.sizeof(libusb.settingStruct),
    'sizeof(struct libusb_device_descriptor)': DeviceDescriptor.size,
    'sizeof(enum libusb_transfer_status)': koffi.sizeof('int'),
    'sizeof(ssize_t)': koffi.sizeof('intptr_t'),
    LIBUSB_TRANSFER_TYPE_CONTROL: TransferType.control,
    LIBUSB_TRANSFER_TYPE_BULK: TransferType.bulk,
    LIBUSB_TRANSFER_TYPE_BULK_STREAM: TransferType.bulkStream,
    LIBUSB_TRANSFER_COMPLETED: STATUSES.indexOf('ok'),
    LIBUSB_TRANSFER_CANCELLED: STATUSES.indexOf('cancelled'),
    LIBUSB_TRANSFER_STALL: STATUSES.indexOf('stall'),
    LIBUSB_TRANSFER_NO_DEVICE: STATUSES.indexOf('disconnected'),
    LIBUSB_TRANSFER_OVERFLOW: STATUSES.indexOf('babble'),
    LIBUSB_SPEED_FULL: SPEEDS.indexOf('full'),
    LIBUSB_SPEED_HIGH: SPEEDS.indexOf('high'),
    LIBUSB_SPEED_SUPER: SPEEDS.indexOf('super'),
    LIBUSB_SPEED_SUPER_PLUS: SPEEDS.indexOf('super-plus'),
    LIBUSB_ERROR_ACCESS: LibusbError.access,
    LIBUSB_ERROR_NO_DEVICE: LibusbError.noDevice,
    LIBUSB_ERROR_NOT_FOUND: LibusbError.notFound,
    LIBUSB_ERROR_BUSY: LibusbError.busy,
    LIBUSB_ERROR_NO_MEM: LibusbError.noMemory,
    LIBUSB_ERROR_NOT_SUPPORTED: LibusbError.notSupported,
  };
  expect(ours).toEqual(compiled(Object.keys(ours)));
});

test('at exit, the thread that waits for a transfer is let go and no callback is left to run', async () => {
  const libusb = await loadLibusb();
  const context = startContext(libusb);
  let submitted, waiting;
  // The transfer never reaches libusb, and the carrier's wait is cut off from it so that it waits only once.
  const idle = {
    ...libusb,
    submitTransfer: (pointer) => ((submitted = pointer), 0),
    handleEvents: () => ((waiting = libusb.handleEvents(context)), new Promise(() => undefined)),
  };
  new LibusbCarrier({ libusb: idle, context, handle: null }, {}).start(new Transfer(0x81, () => undefined));
  const callback = () => libusb.koffi.decode(submitted, libusb.transferStruct).callback;
  expect(callback()).not.toBeNull();

  const [atExit] = process.listeners('exit');
  process.off('exit', atExit);
  atExit(1);
  expect(callback()).toBeNull();
  expect(await waiting).toBe(0);
  libusb.exit(context);
  // Left alone, libusb waits for a minute.
}, 45_000);

test.runIf(HAS_USBFS_LAYOUT)("usbfs is as Linux's headers have it", () => {
  const ours = {
    'sizeof(struct usbdevfs_urb)': Urb.size,
    ...members('usbdevfs_urb', {
      type: Urb.type,
      endpoint: Urb.endpoint,
      status: Urb.status,
      buffer: Urb.buffer,
      buffer_length: Urb.length,
      actual_length: Urb.actualLength,
      stream_id: Urb.stream,
    }),
    USBDEVFS_URB_TYPE_CONTROL: UrbType.control,
    USBDEVFS_URB_TYPE_BULK: UrbType.bulk,
    '(int)USBDEVFS_SUBMITURB': Ioctl.submit,
    USBDEVFS_DISCARDURB: Ioctl.discard,
    USBDEVFS_REAPURBNDELAY: Ioctl.reapNow,
    ENOENT: Errno.noEntry,
    ENOMEM: Errno.noMemory,
    ENODEV: Errno.noDevice,
    EPIPE: Errno.pipe,
    EOVERFLOW: Errno.overflow,
    ECONNRESET: Errno.reset,
    ESHUTDOWN: Errno.shutdown,
    'PROT_READ | PROT_WRITE': Mmap.readWrite,
    MAP_SHARED: Mmap.shared,
    MAP_PRIVATE: Mmap.private,
    MAP_FIXED: Mmap.fixed,
    MAP_ANONYMOUS: Mmap.anonymous,
    POLLOUT,
    POLLIN,
    CLOCK_MONOTONIC: Timer.monotonic,
    TFD_CLOEXEC: Timer.closeOnExec,
    'offsetof(struct itimerspec, it_value.tv_nsec)': 24,
    'offsetof(struct pollfd, revents)': 6,
  };
  expect(ours).toEqual(compiled(Object.keys(ours)));
});
