import type { Transfer, TransferStatus, UsbPort } from '../../worker/usb/port.ts';
import type { Bytes } from '../../worker/wire/bytes.ts';
import type { DeviceHandle } from './device-handle.ts';
import type { Pointer } from './library.ts';

export interface CarrierEvents {
  /** Once per started transfer, and never from within a call to the carrier. */
  onDone(transfer: Transfer, status: TransferStatus, transferred: number): void;
  onUnplugged(): void;
}

/** Hands transfers to the system. Endpoint 0 makes a control transfer, whose buffer starts with the setup packet. */
export interface Carrier {
  start(transfer: Transfer): 'started' | 'no-memory' | 'disconnected' | 'error';
  /** Does nothing to a transfer that has ended. */
  cancel(transfer: Transfer): void;
  afterNext?: UsbPort['afterNext'];
  /** Oldest first. */
  pending(): Transfer[];
  /** Memory that the system transfers without copying, while there is some. */
  allocate?(length: number): Bytes | undefined;
  freeAllocated?(): void;
  /** Once nothing is pending, and before the handle is closed. */
  dispose(): Promise<void>;
}

export type CarrierKind = new (device: DeviceHandle, events: CarrierEvents) => Carrier;

/** One of a carrier's reusable requests to the system. */
export interface CarrierSlot {
  readonly address: Pointer;
  transfer: Transfer | null;
  /** The memory that the system points at. Held here so that it is not collected meanwhile. */
  buffer: Bytes | null;
  /** Counts up with each submission. */
  order: number;
}

export function oldestFirst(slots: readonly CarrierSlot[]): Transfer[] {
  return slots
    .filter(({ transfer }) => transfer)
    .sort((a, b) => a.order - b.order)
    .flatMap(({ transfer }) => transfer ?? []);
}
