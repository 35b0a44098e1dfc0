import { type Bytes, hexCode } from '../wire/bytes.ts';
import { raw } from '../wire/fields.ts';
import { annotate, type Annotation, type Decoded, decoded, group, ownLength } from '../wire/layout.ts';
import {
  BOT_PROTOCOL,
  BULK,
  CompanionDescriptor,
  ConfigurationDescriptor,
  DescriptorType,
  DeviceDescriptor,
  EndpointDescriptor,
  header,
  InterfaceDescriptor,
  isIn,
  MASS_STORAGE,
  PIPE_NAMES,
  PipeId,
  type PipeRole,
  PipeUsageDescriptor,
  SCSI_SUBCLASS,
  SELF_POWERED,
  streamCount,
  UAS_PROTOCOL,
  VENDOR_SPECIFIC,
  wholeDescriptors,
} from './descriptor-tables.ts';
import { DriveError } from './errors.ts';

export interface Endpoint {
  address: number;
  bulk: boolean;
  packetSize: number;
  /** Packets in a burst; 1 below SuperSpeed. */
  burst: number;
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
  selfPowered: boolean;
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
  const { totalLength, value, maxPower, attributes } = ConfigurationDescriptor.decode(data);
  const { bytes, problems } = ownLength(data, Math.max(totalLength, ConfigurationDescriptor.size));
  const settings: Setting[] = [];
  const fields = Array.from(wholeDescriptors(bytes, problems), ({ offset, end }) =>
    takeDescriptor(settings, bytes.subarray(0, end), offset),
  );
  const selfPowered = (attributes & SELF_POWERED) !== 0;
  return {
    value,
    maxPower,
    selfPowered,
    settings,
    decoded: decoded('Configuration descriptor', bytes, fields, problems),
  };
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
    setting.endpoints.push({
      address,
      bulk: transferType === BULK,
      packetSize,
      burst: 1,
      maxStreams: 0,
      pipeId: null,
    });
    return named('Endpoint', EndpointDescriptor, hexCode(address));
  }
  if (endpoint?.bulk && is(DescriptorType.companion, CompanionDescriptor)) {
    const { maxBurst, maxStreams } = CompanionDescriptor.decode(bytes, offset);
    Object.assign(endpoint, { burst: maxBurst + 1, maxStreams: streamCount(maxStreams) });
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
