import type { Transfer, TransferStatus } from '../../worker/usb/port.ts';
import type { DeviceHandle } from './device-handle.ts';
import { EventPump } from './event-pump.ts';
import { LibusbError, type Pointer } from './library.ts';
import { NativeTransfer } from './native-transfer.ts';

/** Less than this in flight is only posted status reads, whose end would free nothing worth waiting for. */
const WORTH_WAITING_BYTES = 64 * 1024;

interface Ending {
  transfer: Transfer;
  status: TransferStatus;
  transferred: number;
}

/** The transfers of one device, from `submit` to `onDone`. */
export class TransferQueue {
  /** While set, new transfers end with this status and never reach the device. */
  refusal: TransferStatus | undefined;

  readonly #pump: EventPump;
  readonly #callback: Pointer;
  readonly #spare: NativeTransfer[] = [];
  readonly #inFlight = new Map<Pointer, Transfer>();
  /**
   * usbfs lends 16 MiB in all by default. What does not fit waits here, and so does everything
   * after it, so that no command overtakes its own data transfer.
   */
  readonly #waiting: Transfer[] = [];
  #ended: Ending[] = [];
  readonly #onDrained: (() => void)[] = [];

  constructor(
    private readonly device: DeviceHandle,
    private readonly onHangUp: () => void,
  ) {
    this.#callback = device.libusb.koffi.register(this.#onNativeDone, device.libusb.transferCallback);
    this.#pump = new EventPump(device, this.#deliver);
  }

  submit(transfer: Transfer): void {
    if (this.refusal) this.#end(transfer, this.refusal);
    // The kernel would write past the end of the buffer.
    else if (!(transfer.length <= transfer.buffer.length)) this.#end(transfer, 'error');
    else if (this.#waiting.length > 0 || !this.#start(transfer)) this.#waiting.push(transfer);
  }

  cancel(transfer: Transfer): void {
    const place = this.#waiting.indexOf(transfer);
    if (place >= 0) {
      this.#waiting.splice(place, 1);
      this.#end(transfer, 'cancelled');
    } else if (transfer.portState instanceof NativeTransfer) {
      this.device.libusb.cancelTransfer(transfer.portState.pointer);
    }
  }

  /** Ends every transfer and sets `refusal`. The kernel always hands a cancelled transfer back. */
  drain(refusal: TransferStatus): Promise<void> {
    this.refusal = refusal;
    for (const transfer of this.#waiting.splice(0)) this.#end(transfer, refusal);
    // Newest first: otherwise a later transfer could receive what was meant for a cancelled one.
    for (const transfer of [...this.#inFlight.values()].reverse()) this.cancel(transfer);
    this.#pump.wake();
    return new Promise((resolve) => this.#onDrained.push(resolve));
  }

  /** Call after `drain`. */
  dispose(): void {
    const { libusb } = this.device;
    this.#pump.stop();
    for (const native of this.#spare.splice(0)) libusb.freeTransfer(native.pointer);
    libusb.koffi.unregister(this.#callback);
  }

  /** Returns false if the transfer has to wait for memory. */
  #start(transfer: Transfer): boolean {
    const native = this.#spare.pop() ?? new NativeTransfer(this.device, this.#callback);
    const result = native.submit(transfer);
    if (result === 0) {
      transfer.portState = native;
      this.#inFlight.set(native.pointer, transfer);
      return true;
    }
    this.#spare.push(native);
    if (result === LibusbError.noMemory && this.#bytesInFlight() >= WORTH_WAITING_BYTES) return false;
    this.#end(transfer, result === LibusbError.noDevice ? 'disconnected' : 'error');
    return true;
  }

  #bytesInFlight(): number {
    return [...this.#inFlight.values()].reduce((sum, { length }) => sum + length, 0);
  }

  #end(transfer: Transfer, status: TransferStatus): void {
    this.#ended.push({ transfer, status, transferred: 0 });
    this.#pump.wake();
  }

  /** Runs inside libusb, so it only takes note. */
  readonly #onNativeDone = (pointer: Pointer): void => {
    const transfer = this.#inFlight.get(pointer);
    if (!transfer) return;
    const native = transfer.portState as NativeTransfer;
    transfer.portState = undefined;
    this.#inFlight.delete(pointer);
    this.#spare.push(native);
    this.#ended.push({ transfer, status: native.status, transferred: native.transferred });
  };

  readonly #deliver = (hungUp: boolean): void => {
    while (this.#waiting[0] && this.#start(this.#waiting[0])) this.#waiting.shift();
    const ended = this.#ended;
    this.#ended = [];
    for (const { transfer, status, transferred } of ended) transfer.onDone(status, transferred);
    if (this.#onDrained.length > 0 && this.#inFlight.size === 0) {
      for (const resolve of this.#onDrained.splice(0)) resolve();
    }
    if (hungUp) this.onHangUp();
  };
}
