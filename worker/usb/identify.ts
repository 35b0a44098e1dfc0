import { type Bytes, printable } from '../wire/bytes.ts';
import { uintLe } from '../wire/fields.ts';
import { type Decoded, decoded } from '../wire/layout.ts';
import {
  type Configuration,
  ConfigurationDescriptor,
  DescriptorType,
  DeviceDescriptor,
  parseConfiguration,
} from './descriptors.ts';
import { DriveError } from './errors.ts';
import type { UsbPort } from './port.ts';

export interface Identity {
  vendorId: number;
  productId: number;
  release: number;
  manufacturer: string | null;
  product: string | null;
  serial: string | null;
  configuration: Configuration;
  descriptors: Decoded[];
}

type ControlPipe = Pick<UsbPort, 'control'>;

const DEVICE_TO_HOST = 0x80;
const GET_DESCRIPTOR = 0x06;
const LONGEST_STRING = 255;
const US_ENGLISH = 0x0409;
const firstLanguage = uintLe('wLANGID', 2, 2);

/** null when the device does not deliver a descriptor of that type. */
async function getDescriptor(
  port: ControlPipe,
  type: number,
  length: number,
  number = 0,
  language = 0,
): Promise<Bytes | null> {
  const { status, data } = await port.control({
    requestType: DEVICE_TO_HOST,
    request: GET_DESCRIPTOR,
    value: (type << 8) | number,
    index: language,
    length,
  });
  if (status === 'disconnected') throw new DriveError('disconnected', 'The drive was unplugged.');
  return status === 'ok' && data[1] === type ? data : null;
}

async function requireDescriptor(
  port: ControlPipe,
  name: 'device' | 'configuration',
  length: number,
): Promise<Bytes> {
  const data = await getDescriptor(port, DescriptorType[name], length);
  const { size } = name === 'device' ? DeviceDescriptor : ConfigurationDescriptor;
  if (data && data.length >= size) return data;
  throw new DriveError('drive-failed', `The drive did not return its ${name} descriptor.`, {
    remedy: 'Unplug it and plug it in again, or try another cable.',
  });
}

/** Strings are optional, so only the loss of the device is an error. */
async function getString(port: ControlPipe, number: number, language: number): Promise<Bytes | null> {
  try {
    const data = await getDescriptor(port, DescriptorType.string, LONGEST_STRING, number, language);
    return data && data.subarray(0, data[0] ?? 0);
  } catch (error) {
    if (error instanceof DriveError && error.problem.code !== 'disconnected') return null;
    throw error;
  }
}

function stringText(descriptor: Bytes): string | null {
  const wholeUnits = descriptor.subarray(2, descriptor.length & ~1);
  return printable(new TextDecoder('utf-16le').decode(wholeUnits)) || null;
}

/** Reads the descriptors over the control pipe, without claiming an interface. */
export async function identify(port: ControlPipe): Promise<Identity> {
  const deviceBytes = await requireDescriptor(port, 'device', DeviceDescriptor.size);
  const device = DeviceDescriptor.decode(deviceBytes);
  const head = await requireDescriptor(port, 'configuration', ConfigurationDescriptor.size);
  const { totalLength } = ConfigurationDescriptor.decode(head);
  const configuration = parseConfiguration(await requireDescriptor(port, 'configuration', totalLength));

  const languages = await getString(port, 0, 0);
  const language = (languages && firstLanguage.read(languages)) || US_ENGLISH;
  const text = async (number: number) => {
    const descriptor = number === 0 ? null : await getString(port, number, language);
    return descriptor && stringText(descriptor);
  };
  return {
    vendorId: device.vendorId,
    productId: device.productId,
    release: device.release,
    manufacturer: await text(device.manufacturerIndex),
    product: await text(device.productIndex),
    serial: await text(device.serialIndex),
    configuration,
    descriptors: [
      decoded('Device descriptor', deviceBytes, DeviceDescriptor.annotate(deviceBytes)),
      configuration.decoded,
    ],
  };
}
