import type { Trace, TraceLink } from '../trace/model.ts';
import { fromPayload } from '../trace/payload.ts';
import {
  BOT_PROTOCOL,
  BULK,
  ConfigurationDescriptor,
  DescriptorType,
  EndpointDescriptor,
  InterfaceDescriptor,
  MASS_STORAGE,
  PipeId,
  type PipeRole,
  PipeUsageDescriptor,
  SCSI_SUBCLASS,
  UAS_PROTOCOL,
} from '../usb/descriptor-tables.ts';
import { parseConfiguration } from '../usb/descriptors.ts';
import { type Bytes, concat } from '../wire/bytes.ts';

/** How a drive is presented, so that Wireshark knows its protocol and pipes. */
export interface Presentation {
  configuration: Bytes | null;
  /** Whether the configuration is not the drive's own. */
  substituted: boolean;
  link: TraceLink | null;
  /** Endpoint addresses that are changed. */
  addresses: Map<number, number>;
}

const PROTOCOLS = { uas: UAS_PROTOCOL, bot: BOT_PROTOCOL };
const PLAIN_PIPES = { command: 0x01, status: 0x82, dataIn: 0x83, dataOut: 0x04 };

/** Wireshark tells IUs from data by the endpoint's number alone, without its direction. */
function mixesUpPipes(link: TraceLink): boolean {
  if (link.protocol !== 'uas') return false;
  const { command, status, dataIn, dataOut } = link.pipes;
  return [command, status].some((iuPipe) =>
    [dataIn, dataOut].some((dataPipe) => (iuPipe ^ dataPipe) % 0x80 === 0),
  );
}

/** It knows UAS only in the mass storage class, and no longer Bulk-Only once it has seen a Pipe Usage descriptor. */
function understands(configuration: Bytes, link: TraceLink): boolean {
  const settings = parseConfiguration(configuration).settings.filter(
    ({ interfaceNumber }) => interfaceNumber === link.interfaceNumber,
  );
  if (link.protocol === 'bot')
    return settings.every(({ endpoints }) => endpoints.every(({ pipeId }) => !pipeId));
  const setting = settings.find(({ alternateSetting }) => alternateSetting === link.alternateSetting);
  return setting?.interfaceClass === MASS_STORAGE && !mixesUpPipes(link);
}

function configurationOf({ protocol, pipes }: TraceLink): Bytes {
  const head = ({ size }: { size: number }, type: number) => ({ length: size, type });
  const endpoints = Object.entries(pipes).map(([role, address]) =>
    concat(
      EndpointDescriptor.encode({
        ...head(EndpointDescriptor, DescriptorType.endpoint),
        address,
        transferType: BULK,
        packetSize: 512,
      }),
      ...(protocol === 'uas'
        ? [
            PipeUsageDescriptor.encode({
              ...head(PipeUsageDescriptor, DescriptorType.pipeUsage),
              pipeId: PipeId[role as PipeRole],
            }),
          ]
        : []),
    ),
  );
  const setting = InterfaceDescriptor.encode({
    ...head(InterfaceDescriptor, DescriptorType.interface),
    interfaceClass: MASS_STORAGE,
    subclass: SCSI_SUBCLASS,
    protocol: PROTOCOLS[protocol],
    endpointCount: endpoints.length,
  });
  const body = concat(setting, ...endpoints);
  const header = ConfigurationDescriptor.encode({
    ...head(ConfigurationDescriptor, DescriptorType.configuration),
    totalLength: ConfigurationDescriptor.size + body.length,
    interfaces: 1,
    value: 1,
    attributes: 0x80,
  });
  return concat(header, body);
}

/** The drive's own descriptors where Wireshark understands them, and plain ones where it would not. */
export function presentationOf({ link, descriptors }: Trace): Presentation {
  const own = descriptors.configuration === null ? null : fromPayload(descriptors.configuration);
  const addresses = new Map<number, number>();
  if (!link || (own && understands(own, link)))
    return { configuration: own, substituted: false, link, addresses };
  let plain = { ...link, interfaceNumber: 0, alternateSetting: 0 };
  if (plain.protocol === 'uas' && mixesUpPipes(plain)) {
    for (const [role, address] of Object.entries(plain.pipes))
      addresses.set(address, PLAIN_PIPES[role as PipeRole]);
    plain = { ...plain, pipes: PLAIN_PIPES };
  }
  return { configuration: configurationOf(plain), substituted: true, link: plain, addresses };
}
