import { isIn } from '../../usb/descriptor-tables.ts';
import type { TransferStatus } from '../../usb/port.ts';
import { viewOf } from '../../wire/bytes.ts';
import type { Packet } from './packet.ts';
import type { PcapRecord } from './pcap.ts';
import type { Urb } from './urb.ts';

/** Linux's usbmon, with the 48-byte and the 64-byte header. */
export const USBMON = 189;
export const USBMON_MAPPED = 220;

const HEADER_SIZES: Record<number, number> = { [USBMON]: 48, [USBMON_MAPPED]: 64 };

/** The header is in the byte order of the file. Offsets, since a field table is too slow for millions of them. */
const At = {
  id: 0,
  event: 8,
  type: 9,
  endpoint: 10,
  device: 11,
  bus: 12,
  setupFlag: 14,
  dataFlag: 15,
  seconds: 16,
  microseconds: 24,
  status: 28,
  length: 32,
  capturedLength: 36,
  setup: 40,
  setupEnd: 48,
} as const;

const letter = (text: string) => text.charCodeAt(0);
const SUBMISSION = letter('S');
const COMPLETION = letter('C');
const CONTROL = 2;
const BULK = 3;

const EINPROGRESS = 115;
/** The error numbers of each status, the one that is written first. */
const ERRORS: Record<TransferStatus, [number, ...number[]]> = {
  ok: [0, 121 /* EREMOTEIO: short */],
  stall: [32 /* EPIPE */],
  babble: [75 /* EOVERFLOW */],
  cancelled: [2 /* ENOENT */, 104 /* ECONNRESET */],
  disconnected: [108 /* ESHUTDOWN */, 19 /* ENODEV */],
  error: [71 /* EPROTO */],
};
const STATUSES = new Map(
  Object.entries(ERRORS).flatMap(([status, errors]) =>
    errors.map((error) => [error, status as TransferStatus]),
  ),
);

/**
 * usbmon has no field for the stream, so an export keeps it in the URB's ID, which Wireshark only compares:
 * this mark, which begins no kernel address, then 16 bits of stream and 32 of count.
 */
const STREAM_MARK = 0x5541n;

/** null for what is neither a control nor a bulk transfer, or is cut off inside its header. */
export function readUsbmon({ linkType, data, littleEndian }: Packet): Urb | null {
  const headerSize = HEADER_SIZES[linkType] ?? Infinity;
  const type = data[At.type];
  if (data.length < headerSize || (type !== CONTROL && type !== BULK)) return null;
  const view = viewOf(data);
  const id = view.getBigUint64(At.id, littleEndian);
  // The third kind of event, a submission that failed, ends the transfer too.
  const completion = data[At.event] !== SUBMISSION;
  return {
    type: type === CONTROL ? 'control' : 'bulk',
    completion,
    id,
    bus: view.getUint16(At.bus, littleEndian),
    device: view.getUint8(At.device),
    endpoint: view.getUint8(At.endpoint),
    stream: id >> 48n === STREAM_MARK ? Number((id >> 32n) & 0xffffn) : null,
    status: STATUSES.get(-view.getInt32(At.status, littleEndian)) ?? 'error',
    length: view.getUint32(At.length, littleEndian),
    setup: !completion && data[At.setupFlag] === 0 ? data.subarray(At.setup, At.setupEnd) : null,
    data: data.subarray(headerSize),
  };
}

/** A record of link type `USBMON_MAPPED`. */
export function writeUsbmon(urb: Urb, time: number): PcapRecord {
  const { completion, endpoint, setup, stream } = urb;
  const length = urb.length ?? 0;
  const carriesData = completion === isIn(endpoint);
  const headerSize = HEADER_SIZES[USBMON_MAPPED] ?? 0;
  const data = new Uint8Array(headerSize + urb.data.length);
  const view = viewOf(data);
  const id = stream === null ? urb.id : (STREAM_MARK << 48n) | (BigInt(stream) << 32n) | urb.id;
  view.setBigUint64(At.id, id, true);
  data[At.event] = completion ? COMPLETION : SUBMISSION;
  data[At.type] = urb.type === 'bulk' ? BULK : CONTROL;
  data[At.endpoint] = endpoint;
  data[At.device] = urb.device;
  view.setUint16(At.bus, urb.bus, true);
  data[At.setupFlag] = setup ? 0 : letter('-');
  data[At.dataFlag] = carriesData ? 0 : letter(completion ? '>' : '<');
  view.setBigInt64(At.seconds, BigInt(Math.floor(time / 1e6)), true);
  view.setInt32(At.microseconds, time % 1e6, true);
  view.setInt32(At.status, -(completion ? ERRORS[urb.status][0] : EINPROGRESS), true);
  view.setUint32(At.length, length, true);
  view.setUint32(At.capturedLength, urb.data.length, true);
  if (setup) data.set(setup, At.setup);
  data.set(urb.data, headerSize);
  return { time, data, missing: carriesData ? Math.max(0, length - urb.data.length) : 0 };
}
