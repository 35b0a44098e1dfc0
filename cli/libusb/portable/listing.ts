import { ConfigurationDescriptor, DeviceDescriptor } from '../../../worker/usb/descriptor-tables.ts';
import { parseConfiguration, storageProtocols } from '../../../worker/usb/descriptors.ts';
import type { LinkSpeed } from '../../../worker/usb/port.ts';
import type { DriveListing } from '../../../worker/usb/source.ts';
import { usbId } from '../../../worker/usb/usb-id.ts';
import type { Libusb, Pointer } from '../library.ts';

/** By `enum libusb_speed`, which starts with "unknown" and low speed. */
export const SPEEDS: (LinkSpeed | null)[] = [
  null,
  null,
  'full',
  'high',
  'super',
  'super-plus',
  'super-plus-x2',
];
const DEEPEST_PORT_PATH = 7;
/** A device gives this bcdUSB, or more, only on a SuperSpeed link. */
const USB_3 = 0x0300;

export function busPortPath(libusb: Libusb, device: Pointer): string {
  const ports = new Uint8Array(DEEPEST_PORT_PATH);
  const count = Math.max(0, libusb.getPortNumbers(device, ports, ports.length));
  return `${libusb.getBusNumber(device)}-${ports.subarray(0, count).join('.')}`;
}

/** libusb keeps the configuration only as a tree, whose nodes begin with the raw descriptors. */
function interfaceDescriptors(libusb: Libusb, device: Pointer): number[] {
  const { koffi } = libusb;
  const out: [Pointer | null] = [null];
  if (libusb.getConfiguration(device, out) < 0 || !out[0]) return [];
  const each = <T>(first: Pointer | null, type: Libusb['interfaceStruct'], count: number) =>
    Array.from(
      { length: first ? count : 0 },
      (_, index) => koffi.decode(first, index * koffi.sizeof(type), type) as T,
    );
  const descriptors = each<{ interfaces: Pointer; interfaceCount: number }>(
    out[0],
    libusb.configurationStruct,
    1,
  )
    .flatMap(({ interfaces, interfaceCount }) =>
      each<{ settings: Pointer; settingCount: number }>(interfaces, libusb.interfaceStruct, interfaceCount),
    )
    .flatMap(({ settings, settingCount }) =>
      each<{ descriptor: Uint8Array }>(settings, libusb.settingStruct, settingCount),
    )
    .flatMap(({ descriptor }) => [descriptor.length, ...descriptor.subarray(1)]);
  libusb.freeConfiguration(out[0]);
  return descriptors;
}

/** null if the device is no drive. Its strings are left out, since reading them means opening it. */
export function listingOf(libusb: Libusb, device: Pointer): DriveListing | null {
  const interfaces = interfaceDescriptors(libusb, device);
  const header = ConfigurationDescriptor.encode({
    length: ConfigurationDescriptor.size,
    totalLength: ConfigurationDescriptor.size + interfaces.length,
  });
  const protocols = storageProtocols(parseConfiguration(Uint8Array.of(...header, ...interfaces)));
  const descriptor = new Uint8Array(DeviceDescriptor.size);
  if (protocols.length === 0 || libusb.getDeviceDescriptor(device, descriptor) < 0) return null;
  const { vendorId, productId, usbVersion } = DeviceDescriptor.decode(descriptor);
  const ids = { vendorId, productId };
  return {
    ...ids,
    id: busPortPath(libusb, device),
    route: 'libusb',
    name: `USB drive ${usbId(ids)}`,
    serial: null,
    // libusb calls a link "unknown" that is faster than those it knows, and UAS would be tried without streams.
    speed: SPEEDS[libusb.getDeviceSpeed(device)] ?? (usbVersion >= USB_3 ? 'super' : null),
    protocols,
  };
}
