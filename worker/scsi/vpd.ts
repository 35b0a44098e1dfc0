import { asciiText, type Bytes, hexCode } from '../wire/bytes.ts';
import { text, uint } from '../wire/fields.ts';
import { annotate, type Decoded, decoded, layout, ownLength } from '../wire/layout.ts';
import { type Designator, readDesignators } from './designator.ts';
import { deviceKind, DISK, peripheralFields, storesBlocks } from './inquiry.ts';
import { fields, headerAnd, type PageTable, type Reader, records, rest, sequence } from './pages/reader.ts';
import { BLOCK_VPD_PAGES } from './pages/vpd-block.ts';
import { GENERAL_VPD_PAGES } from './pages/vpd-general.ts';

/** The pages that every logical unit should have. */
export const VpdPage = { supported: 0x00, serial: 0x80, identification: 0x83 } as const;
/** The pages that operating systems ask every disk for. */
export const BlockVpdPage = { limits: 0xb0, characteristics: 0xb1, provisioning: 0xb2 } as const;

const CONSTITUENTS = 0x8b;
const FIRST_VENDOR_PAGE = 0xc0;

const pageCode = (name: string, offset: number, deviceType = DISK) =>
  uint(name, offset, 1, { hex: true, meaning: (code) => tableOf(code, deviceType)?.name });

export const VpdHeader = layout(4, {
  ...peripheralFields,
  pageCode: pageCode('PAGE CODE', 1),
  pageLength: uint('PAGE LENGTH', 2, 2),
});

/** A page and what it says. The members that belong to other pages are empty. */
export interface Vpd {
  pageCode: number;
  supportedPages: number[];
  serial: string | null;
  designators: Designator[];
  decoded: Decoded;
}

const supportedPages: Reader = (bytes, base) => {
  const deviceType = peripheralFields.deviceType.read(bytes, base);
  const codes = Array.from(bytes.subarray(base + VpdHeader.size), (_, index) =>
    pageCode('SUPPORTED PAGE', VpdHeader.size + index, deviceType),
  );
  return annotate(codes, bytes, base);
};

const partType = uint('CONSTITUENT SPECIFIC TYPE', 0, 1, { meaning: { 1: 'VPD page' } });
const partLength = uint('CONSTITUENT SPECIFIC LENGTH', 2, 2);
const part: Reader = (bytes, base, problems) => {
  const start = base + 4;
  // A page of constituents inside another is not followed, so that a device cannot nest them without end.
  const isPage =
    partType.read(bytes, base) === 1 && VpdHeader.fields.pageCode.read(bytes, start) !== CONSTITUENTS;
  return [
    ...annotate([partType, partLength], bytes, base),
    ...(isPage ? readPage : rest('PAGE DATA', 0))(bytes, start, problems),
  ];
};

const partsLength = uint('CONSTITUENT SPECIFIC DESCRIPTOR LIST LENGTH', 34, 2);
const constituent = sequence(
  fields(
    uint('CONSTITUENT TYPE', 0, 2, {
      meaning: { 1: 'virtual tape library', 2: 'virtual tape drive', 3: 'direct access block device' },
    }),
    uint('CONSTITUENT DEVICE TYPE', 2, 1, { hex: true, meaning: deviceKind }),
    text('T10 VENDOR IDENTIFICATION', 4, 8),
    text('PRODUCT IDENTIFICATION', 12, 16),
    text('PRODUCT REVISION LEVEL', 28, 4),
    partsLength,
  ),
  records('Constituent descriptor', 36, headerAnd(partLength), part),
);

const PAGES: Record<number, PageTable> = {
  [VpdPage.supported]: { name: 'Supported VPD Pages', read: supportedPages },
  [VpdPage.serial]: { name: 'Unit Serial Number', read: rest('PRODUCT SERIAL NUMBER', VpdHeader.size, text) },
  [VpdPage.identification]: {
    name: 'Device Identification',
    read: (bytes, base, problems) => identifiers(bytes, base, problems).map(({ annotation }) => annotation),
  },
  [CONSTITUENTS]: {
    name: 'Device Constituents',
    read: records('Constituent', VpdHeader.size, headerAnd(partsLength), constituent),
  },
  ...GENERAL_VPD_PAGES,
};

function identifiers(bytes: Bytes, base: number, problems?: string[]) {
  return readDesignators(bytes, base + VpdHeader.size, problems);
}

function tableOf(code: number, deviceType: number): PageTable | undefined {
  if (code >= FIRST_VENDOR_PAGE) return { name: 'Vendor specific' };
  return PAGES[code] ?? (storesBlocks(deviceType) ? BLOCK_VPD_PAGES[code] : undefined);
}

const readPage: Reader = (bytes, base, problems) => {
  const header = VpdHeader.decode(bytes, base);
  const read = tableOf(header.pageCode, header.deviceType)?.read ?? rest('PAGE DATA', VpdHeader.size);
  const headerFields = { ...VpdHeader.fields, pageCode: pageCode('PAGE CODE', 1, header.deviceType) };
  return [...annotate(Object.values(headerFields), bytes, base), ...read(bytes, base, problems)];
};

/** Whether the page has a field table. The others show as hex. */
export function isKnownVpdPage(code: number, deviceType: number): boolean {
  return tableOf(code, deviceType)?.read !== undefined;
}

export function vpdTitle(code: number, deviceType = DISK): string {
  const name = tableOf(code, deviceType)?.name;
  return `VPD ${hexCode(code)}${name ? `: ${name}` : ''}`;
}

/** The length that a page claims for itself. */
export function vpdLength(data: Bytes): number {
  return VpdHeader.size + VpdHeader.fields.pageLength.read(data);
}

export function decodeVpd(data: Bytes): Vpd {
  const { bytes, problems } = ownLength(data, vpdLength(data));
  const { pageCode, deviceType } = VpdHeader.decode(bytes);
  const body = bytes.subarray(VpdHeader.size);
  return {
    pageCode,
    supportedPages: pageCode === VpdPage.supported ? [...body] : [],
    serial: (pageCode === VpdPage.serial && asciiText(body)) || null,
    designators:
      pageCode === VpdPage.identification ? identifiers(bytes, 0).map(({ designator }) => designator) : [],
    decoded: decoded(vpdTitle(pageCode, deviceType), bytes, readPage(bytes, 0, problems), problems),
  };
}
