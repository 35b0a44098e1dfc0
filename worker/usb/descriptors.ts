import { type Bytes, hexCode } from '../wire/bytes.ts';
import { bits, raw, uint, uintLe } from '../wire/fields.ts';
import {
  annotate,
  type Annotation,
  type Decoded,
  decoded,
  group,
  layout,
  ownLength,
} from '../wire/layout.ts';
import { DriveError } from './errors.ts';

export const DescriptorType = {
  device: 0x01,
  configuration: 0x02,
  string: 0x03,
  interface: 0x04,
  endpoint: 0x05,
  pipeUsage: 0x24,
  companion: 0x30,
} as const;

export const PipeId = { command: 1, status: 2, dataIn: 3, dataOut: 4 } as const;
export type PipeRole = keyof typeof PipeId;

const PIPE_NAMES: Record<number, string> = { 1: 'Command', 2: 'Status', 3: 'Data-in', 4: 'Data-out' };
const MASS_STORAGE = 0x08;
const VENDOR_SPECIFIC = 0xff;
const SCSI_SUBCLASS = 0x06;
const BOT_PROTOCOL = 0x50;
const UAS_PROTOCOL = 0x62;
const BULK = 2;

const isIn = (address: number) => address >= 0x80;
const streamCount = (exponent: number) => (exponent === 0 ? 0 : 2 ** Math.min(exponent, 16));
const bcd = (value: number) => `${(value >> 8).toString(16)}.${(value & 0xff).toString(16).padStart(2, '0')}`;

const header = { length: uint('bLength', 0), type: uint('bDescriptorType', 1, 1, { hex: true }) };

export const DeviceDescriptor = layout(18, {
  ...header,
  usbVersion: uintLe('bcdUSB', 2, 2, { hex: true, meaning: bcd }),
  deviceClass: uint('bDeviceClass', 4, 1, { meaning: { 0: 'given per interface' } }),
  deviceSubclass: uint('bDeviceSubClass', 5, 1, { hex: true }),
  deviceProtocol: uint('bDeviceProtocol', 6, 1, { hex: true }),
  maxPacketSize: uint('bMaxPacketSize0', 7),
  vendorId: uintLe('idVendor', 8, 2, { hex: true }),
  productId: uintLe('idProduct', 10, 2, { hex: true }),
  release: uintLe('bcdDevice', 12, 2, { hex: true, meaning: bcd }),
  manufacturerIndex: uint('iManufacturer', 14),
  productIndex: uint('iProduct', 15),
  serialIndex: uint('iSerialNumber', 16),
  configurations: uint('bNumConfigurations', 17),
});

export const ConfigurationDescriptor = layout(9, {
  ...header,
  totalLength: uintLe('wTotalLength', 2, 2),
  interfaces: uint('bNumInterfaces', 4),
  value: uint('bConfigurationValue', 5),
  nameIndex: uint('iConfiguration', 6),
  attributes: uint('bmAttributes', 7, 1, {
    hex: true,
    meaning: (value) => (value & 0x40 ? 'self-powered' : 'bus-powered'),
  }),
  maxPower: uint('bMaxPower', 8, 1, {
    meaning: (units) => `${2 * units} mA, or ${8 * units} mA at SuperSpeed`,
  }),
});

export const InterfaceDescriptor = layout(9, {
  ...header,
  interfaceNumber: uint('bInterfaceNumber', 2),
  alternateSetting: uint('bAlternateSetting', 3),
  endpointCount: uint('bNumEndpoints', 4),
  interfaceClass: uint('bInterfaceClass', 5, 1, {
    meaning: { [MASS_STORAGE]: 'mass storage', [VENDOR_SPECIFIC]: 'vendor specific' },
  }),
  subclass: uint('bInterfaceSubClass', 6, 1, { hex: true }),
  protocol: uint('bInterfaceProtocol', 7, 1, { hex: true }),
  nameIndex: uint('iInterface', 8),
});

export const EndpointDescriptor = layout(7, {
  ...header,
  address: uint('bEndpointAddress', 2, 1, {
    hex: true,
    meaning: (address) => `endpoint ${address & 0x0f} ${isIn(address) ? 'IN' : 'OUT'}`,
  }),
  transferType: bits('Transfer type', 3, 1, 0, { meaning: ['control', 'isochronous', 'bulk', 'interrupt'] }),
  packetSize: bits('wMaxPacketSize', 4, 10, 0, { littleEndian: true }),
  interval: uint('bInterval', 6),
});

export const CompanionDescriptor = layout(6, {
  ...header,
  maxBurst: uint('bMaxBurst', 2, 1, { meaning: (extra) => `bursts of ${extra + 1}` }),
  maxStreams: bits('MaxStreams', 3, 4, 0, { meaning: (exponent) => `${streamCount(exponent)} streams` }),
  bytesPerInterval: uintLe('wBytesPerInterval', 4, 2),
});

export const PipeUsageDescriptor = layout(4, {
  ...header,
  pipeId: uint('bPipeID', 2, 1, { meaning: PIPE_NAMES }),
});

export interface Endpoint {
  address: number;
  bulk: boolean;
  packetSize: number;
  /** 0 without streams. */
  maxStreams: number;
  /** From the Pipe Usage descriptor that follows it. */
  pipeId: number | null;
}

/** One alternate setting of one interface. */
export interface Setting {
  interfaceNumber: number;
  alternateSetting: number;
  interfaceClass: number;
  subclass: number;
  protocol: number;
  endpoints: Endpoint[];
}

export interface Configuration {
  value: number;
  /** bMaxPower, in the units of the link. */
  maxPower: number;
  settings: Setting[];
  decoded: Decoded;
}

export interface UasSetting {
  interfaceNumber: number;
  alternateSetting: number;
  /** Endpoint addresses. */
  pipes: Record<PipeRole, number>;
  packetSize: number;
  /** What the status pipe and both data pipes all offer; 0 without streams. */
  maxStreams: number;
}

export interface BotSetting {
  interfaceNumber: number;
  alternateSetting: number;
  /** Endpoint addresses. */
  pipes: { in: number; out: number };
  packetSize: number;
}

/** Takes a whole configuration descriptor. Keeps what is sound, and lists the rest as problems. */
export function parseConfiguration(data: Bytes): Configuration {
  const { totalLength, value, maxPower } = ConfigurationDescriptor.decode(data);
  const { bytes, problems } = ownLength(data, Math.max(totalLength, ConfigurationDescriptor.size));
  const settings: Setting[] = [];
  const fields: Annotation[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const length = header.length.read(bytes, offset);
    if (length < 2 || offset + length > bytes.length) {
      problems.push(`The descriptor at byte ${offset} has an impossible length of ${length}.`);
      break;
    }
    fields.push(takeDescriptor(settings, bytes.subarray(0, offset + length), offset));
    offset += length;
  }
  return { value, maxPower, settings, decoded: decoded('Configuration descriptor', bytes, fields, problems) };
}

/** Adds the descriptor that runs from `offset` to the end of `bytes` to `settings`, and annotates it. */
function takeDescriptor(settings: Setting[], bytes: Bytes, offset: number): Annotation {
  const length = bytes.length - offset;
  const setting = settings.at(-1);
  const endpoint = setting?.endpoints.at(-1);
  const is = (type: number, { size }: { size: number }) =>
    header.type.read(bytes, offset) === type && length >= size;
  const named = (name: string, table: Pick<typeof DeviceDescriptor, 'annotate'>, value?: string) =>
    group(name, offset, length, table.annotate(bytes, offset), value);

  if (is(DescriptorType.configuration, ConfigurationDescriptor))
    return named('Configuration', ConfigurationDescriptor);
  if (is(DescriptorType.interface, InterfaceDescriptor)) {
    const { interfaceNumber, alternateSetting, interfaceClass, subclass, protocol } =
      InterfaceDescriptor.decode(bytes, offset);
    const added = { interfaceNumber, alternateSetting, interfaceClass, subclass, protocol, endpoints: [] };
    settings.push(added);
    const use = isStorage(added, UAS_PROTOCOL)
      ? ': UAS'
      : isStorage(added, BOT_PROTOCOL)
        ? ': Bulk-Only'
        : '';
    return named('Interface', InterfaceDescriptor, `${interfaceNumber}, alternate ${alternateSetting}${use}`);
  }
  if (setting && is(DescriptorType.endpoint, EndpointDescriptor)) {
    const { address, transferType, packetSize } = EndpointDescriptor.decode(bytes, offset);
    setting.endpoints.push({ address, bulk: transferType === BULK, packetSize, maxStreams: 0, pipeId: null });
    return named('Endpoint', EndpointDescriptor, hexCode(address));
  }
  if (endpoint?.bulk && is(DescriptorType.companion, CompanionDescriptor)) {
    endpoint.maxStreams = streamCount(CompanionDescriptor.decode(bytes, offset).maxStreams);
    return named('SuperSpeed endpoint companion', CompanionDescriptor);
  }
  // Other classes use type 24h too, but put it before their endpoints.
  if (endpoint && is(DescriptorType.pipeUsage, PipeUsageDescriptor)) {
    endpoint.pipeId = PipeUsageDescriptor.decode(bytes, offset).pipeId;
    return named('Pipe usage', PipeUsageDescriptor, PIPE_NAMES[endpoint.pipeId]);
  }
  const other = [...Object.values(header), raw('Data', 2, length - 2)];
  return group('Other descriptor', offset, length, annotate(other, bytes, offset));
}

function isStorage(setting: Setting, protocol: number): boolean {
  return (
    setting.interfaceClass === MASS_STORAGE &&
    setting.subclass === SCSI_SUBCLASS &&
    setting.protocol === protocol
  );
}

/** A vendor-class interface counts when it names all four pipes: it is the one form that any web page may claim. */
function isUas(setting: Setting): boolean {
  const names = (id: number) => setting.endpoints.some(({ pipeId }) => pipeId === id);
  return (
    isStorage(setting, UAS_PROTOCOL) ||
    (setting.interfaceClass === VENDOR_SPECIFIC && Object.values(PipeId).every(names))
  );
}

export function storageProtocols({ settings }: Configuration): ('uas' | 'bot')[] {
  const protocols: ('uas' | 'bot')[] = [];
  if (settings.some(isUas)) protocols.push('uas');
  if (settings.some((setting) => isStorage(setting, BOT_PROTOCOL))) protocols.push('bot');
  return protocols;
}

function findPipe({ endpoints }: Setting, role: PipeRole): Endpoint {
  const faulty = (fault: string) =>
    new DriveError(
      'unsupported',
      `The drive's UAS descriptors are faulty: the ${PIPE_NAMES[PipeId[role]]} pipe ${fault}.`,
      {
        remedy: 'Look for a firmware update for the enclosure, or use another one.',
      },
    );
  const [pipe, second] = endpoints.filter(({ pipeId }) => pipeId === PipeId[role]);
  if (!pipe) throw faulty('is missing');
  if (second) throw faulty('is declared twice');
  if (!pipe.bulk || pipe.packetSize === 0) throw faulty('is not a usable bulk endpoint');
  if (isIn(pipe.address) !== (role === 'status' || role === 'dataIn')) throw faulty('points the wrong way');
  if (endpoints.some((other) => other !== pipe && other.address === pipe.address))
    throw faulty('shares its endpoint');
  return pipe;
}

/** Roles come from the Pipe Usage descriptors alone: real drives agree on neither addresses nor order. */
export function findUas({ settings }: Configuration): UasSetting | null {
  const setting = settings.find(isUas);
  if (!setting) return null;
  const command = findPipe(setting, 'command');
  const status = findPipe(setting, 'status');
  const dataIn = findPipe(setting, 'dataIn');
  const dataOut = findPipe(setting, 'dataOut');
  return {
    interfaceNumber: setting.interfaceNumber,
    alternateSetting: setting.alternateSetting,
    pipes: {
      command: command.address,
      status: status.address,
      dataIn: dataIn.address,
      dataOut: dataOut.address,
    },
    packetSize: dataIn.packetSize,
    maxStreams: Math.min(status.maxStreams, dataIn.maxStreams, dataOut.maxStreams),
  };
}

export function findBot({ settings }: Configuration): BotSetting | null {
  const setting = settings.find((candidate) => isStorage(candidate, BOT_PROTOCOL));
  const bulkIn = setting?.endpoints.find(({ bulk, address }) => bulk && isIn(address));
  const bulkOut = setting?.endpoints.find(({ bulk, address }) => bulk && !isIn(address));
  if (!setting || !bulkIn || !bulkOut) return null;
  const { interfaceNumber, alternateSetting } = setting;
  const pipes = { in: bulkIn.address, out: bulkOut.address };
  return { interfaceNumber, alternateSetting, pipes, packetSize: bulkIn.packetSize };
}
