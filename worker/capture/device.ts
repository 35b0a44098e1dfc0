import { linkOf } from '../trace/link.ts';
import type { TraceHeader, TraceLink } from '../trace/model.ts';
import { toPayload } from '../trace/payload.ts';
import { ConfigurationDescriptor, DescriptorType, DeviceDescriptor } from '../usb/descriptor-tables.ts';
import { parseConfiguration } from '../usb/descriptors.ts';
import type { ControlRequest, LinkSpeed } from '../usb/port.ts';
import { PROTOCOL_NAMES } from '../usb/source.ts';
import { usbId } from '../usb/usb-id.ts';
import { type Bytes, printable } from '../wire/bytes.ts';
import { plural } from '../wire/units.ts';
import { EventReader } from './events.ts';
import type { Packet } from './formats/packet.ts';
import type { Urb } from './formats/urb.ts';
import { GET_DESCRIPTOR, isRequest, selects, SET_CONFIGURATION, SET_INTERFACE } from './requests.ts';
import { Traffic } from './traffic.ts';

/** A drive that a capture holds. */
export interface CapturedDrive {
  /** `bus.address` as Wireshark shows it, and `#interface` where that is ambiguous. */
  id: string;
  /** From its descriptors, if the capture has them. */
  name: string | null;
  commands: number;
  events: number;
  header: TraceHeader & { link: TraceLink };
  /** The settings that SET_INTERFACE may change to. */
  links: TraceLink[];
  /** Whether it used streams that the capture does not name. */
  lacksStreams: boolean;
  origin: Origin;
}

export type Origin = Pick<Urb, 'bus' | 'device'> & Pick<Packet, 'source'>;

/** `Device 2.3, Portable SSD (04e8:4001), UAS` */
export function describeDrive({ id, name, header }: CapturedDrive): string {
  return [`Device ${id}`, name, PROTOCOL_NAMES[header.link.protocol]].filter(Boolean).join(', ');
}

/** Packets of 1,024 bytes could be any of the SuperSpeed rates. */
const SPEEDS: Record<number, LinkSpeed> = { 64: 'full', 512: 'high' };
/** Keeps the work on a made-up descriptor small. */
const MOST_SETTINGS = 32;

/** Gathers what a capture says of one device, in memory that does not grow with its traffic. */
export class DeviceSurvey {
  readonly #traffic = new Traffic();
  readonly #reader = new EventReader();
  /** Views of the file, by wValue. */
  readonly #descriptors = new Map<number, Bytes>();
  #selected: ControlRequest | null = null;
  /** The descriptor of the configuration that was set, by wValue as all are kept. */
  #configuration = DescriptorType.configuration << 8;
  #events = 0;
  #hasStreams = false;

  constructor(private readonly origin: Origin) {}

  add(urb: Urb, time: number): void {
    const event = this.#reader.read(urb, time);
    if (!event) return;
    this.#events++;
    if (urb.type === 'bulk') this.#traffic.add(urb);
    if (urb.stream) this.#hasStreams = true;
    if (event.kind !== 'control' || event.status !== 'ok') return;
    const { request } = event;
    if (isRequest(request, SET_INTERFACE)) this.#selected = request;
    if (isRequest(request, SET_CONFIGURATION)) this.#configure(request.value);
    // A descriptor is often read in part first.
    const longer = urb.data.length > (this.#descriptors.get(request.value)?.length ?? 0);
    if (isRequest(request, GET_DESCRIPTOR) && longer) this.#descriptors.set(request.value, urb.data);
  }

  /** null when it is no drive. */
  toDrive(): CapturedDrive | null {
    const device = this.#whole(DescriptorType.device << 8, () => DeviceDescriptor.size);
    const configuration = this.#whole(this.#configuration, (bytes) =>
      Math.max(ConfigurationDescriptor.size, ConfigurationDescriptor.fields.totalLength.read(bytes)),
    );
    const settings = configuration ? parseConfiguration(configuration).settings.slice(0, MOST_SETTINGS) : [];
    const declared = settings.flatMap((setting) => (configuration && linkOf(configuration, setting)) ?? []);
    const busiest = this.#choose([...declared, ...this.#traffic.guessLinks()]);
    if (!busiest) return null;

    const guessed = !declared.includes(busiest);
    const links = guessed || !this.#selected ? [busiest] : declared;
    const link =
      this.#choose(links.filter(({ protocol }) => protocol === this.#traffic.firstProtocol)) ?? busiest;
    const commandsBy = (protocol: string) =>
      Math.max(
        0,
        ...links.filter((each) => each.protocol === protocol).map((each) => this.#traffic.commandsOn(each)),
      );
    const endpoints = settings.flatMap((setting) => setting.endpoints).filter(({ bulk }) => bulk);
    const lacksStreams = !this.#hasStreams && links.some((each) => this.#traffic.usesStreams(each));
    return {
      id: `${this.origin.bus}.${this.origin.device}`,
      name: device && this.#name(device),
      commands: commandsBy('uas') + commandsBy('bot'),
      links,
      events: this.#events,
      lacksStreams,
      origin: this.origin,
      header: {
        startedAt: this.#reader.startedAt,
        speed: SPEEDS[endpoints[0]?.packetSize ?? 0] ?? null,
        link,
        descriptors: {
          device: device && toPayload(device),
          configuration: configuration && !guessed ? toPayload(configuration) : null,
        },
        notes: this.#notes(
          link,
          links,
          guessed && (configuration ? 'contradicted' : 'missing'),
          lacksStreams,
        ),
      },
    };
  }

  /** The link with the most commands; of equals the selected one, and else the first. */
  #choose(links: TraceLink[]): TraceLink | undefined {
    const isSelected = (link: TraceLink) => this.#selected !== null && selects(this.#selected, link);
    const rank = (link: TraceLink) => 2 * this.#traffic.commandsOn(link) + Number(isSelected(link));
    return links.reduce<TraceLink | undefined>(
      (best, link) => (best && rank(best) >= rank(link) ? best : link),
      undefined,
    );
  }

  #notes(
    link: TraceLink,
    links: TraceLink[],
    descriptors: false | 'missing' | 'contradicted',
    lacksStreams: boolean,
  ): string[] {
    const protocol = PROTOCOL_NAMES[link.protocol];
    const followsBoth = links.some((other) => other.protocol !== link.protocol);
    const others = followsBoth ? 0 : this.#traffic.count(link.protocol === 'uas' ? 'cbw' : 'command');
    const cut = this.#traffic.count('cut');
    return [
      descriptors === 'missing' &&
        `The capture lacks the drive's descriptors, so its ${protocol} pipes were guessed from the traffic. Start a capture before plugging the drive in to have them.`,
      descriptors === 'contradicted' &&
        `The drive's descriptors do not describe its traffic, so its ${protocol} pipes were guessed from the traffic.`,
      lacksStreams &&
        'The capture lacks stream IDs. Commands and statuses carry their tags, but data is matched to commands by the order of submission, which may be wrong.',
      others > 0 &&
        `The drive used both transports. It is read as ${protocol}, which leaves out ${plural(others, 'command')}.`,
      cut > 0 &&
        `The capture kept too few bytes of ${plural(cut, 'transfer')} to decode them. Raise its snapshot length.`,
      this.#reader.wentBack && "The capture's clock goes backwards in places; those steps count as no time.",
    ].filter((note) => note !== false);
  }

  #configure(value: number): void {
    for (const [key, bytes] of this.#descriptors) {
      const isConfiguration = key >> 8 === DescriptorType.configuration;
      if (isConfiguration && ConfigurationDescriptor.fields.value.read(bytes) === value)
        this.#configuration = key;
    }
  }

  #whole(key: number, lengthOf: (bytes: Bytes) => number): Bytes | null {
    const bytes = this.#descriptors.get(key);
    return bytes && bytes.length >= lengthOf(bytes) ? bytes.subarray(0, lengthOf(bytes)) : null;
  }

  #name(device: Bytes): string {
    const { vendorId, productId, productIndex } = DeviceDescriptor.decode(device);
    const id = usbId({ vendorId, productId });
    const text = productIndex
      ? this.#descriptors.get((DescriptorType.string << 8) | productIndex)
      : undefined;
    const product = text && printable(new TextDecoder('utf-16le').decode(text.subarray(2, text[0])));
    return product ? `${product} (${id})` : id;
  }
}
