import type { Bytes } from '../wire/bytes.ts';
import { uintLe } from '../wire/fields.ts';
import type { Decoded } from '../wire/layout.ts';
import { BosDescriptor, parseBos } from './descriptor-bos.ts';
import { decodeDevice, stringText } from './descriptor-dump.ts';
import { ConfigurationDescriptor, DescriptorType, DeviceDescriptor } from './descriptor-tables.ts';
import { type Configuration, parseConfiguration } from './descriptors.ts';
import { DriveError } from './errors.ts';
import { UNPLUGGED } from './lifetime.ts';
import { GET_CONFIGURATION, GET_DESCRIPTOR, IN, type LinkSpeed, type UsbPort } from './port.ts';

/** What a device says of itself over the control pipe. Plain JSON. */
export interface Identity {
  vendorId: number;
  productId: number;
  /** bcdDevice. */
  release: number;
  /** bcdUSB. A USB 3 device gives 0210h on a USB 2 link. */
  usbVersion: number;
  manufacturer: string | null;
  product: string | null;
  serial: string | null;
  /** The best SuperSpeed link that its BOS declares; null when it declares none. */
  fastestSpeed: LinkSpeed | null;
  descriptors: Decoded[];
}

type ControlPipe = Pick<UsbPort, 'control'>;

const LONGEST_STRING = 255;
/** Older devices have no BOS, and may not survive being asked for one. */
const FIRST_WITH_BOS = 0x0201;
/** Linux reads no more. */
const MOST_CONFIGURATIONS = 8;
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
    requestType: IN,
    request: GET_DESCRIPTOR,
    value: (type << 8) | number,
    index: language,
    length,
  });
  if (status === 'disconnected') throw DriveError.from(UNPLUGGED);
  return status === 'ok' && data[1] === type ? data : null;
}

async function requireDescriptor(
  port: ControlPipe,
  name: 'device' | 'configuration',
  length: number,
  number = 0,
): Promise<Bytes> {
  const data = await getDescriptor(port, DescriptorType[name], length, number);
  const { size } = name === 'device' ? DeviceDescriptor : ConfigurationDescriptor;
  if (data && data.length >= size) return data;
  throw new DriveError('drive-failed', `The drive did not return its ${name} descriptor.`, {
    remedy: 'Unplug it and plug it in again, or try another cable.',
  });
}

/** For descriptors that a device may lack, only the loss of the device is an error. */
function optional(error: unknown): null {
  if (error instanceof DriveError && error.problem.code !== 'disconnected') return null;
  throw error;
}

function getString(port: ControlPipe, number: number, language: number): Promise<Bytes | null> {
  return getDescriptor(port, DescriptorType.string, LONGEST_STRING, number, language).catch(optional);
}

async function getBos(port: ControlPipe): Promise<Bytes | null> {
  const head = await getDescriptor(port, DescriptorType.bos, BosDescriptor.size);
  return head && getDescriptor(port, DescriptorType.bos, BosDescriptor.decode(head).totalLength);
}

/** The place of the active configuration among `count`; the first if the device does not tell. */
async function findActive(port: ControlPipe, count: number): Promise<number> {
  const request = { requestType: IN, request: GET_CONFIGURATION, value: 0, index: 0, length: 1 };
  const { status, data } = await port.control(request);
  for (let number = 0; status === 'ok' && number < Math.min(count, MOST_CONFIGURATIONS); number++) {
    const head = await getDescriptor(
      port,
      DescriptorType.configuration,
      ConfigurationDescriptor.size,
      number,
    );
    if (head && ConfigurationDescriptor.fields.value.read(head) === data[0]) return number;
  }
  return 0;
}

async function getConfiguration(port: ControlPipe, count: number): Promise<Configuration> {
  const number = (count > 1 && (await findActive(port, count).catch(optional))) || 0;
  const head = await requireDescriptor(port, 'configuration', ConfigurationDescriptor.size, number);
  const { totalLength } = ConfigurationDescriptor.decode(head);
  return parseConfiguration(await requireDescriptor(port, 'configuration', totalLength, number));
}

/** Reads the descriptors over the control pipe, without claiming an interface. */
export async function identify(port: ControlPipe): Promise<Identity & { configuration: Configuration }> {
  const deviceBytes = await requireDescriptor(port, 'device', DeviceDescriptor.size);
  const device = DeviceDescriptor.decode(deviceBytes);
  const configuration = await getConfiguration(port, device.configurations);
  const bosBytes = device.usbVersion >= FIRST_WITH_BOS ? await getBos(port).catch(optional) : null;
  const bos = bosBytes && parseBos(bosBytes);

  const languages = await getString(port, 0, 0);
  const language = (languages && firstLanguage.read(languages.subarray(0, languages[0]))) || US_ENGLISH;
  const text = async (number: number) => {
    const descriptor = number === 0 ? null : await getString(port, number, language);
    return descriptor && stringText(descriptor);
  };
  return {
    vendorId: device.vendorId,
    productId: device.productId,
    release: device.release,
    usbVersion: device.usbVersion,
    manufacturer: await text(device.manufacturerIndex),
    product: await text(device.productIndex),
    serial: await text(device.serialIndex),
    fastestSpeed: bos?.fastestSpeed ?? null,
    configuration,
    descriptors: [decodeDevice(deviceBytes), configuration.decoded, ...(bos ? [bos.decoded] : [])],
  };
}
