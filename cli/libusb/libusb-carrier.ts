import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Transfer } from '../../worker/usb/port.ts';
import { Cadence, SLICE_MS } from './cadence.ts';
import { type Carrier, type CarrierEvents, oldestFirst } from './carrier.ts';
import type { DeviceHandle } from './device-handle.ts';
import { LibusbError, type Pointer } from './library.ts';
import { now, readClock } from './native-clock.ts';
import { type Slot, TransferPool } from './transfer-pool.ts';

/** A steady run may sleep past the end of its slice by this much. */
const WAIT_MICROSECONDS = 10_000;

/** libusb's own transfers, for every system. Windows has no descriptor to watch, so a pool thread waits for them. */
export class LibusbCarrier implements Carrier {
  readonly #callback: Pointer;
  readonly #pool: TransferPool;
  readonly #cadence = new Cadence();
  /** A `struct timeval`. 32-bit systems have two layouts of it, so there only the pool thread waits. */
  readonly #wait = new Uint8Array(16);
  readonly #waitAt: Pointer | undefined;
  readonly #time = { ms: 0 };
  #firstEnded: Slot | null = null;
  #lastEnded: Slot | null = null;
  #pumping: Promise<void> | undefined;

  constructor(
    private readonly device: DeviceHandle,
    private readonly events: CarrierEvents,
  ) {
    const { koffi, transferCallback, timeStruct } = device.libusb;
    this.#callback = koffi.register(this.#noteEnded, transferCallback);
    this.#pool = new TransferPool(device, this.#callback);
    koffi.encode(this.#wait, timeStruct, { seconds: 0, microseconds: WAIT_MICROSECONDS });
    if (koffi.sizeof('void *') === 8) this.#waitAt = koffi.address(this.#wait);
    // Ahead of the port's listener, whose release of the interface ends transfers.
    process.prependListener('exit', this.#freePoolThread);
  }

  start(transfer: Transfer): ReturnType<Carrier['start']> {
    const slot = this.#pool.fill(transfer);
    if (!slot) return 'no-memory';
    this.#cadence.note(transfer);
    const result = this.device.libusb.submitTransfer(slot.address);
    if (result < 0) {
      this.#pool.release(slot);
      if (result === LibusbError.noMemory) return 'no-memory';
      return result === LibusbError.noDevice ? 'disconnected' : 'error';
    }
    this.#pumping ??= this.#pump();
    return 'started';
  }

  cancel(transfer: Transfer): void {
    for (const slot of this.#pool.slots.values()) {
      if (slot.transfer === transfer) this.device.libusb.cancelTransfer(slot.address);
    }
  }

  pending(): Transfer[] {
    return oldestFirst([...this.#pool.slots.values()]);
  }

  async dispose(): Promise<void> {
    await this.#pumping;
    process.off('exit', this.#freePoolThread);
    this.#pool.freeAll();
    this.device.libusb.koffi.unregister(this.#callback);
  }

  /** Runs on the main thread while libusb is inside its event handling, so it only takes note. */
  readonly #noteEnded = (lowBits: number): void => {
    const slot = this.#pool.slots.get(lowBits);
    if (!slot) return;
    if (this.#lastEnded) this.#lastEnded.next = slot;
    else this.#firstEnded = slot;
    this.#lastEnded = slot;
  };

  /** Node waits for its pool threads at exit, and runs no callback for them any more. */
  readonly #freePoolThread = (): void => {
    this.#pool.clearCallbacks();
    this.device.libusb.interruptEvents(this.device.context);
  };

  async #pump(): Promise<void> {
    const { libusb, context } = this.device;
    for (let busy = false; this.#pool.used > 0;) {
      await (busy ? nextTurn() : libusb.handleEvents(context));
      this.#cadence.delivering = true;
      busy = this.#deliverSlice();
      this.#cadence.delivering = false;
    }
    this.#pumping = undefined;
  }

  /** Returns whether the slice ran out while transfers were ending. */
  #deliverSlice(): boolean {
    const { libusb, context } = this.device;
    const cadence = this.#cadence;
    const start = now();
    for (let delivered = false; ;) {
      delivered ||= this.#firstEnded !== null;
      while (this.#firstEnded) this.#deliver(this.#firstEnded);
      if (!this.#waitAt || !cadence.steady || this.#pool.used === 0) return false;
      readClock(this.#time);
      if (this.#time.ms - start >= (cadence.sentLast ? SLICE_MS : 2 * SLICE_MS)) return delivered;
      if (libusb.handleEventsWithin(context, this.#waitAt) < 0 && !this.#firstEnded) return false;
    }
  }

  #deliver(slot: Slot): void {
    const { transfer } = slot;
    const status = this.#pool.statusOf(slot);
    this.#firstEnded = slot.next;
    if (!slot.next) this.#lastEnded = null;
    this.#pool.release(slot);
    if (transfer) this.events.onDone(transfer, status, this.#pool.transferredBy(slot));
    if (status === 'disconnected') this.events.onUnplugged();
  }
}
