import {
  DescriptorType,
  EndpointDescriptor,
  InterfaceDescriptor,
  PipeId,
  PipeUsageDescriptor,
  UAS_PROTOCOL,
} from '../../usb/descriptor-tables.ts';
import type { LinkSpeed } from '../../usb/port.ts';
import type { Bytes } from '../../wire/bytes.ts';

export interface DeclaredEndpoint {
  bytes: Bytes;
  address: number;
  /** The descriptors between this one and the next endpoint or interface. */
  following: Bytes[];
  pipeId: number | undefined;
}

/** The descriptors as sent. Opening a drive forgives faults in them that a check must not. */
export interface Descriptors {
  speed: LinkSpeed;
  device: Bytes;
  configuration: Bytes;
  /** Of the UAS setting. */
  interface: Bytes;
  endpoints: DeclaredEndpoint[];
}

export const isType = (type: number) => (descriptor: Bytes) => descriptor[1] === type;

export function splitDescriptors(bytes: Bytes): Bytes[] {
  const list: Bytes[] = [];
  for (let offset = 0, length; (length = bytes[offset] ?? 0) >= 2; offset += length) {
    list.push(bytes.subarray(offset, offset + length));
  }
  return list;
}

/** Each descriptor of `type`, with those that follow it up to the next. */
function sections(list: Bytes[], type: number): [Bytes, Bytes[]][] {
  const found: [Bytes, Bytes[]][] = [];
  for (const descriptor of list) {
    if (isType(type)(descriptor)) found.push([descriptor, []]);
    else found.at(-1)?.[1].push(descriptor);
  }
  return found;
}

/** null when no setting claims to be UAS, by its protocol code or by naming a Command pipe. */
export function listDescriptors(speed: LinkSpeed, device: Bytes, configuration: Bytes): Descriptors | null {
  const settings = sections(splitDescriptors(configuration), DescriptorType.interface).map(
    ([head, rest]) => ({
      interface: head,
      endpoints: sections(rest, DescriptorType.endpoint).map(([bytes, following]) => {
        const usage = following.find(isType(DescriptorType.pipeUsage));
        const pipeId = usage && PipeUsageDescriptor.decode(usage).pipeId;
        return { bytes, address: EndpointDescriptor.decode(bytes).address, following, pipeId };
      }),
    }),
  );
  const uas =
    settings.find((setting) => InterfaceDescriptor.decode(setting.interface).protocol === UAS_PROTOCOL) ??
    settings.find(({ endpoints }) => endpoints.some(({ pipeId }) => pipeId === PipeId.command));
  return uas ? { speed, device, configuration, ...uas } : null;
}
