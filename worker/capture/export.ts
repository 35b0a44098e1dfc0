import type { ControlEvent, PortEvent, Trace, TraceEvent } from '../trace/model.ts';
import { fromPayload, toPayload } from '../trace/payload.ts';
import { ConfigurationDescriptor, DescriptorType } from '../usb/descriptor-tables.ts';
import type { ControlRequest } from '../usb/port.ts';
import { NO_BYTES } from '../wire/bytes.ts';
import { type Presentation, presentationOf } from './dissectable.ts';
import { type PcapRecord, writePcap } from './formats/pcap.ts';
import type { Urb } from './formats/urb.ts';
import { USBMON_MAPPED, writeUsbmon } from './formats/usbmon.ts';
import {
  CLEAR_HALT,
  GET_DESCRIPTOR,
  isRequest,
  SET_CONFIGURATION,
  SET_INTERFACE,
  Setup,
} from './requests.ts';

export const PCAP_MEDIA_TYPE = 'application/vnd.tcpdump.pcap';

/** A trace does not know where the drive was. Address 1 is by custom the root hub. */
const BUS = 1;
const FIRST_ADDRESS = 2;

type UnplacedUrb = Omit<Urb, 'bus' | 'device'>;

type Control = Pick<ControlEvent, 'request' | 'status' | 'data'>;

function control(
  request: Pick<ControlRequest, 'requestType' | 'request'> & Partial<ControlRequest>,
  data = '',
): Control {
  return { request: { value: 0, index: 0, length: data.length / 2, ...request }, status: 'ok', data };
}

function selectSetting({ link }: Presentation): Control[] {
  return link
    ? [control({ ...SET_INTERFACE, value: link.alternateSetting, index: link.interfaceNumber })]
    : [];
}

function configure(shown: Presentation): Control[] {
  const value = ConfigurationDescriptor.fields.value.read(shown.configuration ?? NO_BYTES) || 1;
  return [control({ ...SET_CONFIGURATION, value }), ...selectSetting(shown)];
}

/** Wireshark dissects nothing that comes before the descriptors, and the trace may have begun long after them. */
function enumeration({ descriptors }: Trace, shown: Presentation): Control[] {
  const read = (type: number, data: string | null) =>
    data ? [control({ ...GET_DESCRIPTOR, value: type << 8 }, data)] : [];
  return [
    ...read(DescriptorType.device, descriptors.device),
    ...read(DescriptorType.configuration, shown.configuration && toPayload(shown.configuration)),
    ...(shown.link ? configure(shown) : []),
  ];
}

/** Whether the request would undo what Wireshark has learnt from the enumeration. */
function misleads(request: ControlRequest, { substituted }: Presentation): boolean {
  if (isRequest(request, SET_INTERFACE)) return substituted;
  return isRequest(request, GET_DESCRIPTOR) && request.value >> 8 === DescriptorType.configuration;
}

/** The control transfers by which the drive learns of it. */
function portControls(event: PortEvent, shown: Presentation): Control[] {
  if (event.action === 'clear-halt') {
    return [control({ ...CLEAR_HALT, index: shown.addresses.get(event.endpoint) ?? event.endpoint })];
  }
  if (event.action === 'reset') return configure(shown);
  return event.action === 'reopen' ? selectSetting(shown) : [];
}

function controlUrbs({ request, status, data }: Control): UnplacedUrb[] {
  const common = {
    type: 'control',
    id: 0n,
    endpoint: request.requestType & 0x80,
    stream: null,
    status,
  } as const;
  const bytes = fromPayload(data);
  return [
    { ...common, completion: false, length: request.length, setup: Setup.encode(request), data: NO_BYTES },
    { ...common, completion: true, length: bytes.length, setup: null, data: bytes },
  ];
}

function urbsOf(event: TraceEvent, shown: Presentation): UnplacedUrb[] {
  if (event.kind === 'port') return portControls(event, shown).flatMap(controlUrbs);
  if (event.kind === 'control') return misleads(event.request, shown) ? [] : controlUrbs(event);
  return [
    {
      type: 'bulk',
      completion: event.kind === 'complete',
      id: BigInt(event.id),
      endpoint: shown.addresses.get(event.endpoint) ?? event.endpoint,
      stream: event.stream,
      status: event.kind === 'complete' ? event.status : 'ok',
      length: event.length,
      setup: null,
      data: fromPayload(event.data),
    },
  ];
}

/** A pcap file in usbmon's format, which Wireshark dissects as UASP or Bulk-Only. */
export function exportPcap(trace: Trace): Uint8Array<ArrayBuffer> {
  const records: PcapRecord[] = [];
  let shown = presentationOf(trace);
  let device = FIRST_ADDRESS;
  const write = (urbs: UnplacedUrb[], at: number) => {
    const time = Math.round(1000 * trace.startedAt) + Math.round(1000 * at);
    for (const urb of urbs) records.push(writeUsbmon({ ...urb, bus: BUS, device }, time));
  };
  const enumerate = (at: number) => write(enumeration(trace, shown).flatMap(controlUrbs), at);
  enumerate(trace.events[0]?.at ?? 0);
  for (const event of trace.events) {
    if ('link' in event && event.link) {
      // Wireshark keeps to the protocol that it first saw on an interface, so the other gets an address of its own.
      device = FIRST_ADDRESS + Number(event.link.protocol !== trace.link?.protocol);
      shown = presentationOf({ ...trace, link: event.link });
      enumerate(event.at);
    } else write(urbsOf(event, shown), event.at);
  }
  return writePcap(USBMON_MAPPED, records);
}
