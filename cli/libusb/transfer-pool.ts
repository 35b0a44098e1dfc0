import type { Transfer, TransferStatus } from '../../worker/usb/port.ts';
import type { Bytes } from '../../worker/wire/bytes.ts';
import type { CarrierSlot } from './carrier.ts';
import type { DeviceHandle } from './device-handle.ts';
import { type Pointer, TransferType } from './library.ts';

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

const MEMBERS = ['endpoint', 'type', 'status', 'length', 'actualLength', 'callback', 'buffer'] as const;

export interface Slot extends CarrierSlot {
  /** Two views of its `struct libusb_transfer`. */
  readonly bytes: Uint8Array;
  readonly ints: Int32Array;
  /** In the list of those that are free, or of those that have ended. */
  next: Slot | null;
}

/** libusb's transfers, made as they are first needed, then written and read in place. */
export class TransferPool {
  used = 0;
  /** By the low 32 bits of their addresses, which are no bigint. */
  readonly slots = new Map<number, Slot>();
  readonly #allocated: Pointer[] = [];
  readonly #at: Record<(typeof MEMBERS)[number], number>;
  /** Each as the bytes of a pointer. Asking for an address makes a new bigint each time. */
  readonly #addresses = new WeakMap<Bytes, Uint8Array>();
  #free: Slot | null = null;
  #order = 0;

  constructor(
    private readonly device: DeviceHandle,
    private readonly callback: Pointer,
  ) {
    const { koffi, transferStruct } = device.libusb;
    const offsets = MEMBERS.map((member) => [member, koffi.offsetof(transferStruct, member)]);
    this.#at = Object.fromEntries(offsets) as Record<(typeof MEMBERS)[number], number>;
  }

  fill(transfer: Transfer): Slot | null {
    const slot = this.#free ?? this.#make();
    if (!slot) return null;
    const { endpoint, stream, buffer, length } = transfer;
    const at = this.#at;
    const bulkType = stream > 0 ? TransferType.bulkStream : TransferType.bulk;
    if (buffer !== slot.buffer) slot.bytes.set(this.#addressOf(buffer), at.buffer);
    slot.bytes[at.endpoint] = endpoint;
    slot.bytes[at.type] = endpoint === 0 ? TransferType.control : bulkType;
    slot.ints[at.length >> 2] = length;
    if (stream > 0) this.device.libusb.setStreamId(slot.address, stream);
    this.#free = slot.next;
    this.used++;
    slot.next = null;
    slot.transfer = transfer;
    slot.buffer = buffer;
    slot.order = this.#order++;
    return slot;
  }

  release(slot: Slot): void {
    slot.transfer = null;
    slot.next = this.#free;
    this.#free = slot;
    this.used--;
  }

  statusOf({ ints }: Slot): TransferStatus {
    return STATUSES[ints[this.#at.status >> 2] ?? -1] ?? 'error';
  }

  transferredBy({ ints }: Slot): number {
    return ints[this.#at.actualLength >> 2] ?? 0;
  }

  clearCallbacks(): void {
    const { koffi } = this.device.libusb;
    for (const { address } of this.slots.values()) koffi.encode(address, this.#at.callback, 'void *', null);
  }

  freeAll(): void {
    this.slots.clear();
    this.#free = null;
    for (const address of this.#allocated.splice(0)) this.device.libusb.freeTransfer(address);
  }

  #make(): Slot | null {
    const { libusb, handle } = this.device;
    const { koffi, transferStruct } = libusb;
    const address = libusb.allocTransfer(0);
    if (!address) return null;
    this.#allocated.push(address);
    const lowBits = Number(BigInt.asIntN(32, address));
    if (this.slots.has(lowBits)) return this.#make();

    koffi.encode(address, transferStruct, { handle, callback: this.callback });
    const memory = koffi.view(address, koffi.sizeof(transferStruct));
    const views = { bytes: new Uint8Array(memory), ints: new Int32Array(memory) };
    const slot: Slot = { address, ...views, transfer: null, buffer: null, order: 0, next: null };
    this.slots.set(lowBits, slot);
    return slot;
  }

  #addressOf(buffer: Bytes): Uint8Array {
    let address = this.#addresses.get(buffer);
    if (address) return address;
    const { koffi } = this.device.libusb;
    this.#addresses.set(buffer, (address = new Uint8Array(koffi.sizeof('void *'))));
    koffi.encode(address, 'void *', koffi.address(buffer));
    return address;
  }
}
