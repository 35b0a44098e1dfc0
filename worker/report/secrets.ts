import type { Report } from '../drive/report.ts';
import { type Designator, DesignatorType } from '../scsi/designator.ts';
import { asciiText, type Bytes, fromHex, swapPairs } from '../wire/bytes.ts';

/** These number the ports and groups of a device, the same on every drive of a model. */
const NUMBERINGS: number[] = [
  DesignatorType.relativeTargetPort,
  DesignatorType.targetPortGroup,
  DesignatorType.logicalUnitGroup,
  DesignatorType.protocolSpecificPort,
];
const MAKER_PARTS = /^(NAA|IEEE COMPANY ID|T10 VENDOR IDENTIFICATION|UUID TYPE)$/;
/** No page holds a longer one. */
const LONGEST_SECRET = 8192;
const HEX = /^(?:[\da-f]{2})+$/i;

export const mask = (text: string) => 'X'.repeat(text.length);

export const identifies = ({ type }: Designator) => !NUMBERINGS.includes(type);
export const namesMaker = ({ name }: { name: string }) => MAKER_PARTS.test(name);

/** A placeholder such as `0000000001` names no drive, and occurs by chance in bytes that must stay. */
export const isDistinctive = (secret: string) => secret.length >= 6 && new Set(secret).size >= 4;

/** Every serial number and name of this one drive that the report states. */
export function secretsOf({ usb, units }: Report): string[] {
  const stated = [
    usb.serial,
    ...units.flatMap(({ serial, designators, health }) => [
      serial,
      health?.drive?.serial,
      health?.drive?.wwn,
      ...designators
        .filter(identifies)
        .flatMap(({ value, parts }) => [
          value,
          ...parts
            .filter((part) => !namesMaker(part))
            .map((part) => part.value.replace(/^([\dA-F]+)h$/, '$1')),
        ]),
    ]),
  ].filter((secret): secret is string => Boolean(secret));
  // Some bridges give the disk's serial number, in hex, as their own.
  const spelled = stated
    .filter((secret) => HEX.test(secret))
    .map((secret) => asciiText(fromHex(secret)))
    .filter((text) => /^[\w -]{6,}$/.test(text));
  const models = new Set(units.flatMap(({ vendor, product }) => [vendor, product]));
  return [...new Set([...stated, ...spelled])].filter(
    (secret) => !models.has(secret) && secret.length <= LONGEST_SECRET,
  );
}

/** A letter for each byte, so that bytes can be searched as text. */
export const asLetters = (bytes: Bytes) => bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');

const ENCODER = new TextEncoder();
const X = 'X'.charCodeAt(0);

function utf16(text: string): Bytes {
  return new Uint8Array(2 * text.length).map((_, at) => text.charCodeAt(at >> 1) >> (at % 2 === 0 ? 0 : 8));
}

/** A letter without a partner stays behind, which tells nothing. */
const swapped = (bytes: Bytes) => swapPairs(bytes.subarray(0, bytes.length & ~1));

/** The ways a secret can lie in raw bytes, each with the bytes that are repeated in its place. */
export function encodingsOf(secret: string): [letters: string, filler: number[]][] {
  const spellings = [...new Set([secret, secret.toUpperCase(), secret.toLowerCase()])];
  const texts = spellings.map((spelling) => ENCODER.encode(spelling));
  // Fewer bytes than these would match by chance.
  const numbers = HEX.test(secret) && secret.length >= 12 ? [fromHex(secret)] : [];
  const filledWith = (filler: number[], forms: Bytes[]) =>
    forms.map((bytes): [string, number[]] => [asLetters(bytes), filler]);
  return [
    ...filledWith(
      [X],
      texts.flatMap((text) => [text, swapped(text), swapped(text.subarray(1))]),
    ),
    ...filledWith([X, 0], spellings.map(utf16)),
    ...filledWith(
      [0],
      numbers.flatMap((number) => [number, swapped(number), number.toReversed()]),
    ),
  ];
}
