import type { Report } from '../drive/report.ts';
import { type Designator, DesignatorType } from '../scsi/designator.ts';
import { asciiText, type Bytes, fromHex, swapPairs, toHex } from '../wire/bytes.ts';

/** These number the ports and groups of a device, the same on every drive of a model. */
const NUMBERINGS: number[] = [
  DesignatorType.relativeTargetPort,
  DesignatorType.targetPortGroup,
  DesignatorType.logicalUnitGroup,
  DesignatorType.protocolSpecificPort,
];
const MAKER_PARTS = /^(NAA|IEEE COMPANY ID|T10 VENDOR IDENTIFICATION|UUID TYPE)$/;
/** No page holds a longer one, and a pattern has its limits. */
const LONGEST_SECRET = 8192;
const HEX = /^(?:[\da-f]{2})+$/i;

export const mask = (text: string) => 'X'.repeat(text.length);

export const identifies = ({ type }: Designator) => !NUMBERINGS.includes(type);
export const namesMaker = ({ name }: { name: string }) => MAKER_PARTS.test(name);

/** A placeholder such as `0000000001` names no drive, and occurs by chance in bytes that must stay. */
export const isDistinctive = (secret: string) => secret.length >= 6 && new Set(secret).size >= 4;

/** Every serial number and name of this one drive that the report states, longest first. */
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
  const models = units.flatMap(({ vendor, product }) => [vendor, product]);
  return [...new Set([...stated, ...spelled])]
    .filter((secret) => !models.includes(secret) && secret.length <= LONGEST_SECRET)
    .sort((a, b) => b.length - a.length);
}

const ascii = (text: string): Bytes => new TextEncoder().encode(text);
const utf16 = (text: string): Bytes =>
  Uint8Array.from(text.split('').flatMap((unit) => [unit.charCodeAt(0) & 0xff, unit.charCodeAt(0) >> 8]));
/** A letter without a partner stays behind, which tells nothing. */
const swapped = (bytes: Bytes) => swapPairs(bytes.subarray(0, bytes.length & ~1));

const TEXT_ENCODINGS = [
  ascii,
  utf16,
  (text: string) => swapped(ascii(text)),
  (text: string) => swapped(ascii(text.slice(1))),
];

/** The ways a secret can lie in raw bytes, each with what takes its place; all in hex. */
export function encodingsOf(secret: string): [found: string, put: string][] {
  const spellings = [...new Set([secret, secret.toUpperCase(), secret.toLowerCase()])];
  const asText = TEXT_ENCODINGS.flatMap((encode) =>
    spellings.map((spelling): [string, string] => {
      const found = toHex(encode(spelling));
      return [found, toHex(encode(mask(spelling))).padEnd(found.length, '58')];
    }),
  );
  // Fewer bytes than these would match by chance.
  const number = HEX.test(secret) && secret.length >= 12 ? fromHex(secret) : null;
  const asNumber = number ? [number, swapped(number), number.toReversed()] : [];
  return [...asText, ...asNumber.map((bytes): [string, string] => [toHex(bytes), '00'.repeat(bytes.length)])];
}
