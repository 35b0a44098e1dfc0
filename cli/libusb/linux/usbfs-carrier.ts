import { DriveError } from '../../../worker/usb/errors.ts';
import type { Transfer } from '../../../worker/usb/port.ts';
import type { Bytes } from '../../../worker/wire/bytes.ts';
import { Cadence } from '../cadence.ts';
import { type Carrier, type CarrierEvents, oldestFirst } from '../carrier.ts';
import type { DeviceHandle } from '../device-handle.ts';
import { type Libusb, type Pointer, readPointers } from '../library.ts';
import { DeviceMemory } from './device-memory.ts';
import { idleLooks, timeLooks } from './looking.ts';
import { Slice } from './slice.ts';
import { UrbTable } from './urb-table.ts';
import { bindSystemCalls, Errno, Ioctl, POLLOUT, type SystemCalls } from './usbfs.ts';

/** While transfers keep ending there is no wait that would notice the end of the slice. */
const TRANSFERS_PER_LOOK = 192;
/** The transfers of a lone command end within moments of each other, sooner than a sleeping thread wakes. */
const LONE_COMMAND = { transfers: 4, looks: 48 };
/** Per command of a high-speed queue, where waking from a sleep would miss the controller's next visit. */
const QUEUE_LOOKS = 4000;

/** The device's descriptor is the one of libusb's that waits to be writable. */
function deviceDescriptor({ libusb, context }: DeviceHandle): number {
  const list = libusb.getPollFds(context);
  const entries = readPointers(libusb, list).map(
    (entry) => libusb.koffi.decode(entry, libusb.pollFdStruct) as { fd: number; events: number },
  );
  libusb.freePollFds(list);
  const entry = entries.find(({ events }) => events & POLLOUT);
  if (!entry) throw new DriveError('internal', "libusb does not show the drive's file descriptor.");
  return entry.fd;
}

/**
 * Transfers straight through Linux's usbfs, on the handle that libusb opened. libusb's own transfers cost
 * an allocation, several locks and a callback each. Its event handling must never run: it would take these.
 */
export class UsbfsCarrier implements Carrier {
  readonly #koffi: Libusb['koffi'];
  readonly #system: SystemCalls;
  readonly #fd: number;
  readonly #urbs: UrbTable;
  readonly #memory: DeviceMemory;
  readonly #watch: { close(): void };
  /** Where the kernel puts the address of a finished request. */
  readonly #reaped = new Int32Array(2);
  readonly #reapedAt: Pointer;
  readonly #slice: Slice;
  readonly #cadence = new Cadence();
  readonly #msPerLook: number;
  #scheduled = false;
  /** How often to look for a finished transfer before sleeping. */
  #looks = 0;
  #postponed: (() => void) | null = null;
  #disposed = false;

  constructor(
    device: DeviceHandle,
    private readonly events: CarrierEvents,
  ) {
    const { koffi } = device.libusb;
    this.#koffi = koffi;
    this.#system = bindSystemCalls(device.libusb);
    this.#fd = deviceDescriptor(device);
    this.#urbs = new UrbTable(koffi);
    this.#memory = new DeviceMemory(koffi, this.#system, this.#fd);
    this.#reapedAt = koffi.address(this.#reaped);
    this.#msPerLook = timeLooks(() => this.#reap());
    this.#slice = new Slice(koffi, this.#system, this.#fd);
    this.#watch = koffi.node.poll(this.#fd, { readable: false, writable: true }, this.#wake);
  }

  start(transfer: Transfer): ReturnType<Carrier['start']> {
    const slot = this.#urbs.fill(transfer);
    if (!slot) return 'no-memory';
    this.#cadence.note(transfer);
    if (this.#system.ioctl(this.#fd, Ioctl.submit, slot.address) === 0) return 'started';
    const errno = this.#koffi.errno();
    this.#urbs.release(slot);
    return errno === Errno.noMemory ? 'no-memory' : errno === Errno.noDevice ? 'disconnected' : 'error';
  }

  cancel(transfer: Transfer): void {
    const slot = this.#urbs.slots.find((each) => each.transfer === transfer);
    if (slot) this.#system.ioctl(this.#fd, Ioctl.discard, slot.address);
    // After an unplug Node watches the descriptor no more.
    this.#wake();
  }

  readonly afterNext = (action: () => void): void => {
    this.#postponed = action;
    this.#looks = QUEUE_LOOKS;
  };

  pending(): Transfer[] {
    return oldestFirst(this.#urbs.slots);
  }

  allocate(length: number): Bytes | undefined {
    return this.#disposed ? undefined : this.#memory.allocate(length);
  }

  freeAllocated(): void {
    this.#memory.freeAll();
  }

  async dispose(): Promise<void> {
    this.#disposed = true;
    this.#watch.close();
    this.#slice.close();
    this.#memory.freeAll();
  }

  /** Node runs no promise jobs after a koffi poll callback, so the work is done in an immediate. */
  readonly #wake = (status?: unknown): void => {
    // Whatever its typings say, koffi passes libuv's status first. An unplugged device is an error there.
    if (typeof status === 'number' && status < 0) setImmediate(() => this.#hangUp());
    else if (!this.#scheduled) {
      this.#scheduled = true;
      setImmediate(this.#run);
    }
  };

  readonly #run = (): void => {
    this.#scheduled = false;
    if (this.#disposed) return;
    this.#cadence.delivering = true;
    try {
      this.#deliverSlice();
      this.#takePostponed()?.();
    } finally {
      this.#cadence.delivering = false;
    }
  };

  #deliverSlice(): void {
    this.#slice.begin();
    for (let delivered = 0; ;) {
      if (this.#deliverOne()) {
        if (++delivered % TRANSFERS_PER_LOOK === 0 && this.#slice.isOver()) return;
        if (this.#urbs.used <= LONE_COMMAND.transfers)
          this.#looks = Math.max(this.#looks, LONE_COMMAND.looks);
      } else if (!this.#cadence.steady || this.#urbs.used === 0) return;
      else if (this.#looks > 0) {
        this.#looks--;
        idleLooks.ms += this.#msPerLook;
      } else if (!this.#slice.wait(this.#cadence.sentLast)) return;
    }
  }

  /** Returns whether there was anything to do. */
  #deliverOne(): boolean {
    const postponed = this.#takePostponed();
    const reaped = this.#reap();
    const slot = reaped ? this.#urbs.find(this.#reaped[0] ?? 0) : undefined;
    if (slot?.transfer) {
      const { transfer } = slot;
      this.#urbs.release(slot);
      this.events.onDone(transfer, this.#urbs.statusOf(slot), this.#urbs.transferredBy(slot));
    }
    postponed?.();
    return reaped || postponed !== null;
  }

  #reap(): boolean {
    return this.#system.ioctl(this.#fd, Ioctl.reapNow, this.#reapedAt) === 0;
  }

  #takePostponed(): (() => void) | null {
    const action = this.#postponed;
    this.#postponed = null;
    return action;
  }

  /** What the kernel has not handed back by now has lost its device, and is never collected. */
  #hangUp(): void {
    if (this.#disposed) return;
    this.events.onUnplugged();
    while (this.#deliverOne());
    for (const slot of this.#urbs.slots) {
      const { transfer } = slot;
      if (!transfer) continue;
      this.#urbs.release(slot);
      this.events.onDone(transfer, 'disconnected', 0);
    }
  }
}
