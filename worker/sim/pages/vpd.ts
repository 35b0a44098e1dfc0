import { ataCdb } from '../../scsi/ata-pass-through.ts';
import { type Bytes, concat, fromHex, toHex } from '../../wire/bytes.ts';
import { ascii, VENDOR } from '../identity.ts';
import type { UnitProfile } from '../profile.ts';
import { bigEndian, page } from './build.ts';

const MAX_TRANSFER_BYTES = 2 ** 25;
const SOLID_STATE = 1;
const IDENTIFY_LENGTH = 512;

/** A bridge that passes ATA commands through also shows the drive's IDENTIFY data here. */
function ataInformation(unit: UnitProfile): Bytes | undefined {
  const answer = unit.passThrough?.(unit)(toHex(ataCdb('sat16', 'IDENTIFY DEVICE')), 0)?.dataIn;
  if (answer?.length !== IDENTIFY_LENGTH) return undefined;
  const identify = new Uint8Array(IDENTIFY_LENGTH);
  answer.copy(identify, 0);
  return page(572, {
    8: ascii(`${VENDOR.padEnd(8)}Simulated bridge1.0 `),
    36: fromHex('34 00 50 01 01 000000 00000000 01'),
    56: [0xec],
    60: identify,
  });
}

function blockPages({ blockSize, physicalBlockSize, timing }: UnitProfile): Record<number, Bytes> {
  const granularity = bigEndian(physicalBlockSize / blockSize, 2);
  const formFactor = timing.kind === 'disk' && timing.rpm > 5400 ? 2 : 3;
  return {
    0xb0: page(64, { 6: granularity, 8: bigEndian(Math.floor(MAX_TRANSFER_BYTES / blockSize), 4) }),
    0xb1: page(64, { 4: bigEndian(timing.kind === 'disk' ? timing.rpm : SOLID_STATE, 2), 7: [formFactor] }),
    0xb2: page(8, {}),
  };
}

/** By code, each with four bytes left free for its header. */
function pagesOf(unit: UnitProfile): Record<number, Bytes> {
  const afterHeader = (...body: Bytes[]) => concat(new Uint8Array(4), ...body);
  const ata = ataInformation(unit);
  const given = Object.entries(unit.vpdPages ?? {}).map(([code, hex]) => [code, afterHeader(fromHex(hex))]);
  const pages: Record<number, Bytes> = {
    0x80: afterHeader(ascii(unit.serial)),
    0x83: afterHeader(...unit.designators),
    // HEAD OF QUEUE, ORDERED and SIMPLE; a volatile cache.
    0x86: page(64, { 5: [0x07, 0x01] }),
    ...(ata && { 0x89: ata }),
    ...(!unit.deviceType && blockPages(unit)),
    ...Object.fromEntries(given),
  };
  return { 0x00: afterHeader(Uint8Array.from(['0', ...Object.keys(pages)], Number)), ...pages };
}

export function vpdPage(unit: UnitProfile, code: number): Bytes | undefined {
  const data = pagesOf(unit)[code];
  data?.set([unit.deviceType ?? 0, code, ...bigEndian(data.length - 4, 2)]);
  return data;
}
