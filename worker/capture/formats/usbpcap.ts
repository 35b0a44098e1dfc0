import { isIn } from '../../usb/descriptor-tables.ts';
import type { TransferStatus } from '../../usb/port.ts';
import { viewOf } from '../../wire/bytes.ts';
import type { Packet } from './packet.ts';
import type { Urb } from './urb.ts';

/** USBPcap, for Windows. */
export const USBPCAP = 249;

/** The endpoint of a transfer on a pipe that USBPcap did not see being opened. */
export const UNKNOWN_ENDPOINT = 0xff;

/** Always little-endian. Only a control transfer has the stage. */
const At = {
  id: 2,
  status: 10,
  function: 14,
  info: 16,
  bus: 17,
  device: 19,
  endpoint: 21,
  type: 22,
  length: 23,
  stage: 27,
} as const;

const TYPES: Record<number, Urb['type']> = { 2: 'control', 3: 'bulk' };
const SYNC_RESET_PIPE_AND_CLEAR_STALL = 0x1e;
const FROM_DEVICE = 0x01;
const SETUP_STAGE = 0;
const SETUP_SIZE = 8;

const STATUSES: Record<number, TransferStatus> = {
  0x00000000: 'ok',
  0xc0000004: 'stall',
  0xc0000030: 'stall',
  0xc0000012: 'babble',
  0xc0010000: 'cancelled',
  0xc0007000: 'disconnected',
};

/** null for what is neither a control nor a bulk transfer, or is cut off inside its header. */
export function readUsbpcap({ data }: Packet): Urb | null {
  if (data.length < At.stage) return null;
  const view = viewOf(data);
  const headerSize = view.getUint16(0, true);
  const clearsHalt = view.getUint16(At.function, true) === SYNC_RESET_PIPE_AND_CLEAR_STALL;
  const type = clearsHalt ? 'clear-halt' : TYPES[view.getUint8(At.type)];
  if (!type || headerSize < At.stage || headerSize > data.length) return null;
  const isSetup = type === 'control' && data[At.stage] === SETUP_STAGE;
  const fromDevice = (view.getUint8(At.info) & FROM_DEVICE) !== 0;
  const completion = fromDevice && !isSetup;
  const endpoint = view.getUint8(At.endpoint);
  const dataStart = headerSize + (isSetup ? SETUP_SIZE : 0);
  return {
    type,
    completion,
    id: view.getBigUint64(At.id, true),
    bus: view.getUint16(At.bus, true),
    device: view.getUint16(At.device, true),
    endpoint,
    stream: null,
    status: STATUSES[view.getUint32(At.status, true)] ?? 'error',
    // The length is that of the data in the record, so the half of a transfer that has none does not say.
    length: completion === isIn(endpoint) ? view.getUint32(At.length, true) : null,
    setup: isSetup ? data.subarray(headerSize, dataStart) : null,
    data: data.subarray(dataStart),
  };
}
