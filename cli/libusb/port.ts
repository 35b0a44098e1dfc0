import { Turns } from '../../worker/time/turns.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import {
  type ControlRequest,
  type InterfaceChoice,
  LINK_SPEEDS,
  type LinkSpeed,
  Transfer,
  type TransferStatus,
  type UsbPort,
} from '../../worker/usb/port.ts';
import type { Bytes } from '../../worker/wire/bytes.ts';
import type { CarrierKind } from './carrier.ts';
import { closeHandle, type DeviceHandle } from './device-handle.ts';
import { check, LibusbError } from './library.ts';
import { TransferQueue } from './transfer-queue.ts';

const SETUP_BYTES = 8;
const CONTROL_TIMEOUT_MS = 5000;

export interface PortOwner {
  Carrier: CarrierKind;
  /** Rejects if the drive may not be taken from the kernel now. */
  beforeDetach(): Promise<void>;
  onClosed(): void;
}

export class LibusbPort implements UsbPort {
  readonly supportsStreams: boolean;
  readonly losesCancelledBytes: boolean;
  readonly afterNext?: (action: () => void) => void;
  onDisconnect: (() => void) | undefined;

  readonly #transfers: TransferQueue;
  /** Interfaces that are owed to the kernel. */
  readonly #taken = new Set<number>();
  /** The claimed setting, with the streams that were granted. */
  #choice: InterfaceChoice | undefined;
  #streamEndpoints: Uint8Array | undefined;
  readonly #turns = new Turns();
  #closing: Promise<void> | undefined;
  #gone = false;

  constructor(
    private readonly device: DeviceHandle,
    readonly speed: LinkSpeed,
    private readonly owner: PortOwner,
  ) {
    this.supportsStreams = LINK_SPEEDS[speed].superSpeed;
    this.losesCancelledBytes = device.libusb.system.losesCancelledBytes ?? false;
    this.#transfers = new TransferQueue(
      (events) => new owner.Carrier(device, events),
      () => this.#lose(),
    );
    const { carrier } = this.#transfers;
    if (carrier.afterNext) this.afterNext = carrier.afterNext;
    process.on('exit', this.#giveBackAtExit);
  }

  control(request: ControlRequest): Promise<{ status: TransferStatus; data: Bytes }> {
    const buffer = new Uint8Array(SETUP_BYTES + request.length);
    const setup = new DataView(buffer.buffer);
    setup.setUint8(0, request.requestType);
    setup.setUint8(1, request.request);
    setup.setUint16(2, request.value, true);
    setup.setUint16(4, request.index, true);
    setup.setUint16(6, request.length, true);

    return new Promise((resolve, reject) => {
      const transfer = new Transfer(0, (status, transferred) => {
        clearTimeout(deadline);
        resolve({ status, data: buffer.slice(SETUP_BYTES, SETUP_BYTES + transferred) });
      });
      const deadline = setTimeout(() => {
        this.cancel(transfer);
        reject(new DriveError('timeout', 'The drive did not answer a USB control request.'));
      }, CONTROL_TIMEOUT_MS);
      transfer.buffer = buffer;
      transfer.length = buffer.length;
      this.submit(transfer);
    });
  }

  claim(choice: InterfaceChoice): Promise<number> {
    return this.#whileQuiet(async () => {
      await this.#take(choice.interfaceNumber);
      return this.#select(choice);
    });
  }

  submit(transfer: Transfer): void {
    this.#transfers.submit(transfer);
  }

  allocate(length: number): Bytes | undefined {
    return this.#transfers.carrier.allocate?.(length);
  }

  freeAllocated(): void {
    this.#transfers.carrier.freeAllocated?.();
  }

  cancel(transfer: Transfer): void {
    this.#transfers.cancel(transfer);
  }

  clearHalt(endpoint: number): Promise<void> {
    const { libusb, handle } = this.device;
    return this.#inTurn(async () => {
      check(libusb, await libusb.clearHalt(handle, endpoint), 'clear a stalled pipe');
    });
  }

  reopen(): Promise<void> {
    return this.#whileQuiet(() => this.#selectAgain());
  }

  reset(): Promise<void> {
    const { libusb, handle } = this.device;
    return this.#whileQuiet(async () => {
      // libusb lets go of the interface for the reset and claims it back, so no kernel driver binds.
      const result = await libusb.resetDevice(handle);
      // "Not found": it came back as another device, or not at all.
      const lost = result === LibusbError.notFound;
      if (lost) this.#lose();
      check(libusb, lost ? LibusbError.noDevice : result, 'reset the drive');
      await this.#selectAgain();
    });
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#turns.take(() => this.#giveBack()));
  }

  /** Slow calls run on other threads; taking turns keeps them from meeting each other or `close`. */
  #inTurn<T>(step: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(new DriveError('disconnected', 'The drive has been closed.'));
    return this.#turns.take(step);
  }

  /** Runs a step that changes the pipes, with no transfer pending and no streams allocated. */
  #whileQuiet<T>(step: () => Promise<T>): Promise<T> {
    return this.#inTurn(async () => {
      try {
        await this.#quieten();
        return await step();
      } finally {
        if (!this.#gone) this.#transfers.refusal = undefined;
      }
    });
  }

  async #quieten(): Promise<void> {
    const { libusb, handle } = this.device;
    await this.#transfers.drain(this.#gone ? 'disconnected' : 'cancelled');
    const endpoints = this.#streamEndpoints;
    this.#streamEndpoints = undefined;
    if (endpoints) await libusb.freeStreams(handle, endpoints, endpoints.length);
  }

  async #take(interfaceNumber: number): Promise<void> {
    const { libusb, handle } = this.device;
    if (!this.#taken.has(interfaceNumber)) {
      await this.owner.beforeDetach();
      this.#taken.add(interfaceNumber);
      const result = await libusb.detachKernelDriver(handle, interfaceNumber);
      // Windows has no detaching: a drive that can be opened there has no storage driver.
      const hadNoDriver = result === LibusbError.notFound || result === LibusbError.notSupported;
      if (result < 0 && !hadNoDriver) {
        // On macOS, giving back what was never taken would make the drive enumerate again.
        this.#taken.delete(interfaceNumber);
        check(libusb, result, 'take the drive from its kernel driver');
      }
    }
    check(libusb, await libusb.claimInterface(handle, interfaceNumber), 'claim the drive');
  }

  async #select(choice: InterfaceChoice): Promise<number> {
    const { libusb, handle } = this.device;
    const result = await libusb.setAlternate(handle, choice.interfaceNumber, choice.alternateSetting);
    check(libusb, result, `select alternate setting ${choice.alternateSetting}`);
    const streams = choice.streams > 0 ? await this.#allocateStreams(choice) : 0;
    this.#choice = { ...choice, streams };
    return streams;
  }

  async #selectAgain(): Promise<void> {
    const choice = this.#choice;
    if (choice && (await this.#select(choice)) < choice.streams) {
      throw new DriveError('drive-failed', 'The USB controller granted fewer streams than before.');
    }
  }

  async #allocateStreams({ streams, streamEndpoints }: InterfaceChoice): Promise<number> {
    const { libusb, handle } = this.device;
    const endpoints = Uint8Array.from(streamEndpoints);
    const granted = await libusb.allocStreams(handle, streams, endpoints, endpoints.length);
    if (granted === LibusbError.noDevice) check(libusb, granted, 'allocate streams');
    if (granted <= 0) {
      throw new DriveError(
        'unsupported',
        'This system or its USB controller has no bulk streams, which UAS needs at this speed.',
        {
          remedy: 'Use a port on another controller, or a USB 2 port or cable.',
        },
      );
    }
    this.#streamEndpoints = endpoints;
    return Math.min(granted, streams);
  }

  #lose(): void {
    if (this.#gone) return;
    this.#gone = true;
    void this.#transfers.drain('disconnected');
    if (!this.#closing) this.onDisconnect?.();
  }

  /** Results are ignored: each call fails harmlessly if the drive is gone or no driver wants it. */
  async #giveBack(): Promise<void> {
    const { libusb, handle } = this.device;
    await this.#quieten();
    for (const interfaceNumber of this.#taken) {
      await libusb.releaseInterface(handle, interfaceNumber);
      await libusb.attachKernelDriver(handle, interfaceNumber);
    }
    process.off('exit', this.#giveBackAtExit);
    await this.#transfers.carrier.dispose();
    closeHandle(this.device);
    this.owner.onClosed();
  }

  /** After a crash the kernel would free the interface, streams included, but bind no driver to it. */
  readonly #giveBackAtExit = (): void => {
    const { libusb, handle } = this.device;
    for (const interfaceNumber of this.#taken) {
      libusb.releaseInterface.blocking(handle, interfaceNumber);
      libusb.attachKernelDriver.blocking(handle, interfaceNumber);
    }
  };
}
