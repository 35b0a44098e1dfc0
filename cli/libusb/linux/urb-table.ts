import type { Transfer, TransferStatus } from '../../../worker/usb/port.ts';
import type { Bytes } from '../../../worker/wire/bytes.ts';
import type { CarrierSlot } from '../carrier.ts';
import type { Libusb, Pointer } from '../library.ts';
import { Errno, Urb, UrbType } from './usbfs.ts';

/** Four transfers on each of 256 streams, and some to spare. */
const SLOTS = 1100;

const STATUSES = new Map<number, TransferStatus>([
  [Errno.noEntry, 'cancelled'],
  [Errno.reset, 'cancelled'],
  [Errno.pipe, 'stall'],
  [Errno.overflow, 'babble'],
  [Errno.noDevice, 'disconnected'],
  [Errno.shutdown, 'disconnected'],
]);

export interface Slot extends CarrierSlot {
  /** Bytes from the start of the table. */
  readonly at: number;
}

/** USB request blocks in one piece of memory, written and read in place. */
export class UrbTable {
  readonly slots: readonly Slot[];
  readonly #bytes = new Uint8Array(SLOTS * Urb.size);
  readonly #ints = new Int32Array(this.#bytes.buffer);
  readonly #pointers = new BigUint64Array(this.#bytes.buffer);
  readonly #free: Slot[];
  readonly #lowBitsOfStart: number;
  /** Asking for an address makes a new bigint each time. */
  readonly #addresses = new WeakMap<Bytes, Pointer>();
  #order = 0;

  constructor(private readonly koffi: Libusb['koffi']) {
    const start = koffi.address(this.#bytes);
    this.#lowBitsOfStart = Number(BigInt.asIntN(32, start));
    this.slots = Array.from({ length: SLOTS }, (_, index) => {
      const at = index * Urb.size;
      return { address: start + BigInt(at), at, transfer: null, buffer: null, order: 0 };
    });
    this.#free = [...this.slots];
  }

  get used(): number {
    return SLOTS - this.#free.length;
  }

  fill(transfer: Transfer): Slot | undefined {
    const slot = this.#free.pop();
    if (!slot) return undefined;
    const { endpoint, stream, buffer, length } = transfer;
    const { at } = slot;
    if (buffer !== slot.buffer) this.#pointers[(at + Urb.buffer) >> 3] = this.#addressOf(buffer);
    this.#bytes[at + Urb.type] = endpoint === 0 ? UrbType.control : UrbType.bulk;
    this.#bytes[at + Urb.endpoint] = endpoint;
    this.#ints[(at + Urb.length) >> 2] = length;
    this.#ints[(at + Urb.stream) >> 2] = stream;
    slot.transfer = transfer;
    slot.buffer = buffer;
    slot.order = this.#order++;
    return slot;
  }

  release(slot: Slot): void {
    slot.transfer = null;
    this.#free.push(slot);
  }

  /** The low 32 bits of an address are enough to tell the slots apart, and are no bigint. */
  find(lowBits: number): Slot | undefined {
    return this.slots[((lowBits - this.#lowBitsOfStart) | 0) / Urb.size];
  }

  statusOf({ at }: Slot): TransferStatus {
    const status = this.#ints[(at + Urb.status) >> 2] ?? 0;
    return status === 0 ? 'ok' : (STATUSES.get(-status) ?? 'error');
  }

  transferredBy({ at }: Slot): number {
    return this.#ints[(at + Urb.actualLength) >> 2] ?? 0;
  }

  #addressOf(buffer: Bytes): Pointer {
    let address = this.#addresses.get(buffer);
    if (address === undefined) this.#addresses.set(buffer, (address = this.koffi.address(buffer)));
    return address;
  }
}
