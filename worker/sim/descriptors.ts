import { LINK_SPEEDS } from '../usb/port.ts';
import { type Bytes, concat, fromHex } from '../wire/bytes.ts';
import { VENDOR } from './identity.ts';
import type { Profile } from './profile.ts';

export const Endpoint = { command: 0x04, status: 0x83, dataIn: 0x81, dataOut: 0x02 } as const;
export const BOT_SETTING = 0;
export const UAS_SETTING = 1;

const Type = {
  device: 1,
  configuration: 2,
  string: 3,
  interface: 4,
  endpoint: 5,
  bos: 0x0f,
  capability: 0x10,
  pipeUsage: 0x24,
  companion: 0x30,
};
const Protocol = { bulkOnly: 0x50, uas: 0x62 };
const MASS_STORAGE_SCSI = [0x08, 0x06];
const BULK = 2;
const MAX_BURST = 15;
const US_ENGLISH = 0x0409;

const word = (value: number) => [value & 0xff, value >> 8];
const descriptor = (type: number, ...body: number[]) => Uint8Array.of(2 + body.length, type, ...body);
const isSuperSpeed = (profile: Profile) => LINK_SPEEDS[profile.speed].superSpeed;

const fastestSpeed = (profile: Profile) => profile.fastestSpeed ?? profile.speed;
const hasBos = (profile: Profile) => LINK_SPEEDS[fastestSpeed(profile)].superSpeed;

export function packetSize(profile: Profile): number {
  return isSuperSpeed(profile) ? 1024 : 512;
}

function device(profile: Profile): Bytes {
  // At SuperSpeed the size of the default pipe is an exponent.
  const [bcdUsb, maxPacketSize0] = isSuperSpeed(profile)
    ? [0x0320, 9]
    : [hasBos(profile) ? 0x0210 : 0x0200, 64];
  const ids = [profile.vendorId, profile.productId, profile.release ?? 0x0100].flatMap(word);
  const stringIndexes = [1, 2, 3];
  return descriptor(Type.device, ...word(bcdUsb), 0, 0, 0, maxPacketSize0, ...ids, ...stringIndexes, 1);
}

/** As on real bridges, alternate setting 0 is Bulk-Only and UAS shares its data endpoints. */
function configuration(profile: Profile): Bytes {
  const setting = (alternate: number, endpoints: number, protocol: number) =>
    descriptor(Type.interface, 0, alternate, endpoints, ...MASS_STORAGE_SCSI, protocol, 0);
  const endpoint = (address: number, streams = 1) => [
    descriptor(Type.endpoint, address, BULK, ...word(packetSize(profile)), 0),
    ...(isSuperSpeed(profile) ? [descriptor(Type.companion, MAX_BURST, Math.log2(streams), 0, 0)] : []),
  ];
  const pipesById = [Endpoint.command, Endpoint.status, Endpoint.dataIn, Endpoint.dataOut];
  const bulkOnly = [
    setting(BOT_SETTING, 2, Protocol.bulkOnly),
    ...endpoint(Endpoint.dataIn),
    ...endpoint(Endpoint.dataOut),
  ];
  const uas = [
    setting(UAS_SETTING, 4, Protocol.uas),
    ...pipesById.flatMap((address, index) => [
      ...endpoint(address, address === Endpoint.command ? 1 : profile.streams),
      descriptor(Type.pipeUsage, index + 1, 0),
    ]),
  ];
  const body = concat(...bulkOnly, ...(profile.uas === false ? [] : uas));
  const selfPowered = 0xc0;
  return concat(descriptor(Type.configuration, ...word(9 + body.length), 1, 1, 0, selfPowered, 0), body);
}

function bos(profile: Profile): Bytes {
  const capability = (hex: string) => descriptor(Type.capability, ...fromHex(hex));
  const usb2WithLpm = capability('02 06000000');
  // From full speed to 5 Gb/s, with exit latencies of 10 µs and 2047 µs.
  const superSpeed = capability('03 00 0e00 01 0a ff07');
  // One lane of 10 Gb/s each way.
  const superSpeedPlus = capability('0a 00 01000000 0011 0000 30400a00 b0400a00');
  const all = [usb2WithLpm, superSpeed, ...(fastestSpeed(profile) === 'super' ? [] : [superSpeedPlus])];
  const body = concat(...all);
  return concat(descriptor(Type.bos, ...word(5 + body.length), all.length), body);
}

function string(profile: Profile, index: number): Bytes | undefined {
  if (index === 0) return descriptor(Type.string, ...word(US_ENGLISH));
  const text = [VENDOR, profile.name, profile.serial][index - 1];
  if (text === undefined) return undefined;
  return descriptor(Type.string, ...text.split('').flatMap((unit) => word(unit.charCodeAt(0))));
}

/** The answer to GET_DESCRIPTOR, if there is such a descriptor. */
export function findDescriptor(profile: Profile, type: number, index: number): Bytes | undefined {
  if (type === Type.string) return string(profile, index);
  if (type === Type.configuration && index === 0) return configuration(profile);
  if (type === Type.bos && hasBos(profile)) return bos(profile);
  return type === Type.device ? device(profile) : undefined;
}
