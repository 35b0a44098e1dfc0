import { type Bytes, swapPairs, toHex } from '../../wire/bytes.ts';
import { big, bits, type Field, flag, type NumberStyle, raw, text, uint, uintLe } from '../../wire/fields.ts';
import { type Decoded, decoded, layout, type Values } from '../../wire/layout.ts';
import type { DriveIdentity } from '../health.ts';
import { checkedSector, checksum, SECTOR } from './sector.ts';

const CHECKSUM_SIGNATURE = 0xa5;
/** Bits 15 and 14 of a word that is filled in. Old drives leave such words all zeros or all ones. */
const VALID = 0b01;
const SOLID_STATE = 1;
const SATA_SPEEDS: Record<number, string> = { 1: '1.5 Gb/s', 2: '3 Gb/s', 3: '6 Gb/s' };
/** By bit of word 80. */
const STANDARDS: Record<number, string> = {
  4: 'ATA/ATAPI-4',
  5: 'ATA/ATAPI-5',
  6: 'ATA/ATAPI-6',
  7: 'ATA/ATAPI-7',
  8: 'ATA8-ACS',
  9: 'ACS-2',
  10: 'ACS-3',
  11: 'ACS-4',
  12: 'ACS-5',
};
const FORM_FACTORS = [
  'not reported',
  '5.25 inch',
  '3.5 inch',
  '2.5 inch',
  '1.8 inch',
  'under 1.8 inch',
  'mSATA',
  'M.2',
];

const highestBit = (value: number) => 31 - Math.clz32(value);
const standardOf = (word: number) => (word === 0xffff ? undefined : STANDARDS[highestBit(word)]);
const rpmOf = (word: number) => (word === SOLID_STATE ? 0 : word > 0x400 && word < 0xffff ? word : null);

/** Text and the world wide name run from the high byte of each little-endian word to the low one. */
function inWordOrder<T>(word: number, field: Field<T>): Field<T> {
  const stored = raw(field.name, 2 * word, field.length);
  return {
    ...field,
    offset: stored.offset,
    read: (bytes, base) => field.read(swapPairs(stored.read(bytes, base))),
    write(bytes, value, base) {
      const plain = new Uint8Array(field.length);
      field.write(plain, value);
      stored.write(bytes, swapPairs(plain), base);
    },
  };
}

const wordText = (name: string, word: number, words: number) => inWordOrder(word, text(name, 0, 2 * words));
const wordFlag = (name: string, word: number, bit: number, whenSet?: string) =>
  flag(name, 2 * word + (bit >> 3), bit & 7, whenSet);
const wordBits = (name: string, word: number, high: number, low: number, style?: NumberStyle) =>
  bits(name, 2 * word + (low >> 3), high & 7, low & 7, style);
const wholeWords = (name: string, word: number, words: number, style?: NumberStyle) =>
  uintLe(name, 2 * word, 2 * words, style);
const sectorCount = (name: string, word: number, words: number) =>
  big(name, 2 * word, 2 * words, { littleEndian: true });

export const AtaIdentify = layout(SECTOR, {
  serial: wordText('SERIAL NUMBER', 10, 10),
  firmware: wordText('FIRMWARE REVISION', 23, 4),
  model: wordText('MODEL NUMBER', 27, 20),
  lba: wordFlag('LBA SUPPORTED', 49, 9),
  sectors28: sectorCount('SECTORS (28-BIT)', 60, 2),
  zeroesAfterTrim: wordFlag('RZAT', 69, 5, 'trimmed sectors read as zeros'),
  deterministicTrim: wordFlag('DRAT', 69, 14, 'trimmed sectors always read the same'),
  queueDepth: wordBits('QUEUE DEPTH', 75, 4, 0, { meaning: (depth) => `${depth + 1} at once` }),
  sataSpeeds: wordBits('SATA SPEEDS', 76, 7, 0, {
    hex: true,
    meaning: (mask) => SATA_SPEEDS[highestBit(mask)],
  }),
  ncq: wordFlag('NCQ SUPPORTED', 76, 8),
  sataSpeed: wordBits('CURRENT SATA SPEED', 77, 3, 1, { meaning: SATA_SPEEDS }),
  majorVersion: wholeWords('MAJOR VERSION', 80, 1, { hex: true, meaning: standardOf }),
  smartSupported: wordFlag('SMART SUPPORTED', 82, 0),
  lba48: wordFlag('48-BIT ADDRESSES', 83, 10),
  supportValidity: wordBits('WORDS 82-83 VALID', 83, 15, 14),
  errorLog: wordFlag('SMART ERROR LOG SUPPORTED', 84, 0),
  selfTest: wordFlag('SMART SELF-TEST SUPPORTED', 84, 1),
  extensionValidity: wordBits('WORD 84 VALID', 84, 15, 14),
  smartEnabled: wordFlag('SMART ENABLED', 85, 0),
  writeCache: wordFlag('WRITE CACHE ENABLED', 85, 5),
  hasWwn: wordFlag('WORLD WIDE NAME SUPPORTED', 87, 8),
  enabledValidity: wordBits('WORDS 85-87 VALID', 87, 15, 14),
  sectors48: sectorCount('SECTORS (48-BIT)', 100, 4),
  physicalExponent: wordBits('LOGICAL SECTORS PER PHYSICAL SECTOR EXPONENT', 106, 3, 0),
  longLogicalSectors: wordFlag('LOGICAL SECTOR OVER 512 BYTES', 106, 12),
  largePhysicalSectors: wordFlag('SEVERAL LOGICAL SECTORS PER PHYSICAL', 106, 13),
  sectorSizeValidity: wordBits('WORD 106 VALID', 106, 15, 14),
  wwn: inWordOrder(108, raw('WORLD WIDE NAME', 0, 8)),
  logicalSectorWords: wholeWords('LOGICAL SECTOR SIZE IN WORDS', 117, 2),
  locked: wordFlag('SECURITY LOCKED', 128, 2, 'a password is needed'),
  frozen: wordFlag('SECURITY FROZEN', 128, 3),
  formFactor: wordBits('FORM FACTOR', 168, 3, 0, { meaning: FORM_FACTORS }),
  trim: wordFlag('TRIM SUPPORTED', 169, 0),
  rotationRate: wholeWords('ROTATION RATE', 217, 1, {
    meaning: (word) => (word === SOLID_STATE ? 'solid state' : rpmOf(word) ? 'rpm' : 'not reported'),
  }),
  signature: uint('CHECKSUM SIGNATURE', SECTOR - 2, 1, {
    meaning: { [CHECKSUM_SIGNATURE]: 'a checksum follows' },
  }),
  checksum,
});

type Words = Values<typeof AtaIdentify.fields>;

export interface AtaIdentity {
  /** null when the bytes name no drive, as when a bridge answers with zeros or an old buffer. */
  drive: DriveIdentity | null;
  smart: 'enabled' | 'disabled' | 'unsupported';
  decoded: Decoded;
}

export const hasChecksum = (data: Bytes) => AtaIdentify.fields.signature.read(data) === CHECKSUM_SIGNATURE;

function geometry(words: Words): Pick<DriveIdentity, 'blocks' | 'blockSize' | 'physicalBlockSize'> {
  const blocks = (words.supportValidity === VALID && words.lba48 && words.sectors48) || words.sectors28;
  const sized = words.sectorSizeValidity === VALID;
  const blockSize = (sized && words.longLogicalSectors && 2 * words.logicalSectorWords) || SECTOR;
  return {
    blocks: words.lba && blocks > 0n ? String(blocks) : null,
    blockSize,
    physicalBlockSize: blockSize * (sized && words.largePhysicalSectors ? 2 ** words.physicalExponent : 1),
  };
}

function sataLink({ sataSpeeds, sataSpeed }: Words): string | null {
  const best = SATA_SPEEDS[highestBit(sataSpeeds)];
  const current = SATA_SPEEDS[sataSpeed];
  if (!best) return null;
  if (!current) return `SATA, up to ${best}`;
  return current === best ? `SATA at ${best}` : `SATA at ${current} (the drive can do ${best})`;
}

function smartState(words: Words): AtaIdentity['smart'] {
  if (words.supportValidity === VALID && !words.smartSupported) return 'unsupported';
  return words.enabledValidity === VALID && !words.smartEnabled ? 'disabled' : 'enabled';
}

/** The answer to IDENTIFY DEVICE. */
export function decodeAtaIdentify(data: Bytes): AtaIdentity {
  const { bytes, problems } = checkedSector(data, hasChecksum(data));
  const words = AtaIdentify.decode(bytes);
  const named = /^[ -~]+$/.test(words.model);
  if (!named) problems.push('There is no readable model name.');
  const drive: DriveIdentity = {
    interface: 'ata',
    model: words.model,
    serial: words.serial || null,
    firmware: words.firmware,
    wwn: words.enabledValidity === VALID && words.hasWwn && words.wwn.some(Boolean) ? toHex(words.wwn) : null,
    ...geometry(words),
    rpm: rpmOf(words.rotationRate),
    trim: words.trim,
    standard: standardOf(words.majorVersion) ?? null,
    link: sataLink(words),
  };
  return {
    drive: named && bytes.length === SECTOR ? drive : null,
    smart: smartState(words),
    decoded: decoded('ATA IDENTIFY DEVICE', bytes, AtaIdentify.annotate(bytes), problems),
  };
}
