import type { Bytes } from '../wire/bytes.ts';
import { big, bits, type Field, flag, raw, uint } from '../wire/fields.ts';
import { annotate, type Annotation, group, layout } from '../wire/layout.ts';
import { describeAsc } from './asc.ts';

export const SenseKey = {
  noSense: 0x0,
  recoveredError: 0x1,
  notReady: 0x2,
  mediumError: 0x3,
  hardwareError: 0x4,
  illegalRequest: 0x5,
  unitAttention: 0x6,
  dataProtect: 0x7,
  blankCheck: 0x8,
  vendorSpecific: 0x9,
  copyAborted: 0xa,
  abortedCommand: 0xb,
  volumeOverflow: 0xd,
  miscompare: 0xe,
  completed: 0xf,
} as const;

const KEY_NAMES: Record<number, string> = Object.fromEntries(
  Object.entries(SenseKey).map(([name, key]) => [key, name.replace(/[A-Z]/g, ' $&').toUpperCase()]),
);

export interface Sense {
  key: number;
  asc: number;
  ascq: number;
  /** It concerns an earlier command, such as a cached write. */
  deferred: boolean;
  /** Usually the first block that failed. */
  information: bigint | null;
  /** `MEDIUM ERROR: unrecovered read error (11h/00h)` */
  text: string;
}

const FORMATS: Record<number, string> = {
  0x70: 'fixed format, current',
  0x71: 'fixed format, deferred',
  0x72: 'descriptor format, current',
  0x73: 'descriptor format, deferred',
};
const HEADER_SIZE = 8;
const INFORMATION_DESCRIPTOR = 0x00;

const responseCode = bits('RESPONSE CODE', 0, 6, 0, { meaning: FORMATS });
const additionalLength = uint('ADDITIONAL SENSE LENGTH', 7);
const senseCodes = (offset: number) => ({
  asc: uint('ADDITIONAL SENSE CODE', offset, 1, { hex: true }),
  ascq: uint('ADDITIONAL SENSE CODE QUALIFIER', offset + 1, 1, { hex: true }),
});
const keySpecific = (offset: number) => ({
  keySpecificValid: flag('SKSV', offset, 7),
  keySpecific: bits('SENSE KEY SPECIFIC', offset, 22, 0, { hex: true }),
});

export const FixedSense = layout(18, {
  valid: flag('VALID', 0, 7, 'INFORMATION is valid'),
  responseCode,
  incorrectLength: flag('ILI', 2, 5, 'incorrect length'),
  key: bits('SENSE KEY', 2, 3, 0, { meaning: KEY_NAMES }),
  information: big('INFORMATION', 3, 4),
  additionalLength,
  commandSpecific: uint('COMMAND-SPECIFIC INFORMATION', 8, 4, { hex: true }),
  ...senseCodes(12),
  replaceableUnit: uint('FIELD REPLACEABLE UNIT CODE', 14),
  ...keySpecific(15),
});

/** Sense data descriptors follow. */
export const DescriptorSense = layout(HEADER_SIZE, {
  responseCode,
  key: bits('SENSE KEY', 1, 3, 0, { meaning: KEY_NAMES }),
  ...senseCodes(2),
  additionalLength,
});

const descriptorHeader = {
  type: uint('DESCRIPTOR TYPE', 0, 1, { hex: true }),
  length: uint('ADDITIONAL LENGTH', 1),
};
const Information = layout(12, { valid: flag('VALID', 2, 7), information: big('INFORMATION', 4, 8) });

const DESCRIPTORS: Record<number, { name: string; fields?: Field<unknown>[] }> = {
  [INFORMATION_DESCRIPTOR]: { name: 'Information', fields: Object.values(Information.fields) },
  0x01: {
    name: 'Command-specific information',
    fields: [big('COMMAND-SPECIFIC INFORMATION', 4, 8, { hex: true })],
  },
  0x02: { name: 'Sense key specific', fields: Object.values(keySpecific(4)) },
  0x03: { name: 'Field replaceable unit', fields: [uint('FIELD REPLACEABLE UNIT CODE', 3)] },
  0x05: { name: 'Block commands', fields: [flag('ILI', 3, 5, 'incorrect length')] },
  0x09: { name: 'ATA status return' },
  0x0a: { name: 'Another progress indication' },
  0x0b: { name: 'User data segment referral' },
  0x0c: { name: 'Forwarded sense data' },
};

const isDescriptorFormat = (code: number) => code >= 0x72;

/** Cuts off whatever follows the sense data that starts at `base`. */
function trimmed(bytes: Bytes, base: number): Bytes {
  return bytes.subarray(0, base + HEADER_SIZE + additionalLength.read(bytes, base));
}

function* wholeDescriptors(bytes: Bytes, base: number) {
  for (let offset = base + HEADER_SIZE; ;) {
    const length = 2 + descriptorHeader.length.read(bytes, offset);
    if (offset + length > bytes.length) return;
    yield { type: descriptorHeader.type.read(bytes, offset), offset, length };
    offset += length;
  }
}

function readInformation(bytes: Bytes, code: number): bigint | null {
  if (!isDescriptorFormat(code)) {
    const { valid, information } = FixedSense.decode(bytes);
    return valid && bytes.length >= HEADER_SIZE - 1 ? information : null;
  }
  for (const { type, offset, length } of wholeDescriptors(bytes, 0)) {
    if (type !== INFORMATION_DESCRIPTOR || length < Information.size) continue;
    const { valid, information } = Information.decode(bytes, offset);
    if (valid) return information;
  }
  return null;
}

/** null for bytes that are in neither format, or that end before the sense key. */
export function decodeSense(data: Bytes): Sense | null {
  const code = responseCode.read(data);
  const table = isDescriptorFormat(code) ? DescriptorSense : FixedSense;
  if (!(code in FORMATS) || data.length <= table.fields.key.offset) return null;
  const bytes = trimmed(data, 0);
  const { key, asc, ascq } = table.decode(bytes);
  const deferred = (code & 1) === 1;
  const text = `${KEY_NAMES[key] ?? 'reserved sense key'}${deferred ? ' (deferred)' : ''}: ${describeAsc(asc, ascq)}`;
  return { key, asc, ascq, deferred, information: readInformation(bytes, code), text };
}

/** Annotates the sense data that starts at `base`. */
export function annotateSense(data: Bytes, base = 0): Annotation[] {
  const code = responseCode.read(data, base);
  if (!(code in FORMATS)) return annotate([responseCode], data, base);
  const bytes = trimmed(data, base);
  if (!isDescriptorFormat(code)) return FixedSense.annotate(bytes, base);
  const descriptors = Array.from(wholeDescriptors(bytes, base), ({ type, offset, length }) => {
    const { name = 'Other descriptor', fields = [raw('DATA', 2, length - 2)] } = DESCRIPTORS[type] ?? {};
    const all = [...Object.values(descriptorHeader), ...fields];
    return group(name, offset, length, annotate(all, bytes.subarray(0, offset + length), offset));
  });
  return [...DescriptorSense.annotate(bytes, base), ...descriptors];
}
