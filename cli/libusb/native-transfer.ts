import { DriveError } from '../../worker/usb/errors.ts';
import type { Transfer, TransferStatus } from '../../worker/usb/port.ts';
import type { Bytes } from '../../worker/wire/bytes.ts';
import type { DeviceHandle } from './device-handle.ts';
import type { Libusb, Pointer } from './library.ts';

const TransferType = { control: 0, bulk: 2, bulkStream: 4 } as const;

/** By `enum libusb_transfer_status`. The third is a time-out, which is never asked of libusb. */
const STATUSES: TransferStatus[] = ['ok', 'error', 'error', 'cancelled', 'stall', 'disconnected', 'babble'];

/** A `struct libusb_transfer`, read and written in place. */
export class NativeTransfer {
  readonly pointer: Pointer;
  /** The memory that libusb points at. Held here so that it is not collected meanwhile. */
  buffer: Bytes | undefined;
  readonly #libusb: Libusb;
  readonly #bytes: Uint8Array;
  readonly #ints: Int32Array;
  readonly #at: Record<'endpoint' | 'type' | 'status' | 'length' | 'actualLength' | 'buffer', number>;

  constructor({ libusb, handle }: DeviceHandle, callback: Pointer) {
    const { koffi, transferStruct } = libusb;
    const pointer = libusb.allocTransfer(0);
    if (!pointer) throw new DriveError('internal', 'libusb is out of memory.');
    const offset = (member: string) => koffi.offsetof(transferStruct, member);
    koffi.encode(pointer, offset('handle'), 'void *', handle);
    koffi.encode(pointer, offset('callback'), 'void *', callback);
    const memory = koffi.view(pointer, transferStruct.size);
    this.pointer = pointer;
    this.#libusb = libusb;
    this.#bytes = new Uint8Array(memory);
    this.#ints = new Int32Array(memory);
    this.#at = {
      endpoint: offset('endpoint'),
      type: offset('type'),
      buffer: offset('buffer'),
      status: offset('status') / Int32Array.BYTES_PER_ELEMENT,
      length: offset('length') / Int32Array.BYTES_PER_ELEMENT,
      actualLength: offset('actualLength') / Int32Array.BYTES_PER_ELEMENT,
    };
  }

  get status(): TransferStatus {
    return STATUSES[this.#ints[this.#at.status] ?? -1] ?? 'error';
  }

  get transferred(): number {
    return this.#ints[this.#at.actualLength] ?? 0;
  }

  /** Returns libusb's result. Endpoint 0 makes a control transfer, whose buffer starts with the setup packet. */
  submit({ endpoint, stream, buffer, length }: Transfer): number {
    const libusb = this.#libusb;
    if (buffer !== this.buffer) {
      this.buffer = buffer;
      libusb.koffi.encode(this.pointer, this.#at.buffer, libusb.voidPointer, libusb.koffi.address(buffer));
    }
    const bulkType = stream > 0 ? TransferType.bulkStream : TransferType.bulk;
    this.#bytes[this.#at.type] = endpoint === 0 ? TransferType.control : bulkType;
    this.#bytes[this.#at.endpoint] = endpoint;
    this.#ints[this.#at.length] = length;
    if (stream > 0) libusb.setStreamId(this.pointer, stream);
    return libusb.submitTransfer(this.pointer);
  }
}
