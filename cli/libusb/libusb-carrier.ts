import type { Transfer, TransferStatus } from '../../worker/usb/port.ts';
import type { Bytes } from '../../worker/wire/bytes.ts';
import type { Carrier, CarrierEvents } from './carrier.ts';
import type { DeviceHandle } from './device-handle.ts';
import { LibusbError, type Pointer, TransferType } from './library.ts';

/** By `enum libusb_transfer_status`. The third is a time-out, which is never asked of libusb. */
export const STATUSES: TransferStatus[] = [
  'ok',
  'error',
  'error',
  'cancelled',
  'stall',
  'disconnected',
  'babble',
];

/** libusb's own transfers, for every system. Windows has no descriptor to watch, so a pool thread waits for them. */
export class LibusbCarrier implements Carrier {
  readonly #callback: Pointer;
  /** The buffer is held here so that it is not collected while libusb points at it. */
  readonly #pending = new Map<Pointer, { transfer: Transfer; buffer: Bytes }>();
  readonly #spare: Pointer[] = [];
  readonly #ended: Pointer[] = [];
  #pumping: Promise<void> | undefined;

  constructor(
    private readonly device: DeviceHandle,
    private readonly events: CarrierEvents,
  ) {
    const { koffi, transferCallback } = device.libusb;
    // koffi runs this on the main thread while libusb waits inside its event handling, so it only takes note.
    this.#callback = koffi.register((pointer: Pointer) => void this.#ended.push(pointer), transferCallback);
    // Ahead of the port's listener, whose release of the interface ends transfers.
    process.prependListener('exit', this.#freePoolThread);
  }

  start(transfer: Transfer): ReturnType<Carrier['start']> {
    const { libusb, handle } = this.device;
    const { endpoint, stream, buffer, length } = transfer;
    const pointer = this.#spare.pop() ?? libusb.allocTransfer(0);
    if (!pointer) return 'no-memory';
    const bulkType = stream > 0 ? TransferType.bulkStream : TransferType.bulk;
    libusb.koffi.encode(pointer, libusb.transferStruct, {
      handle,
      flags: 0,
      endpoint,
      type: endpoint === 0 ? TransferType.control : bulkType,
      timeout: 0,
      status: 0,
      length,
      actualLength: 0,
      callback: this.#callback,
      userData: null,
      buffer: libusb.koffi.address(buffer),
    });
    libusb.setStreamId(pointer, stream);
    const result = libusb.submitTransfer(pointer);
    if (result < 0) {
      this.#spare.push(pointer);
      if (result === LibusbError.noMemory) return 'no-memory';
      return result === LibusbError.noDevice ? 'disconnected' : 'error';
    }
    this.#pending.set(pointer, { transfer, buffer });
    this.#pumping ??= this.#pump();
    return 'started';
  }

  cancel(transfer: Transfer): void {
    for (const [pointer, entry] of this.#pending) {
      if (entry.transfer === transfer) this.device.libusb.cancelTransfer(pointer);
    }
  }

  pending(): Transfer[] {
    return Array.from(this.#pending.values(), ({ transfer }) => transfer);
  }

  async dispose(): Promise<void> {
    const { libusb } = this.device;
    await this.#pumping;
    process.off('exit', this.#freePoolThread);
    for (const pointer of this.#spare.splice(0)) libusb.freeTransfer(pointer);
    libusb.koffi.unregister(this.#callback);
  }

  /** Node waits for its pool threads at exit, and runs no callback for them any more. */
  readonly #freePoolThread = (): void => {
    const { libusb, context } = this.device;
    const callbackAt = libusb.koffi.offsetof(libusb.transferStruct, 'callback');
    for (const pointer of this.#pending.keys()) libusb.koffi.encode(pointer, callbackAt, 'void *', null);
    libusb.interruptEvents(context);
  };

  async #pump(): Promise<void> {
    const { libusb, context } = this.device;
    while (this.#pending.size > 0) {
      await libusb.handleEvents(context);
      for (const pointer of this.#ended.splice(0)) this.#deliver(pointer);
    }
    this.#pumping = undefined;
  }

  #deliver(pointer: Pointer): void {
    const { koffi, transferStruct } = this.device.libusb;
    const result = koffi.decode(pointer, transferStruct) as { status: number; actualLength: number };
    const status = STATUSES[result.status] ?? 'error';
    const entry = this.#pending.get(pointer);
    this.#pending.delete(pointer);
    this.#spare.push(pointer);
    if (entry) this.events.onDone(entry.transfer, status, result.actualLength);
    if (status === 'disconnected') this.events.onUnplugged();
  }
}
