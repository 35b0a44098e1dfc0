import { DriveError } from '../../worker/usb/errors.ts';
import type { LinkSpeed, UsbPort } from '../../worker/usb/port.ts';
import { closeHandle, type DeviceHandle, openHandle } from './device-handle.ts';
import type { Libusb, Pointer } from './library.ts';
import { LibusbPort, type PortOwner } from './port.ts';
import { ALREADY_OPEN } from './problems.ts';

interface Opening extends Omit<PortOwner, 'onClosed'> {
  isWanted: (device: Pointer) => boolean;
  speed: LinkSpeed | null;
}

/** The ports that a source has handed out, one at most for each device. */
export class OpenPorts {
  readonly #keys = new Set<string>();

  has(key: string): boolean {
    return this.#keys.has(key);
  }

  async open(libusb: Libusb, key: string, { isWanted, speed, ...owner }: Opening): Promise<UsbPort> {
    // Nothing is awaited between this check and the entry, so only one of two callers gets through.
    if (this.has(key)) throw DriveError.from(ALREADY_OPEN);
    this.#keys.add(key);
    const onClosed = () => void this.#keys.delete(key);
    let handle: DeviceHandle | undefined;
    try {
      handle = await openHandle(libusb, isWanted);
      return new LibusbPort(handle, speed ?? 'full', { ...owner, onClosed });
    } catch (error) {
      if (handle) closeHandle(handle);
      onClosed();
      throw error;
    }
  }
}
