import { DriveError } from '../../worker/usb/errors.ts';
import { check, type Libusb, LibusbError, type Pointer, readPointers } from './library.ts';

/** An open device in a libusb context of its own, so that closing it leaves nothing running. */
export interface DeviceHandle {
  libusb: Libusb;
  context: Pointer;
  handle: Pointer;
}

function made(libusb: Libusb, result: number, [pointer]: [Pointer | null], action: string): Pointer {
  check(libusb, result, action);
  if (!pointer) throw new DriveError('internal', `Could not ${action}: libusb returned nothing.`);
  return pointer;
}

export async function openHandle(libusb: Libusb, bus: number, address: number): Promise<DeviceHandle> {
  const out: [Pointer | null] = [null];
  const context = made(libusb, libusb.init(out), out, 'start libusb');
  try {
    const list = made(libusb, libusb.getDeviceList(context, out), out, 'list USB devices');
    const device = readPointers(libusb, list).find(
      (each) => libusb.getBusNumber(each) === bus && libusb.getDeviceAddress(each) === address,
    );
    const result = device ? await libusb.open(device, out) : LibusbError.noDevice;
    libusb.freeDeviceList(list, 1);
    return { libusb, context, handle: made(libusb, result, out, 'open the drive') };
  } catch (error) {
    libusb.exit(context);
    throw error;
  }
}

export function closeHandle({ libusb, context, handle }: DeviceHandle): void {
  libusb.close(handle);
  libusb.exit(context);
}
