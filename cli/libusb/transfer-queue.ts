import type { Transfer, TransferStatus } from '../../worker/usb/port.ts';
import type { Carrier, CarrierEvents } from './carrier.ts';

/** Less than this in flight is only posted status reads, whose end would free nothing worth waiting for. */
const WORTH_WAITING_BYTES = 64 * 1024;

/** The transfers of one device, from `submit` to `onDone`. */
export class TransferQueue {
  /** While set, new transfers end with this status and never reach the device. */
  refusal: TransferStatus | undefined;
  readonly carrier: Carrier;

  /**
   * usbfs lends 16 MiB in all by default. What does not fit waits here, and so does everything
   * after it, so that no command overtakes its own data transfer.
   */
  readonly #waiting: Transfer[] = [];
  /** Submitted, and not yet reported. */
  #open = 0;
  readonly #onDrained: (() => void)[] = [];

  constructor(createCarrier: (events: CarrierEvents) => Carrier, onUnplugged: () => void) {
    this.carrier = createCarrier({ onDone: this.#report, onUnplugged });
  }

  submit(transfer: Transfer): void {
    this.#open++;
    if (this.refusal) this.#end(transfer, this.refusal);
    // The kernel would write past the end of the buffer.
    else if (!(transfer.length <= transfer.buffer.length)) this.#end(transfer, 'error');
    else if (this.#waiting.length > 0 || !this.#start(transfer)) this.#waiting.push(transfer);
  }

  cancel(transfer: Transfer): void {
    const place = this.#waiting.indexOf(transfer);
    if (place < 0) return this.carrier.cancel(transfer);
    this.#waiting.splice(place, 1);
    this.#end(transfer, 'cancelled');
  }

  /** Ends every transfer and sets `refusal`. The system always hands a cancelled transfer back. */
  async drain(refusal: TransferStatus): Promise<void> {
    this.refusal = refusal;
    for (const transfer of this.#waiting.splice(0)) this.#end(transfer, refusal);
    // Newest first: otherwise a later transfer could receive what was meant for a cancelled one.
    for (const transfer of this.carrier.pending().reverse()) this.carrier.cancel(transfer);
    if (this.#open > 0) await new Promise<void>((resolve) => this.#onDrained.push(resolve));
  }

  /** Returns false if the transfer has to wait for memory. */
  #start(transfer: Transfer): boolean {
    const result = this.carrier.start(transfer);
    if (result === 'started') return true;
    if (result === 'no-memory' && this.#bytesInFlight() >= WORTH_WAITING_BYTES) return false;
    this.#end(transfer, result === 'disconnected' ? result : 'error');
    return true;
  }

  #bytesInFlight(): number {
    return this.carrier.pending().reduce((sum, { length }) => sum + length, 0);
  }

  #end(transfer: Transfer, status: TransferStatus): void {
    setImmediate(this.#report, transfer, status, 0);
  }

  readonly #report = (transfer: Transfer, status: TransferStatus, transferred: number): void => {
    while (this.#waiting[0] && this.#start(this.#waiting[0])) this.#waiting.shift();
    transfer.onDone(status, transferred);
    if (--this.#open > 0 || this.#onDrained.length === 0) return;
    for (const resolve of this.#onDrained.splice(0)) resolve();
  };
}
