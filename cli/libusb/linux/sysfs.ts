import { readFile, readlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  ConfigurationDescriptor,
  DeviceDescriptor,
  MASS_STORAGE,
  VENDOR_SPECIFIC,
} from '../../../worker/usb/descriptor-tables.ts';
import { parseConfiguration, storageProtocols } from '../../../worker/usb/descriptors.ts';
import type { LinkSpeed } from '../../../worker/usb/port.ts';
import type { DriveListing } from '../../../worker/usb/source.ts';
import { type Bytes, NO_BYTES, printable } from '../../../worker/wire/bytes.ts';
import { readNames, readText } from './system-files.ts';

const DEVICES = 'sys/bus/usb/devices';
export const BLOCK_DEVICES = 'sys/class/block';
const BUS_PORT_PATH = /^\d+-\d+(\.\d+)*$/;

const SPEEDS: Record<string, LinkSpeed> = {
  12: 'full',
  480: 'high',
  5000: 'super',
  10000: 'super-plus',
  20000: 'super-plus-x2',
};

export interface BlockDevice {
  /** The kernel's name: `sda`, `sda1`. */
  name: string;
  partition: boolean;
}

/** A drive as the kernel remembers it. Reading this sends nothing to the drive. */
export interface SysfsDrive {
  listing: DriveListing;
  bus: number;
  address: number;
  blockDevices: BlockDevice[];
}

/** `root` is the root of the file system. */
export async function readDrives(root: string): Promise<SysfsDrive[]> {
  const ids = (await readNames(root, DEVICES)).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const drives = await Promise.all(ids.map((id) => readDrive(root, id)));
  return drives.filter((drive) => drive !== null);
}

/** null if there is no such device, or it is not a drive. */
export async function readDrive(root: string, id: string): Promise<SysfsDrive | null> {
  if (!BUS_PORT_PATH.test(id)) return null;
  const folder = join(root, DEVICES, id);
  const protocols = await readProtocols(folder);
  if (protocols.length === 0) return null;

  const text = async (attribute: string) => printable(await readText(folder, attribute));
  const [vendor, product] = [await text('idVendor'), await text('idProduct')];
  const [maker, model] = [await text('manufacturer'), await text('product')];
  const driver = await readDriver(folder, id);
  const blockDevices = await readBlockDevices(root, id);
  return {
    bus: Number(await text('busnum')),
    address: Number(await text('devnum')),
    blockDevices,
    listing: {
      id,
      route: 'libusb',
      name:
        (model.startsWith(maker) ? model : `${maker} ${model}`.trim()) || `USB drive ${vendor}:${product}`,
      vendorId: parseInt(vendor, 16),
      productId: parseInt(product, 16),
      serial: (await text('serial')) || null,
      speed: SPEEDS[await text('speed')] ?? null,
      protocols,
      ...(driver && { driver }),
      blockDevices: blockDevices.filter(({ partition }) => !partition).map(({ name }) => `/dev/${name}`),
    },
  };
}

async function readProtocols(folder: string): Promise<DriveListing['protocols']> {
  try {
    const descriptors = await readFile(join(folder, 'descriptors'));
    const active = Number(await readText(folder, 'bConfigurationValue'));
    return storageProtocols(parseConfiguration(findConfiguration(descriptors, active)));
  } catch {
    // One device that has just left, or has broken descriptors, must not hide the others.
    return [];
  }
}

/** sysfs gives the device descriptor, then every configuration in full. */
function findConfiguration(descriptors: Buffer, value: number): Bytes {
  let rest = descriptors.subarray(DeviceDescriptor.size);
  while (rest.length >= ConfigurationDescriptor.size) {
    const totalLength = Math.max(rest.readUInt16LE(2), ConfigurationDescriptor.size);
    if (rest[5] === value) return Uint8Array.from(rest.subarray(0, totalLength));
    rest = rest.subarray(totalLength);
  }
  return NO_BYTES;
}

/** The driver of the storage interface; a composite device has others too. */
async function readDriver(folder: string, id: string): Promise<string | undefined> {
  const interfaces = (await readNames(folder)).filter((name) => name.startsWith(`${id}:`));
  for (const wanted of [MASS_STORAGE, VENDOR_SPECIFIC]) {
    for (const name of interfaces) {
      if (parseInt(await readText(folder, name, 'bInterfaceClass'), 16) !== wanted) continue;
      return readlink(join(folder, name, 'driver')).then(basename, () => undefined);
    }
  }
  return undefined;
}

async function readBlockDevices(root: string, id: string): Promise<BlockDevice[]> {
  const found: BlockDevice[] = [];
  for (const name of (await readNames(root, BLOCK_DEVICES)).sort()) {
    const target = await readlink(join(root, BLOCK_DEVICES, name)).catch(() => '');
    if (!target.includes(`/${id}/${id}:`)) continue;
    found.push({ name, partition: (await readText(root, BLOCK_DEVICES, name, 'partition')) !== '' });
  }
  return found;
}
