import { type Bytes, hexCode } from '../wire/bytes.ts';
import { raw, text, uint } from '../wire/fields.ts';
import { annotate, type Annotation, type Decoded, decoded, layout, ownLength } from '../wire/layout.ts';
import { decodeDesignator, DesignationHeader, type Designator } from './designator.ts';
import { peripheralFields } from './inquiry.ts';
import { BlockLimits, Provisioning } from './vpd-block.ts';

export const VpdPage = { supported: 0x00, serial: 0x80, identification: 0x83 } as const;
/** Pages of units that store blocks. */
export const BlockVpdPage = { limits: 0xb0, provisioning: 0xb2 } as const;

const PAGE_NAMES: Record<number, string> = {
  [VpdPage.supported]: 'Supported VPD Pages',
  [VpdPage.serial]: 'Unit Serial Number',
  [VpdPage.identification]: 'Device Identification',
  0x84: 'Software Interface Identification',
  0x85: 'Management Network Addresses',
  0x86: 'Extended INQUIRY Data',
  0x87: 'Mode Page Policy',
  0x88: 'SCSI Ports',
  0x89: 'ATA Information',
  0x8a: 'Power Condition',
  0x8b: 'Device Constituents',
  0x8d: 'Power Consumption',
  0x8f: 'Third-party Copy',
  0x92: 'SCSI Feature Sets',
  0xb0: 'Block Limits',
  0xb1: 'Block Device Characteristics',
  0xb2: 'Logical Block Provisioning',
  0xb3: 'Referrals',
  0xb4: 'Supported Block Lengths and Protection Types',
  0xb5: 'Block Device Characteristics Extension',
  0xb6: 'Zoned Block Device Characteristics',
  0xb7: 'Block Limits Extension',
};

const pageName = (code: number) => PAGE_NAMES[code] ?? (code >= 0xc0 ? 'Vendor specific' : undefined);
const pageCode = (name: string, offset: number) => uint(name, offset, 1, { hex: true, meaning: pageName });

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

type Body = Partial<Pick<Vpd, 'supportedPages' | 'serial' | 'designators'>> & {
  fields: Annotation[];
  problem?: string;
};

function supportedPages(bytes: Bytes): Body {
  const codes = [...bytes.subarray(VpdHeader.size)];
  const fields = codes.map((_, index) => pageCode('SUPPORTED PAGE', VpdHeader.size + index));
  return { supportedPages: codes, fields: annotate(fields, bytes) };
}

function serialNumber(bytes: Bytes): Body {
  const field = text('PRODUCT SERIAL NUMBER', VpdHeader.size, bytes.length - VpdHeader.size);
  return { serial: field.read(bytes) || null, fields: annotate([field], bytes) };
}

function identification(bytes: Bytes): Body {
  const designators: Designator[] = [];
  const fields: Annotation[] = [];
  for (let offset = VpdHeader.size; offset < bytes.length;) {
    const end = offset + DesignationHeader.size + DesignationHeader.fields.length.read(bytes, offset);
    if (end > bytes.length) {
      return {
        designators,
        fields,
        problem: `The designator at byte ${offset} runs past the end of the page.`,
      };
    }
    const { designator, annotation } = decodeDesignator(bytes.subarray(0, end), offset);
    designators.push(designator);
    fields.push(annotation);
    offset = end;
  }
  return { designators, fields };
}

function undecoded(bytes: Bytes): Body {
  return { fields: annotate([raw('PAGE DATA', VpdHeader.size, bytes.length - VpdHeader.size)], bytes) };
}

const BODIES: Record<number, (bytes: Bytes) => Body> = {
  [VpdPage.supported]: supportedPages,
  [VpdPage.serial]: serialNumber,
  [VpdPage.identification]: identification,
  [BlockVpdPage.limits]: (bytes) => ({ fields: BlockLimits.annotate(bytes) }),
  [BlockVpdPage.provisioning]: (bytes) => ({ fields: Provisioning.annotate(bytes) }),
};

export function vpdTitle(code: number): string {
  const name = pageName(code);
  return `VPD ${hexCode(code)}${name ? `: ${name}` : ''}`;
}

/** The length that a page claims for itself. */
export function vpdLength(data: Bytes): number {
  return VpdHeader.size + VpdHeader.fields.pageLength.read(data);
}

export function decodeVpd(data: Bytes): Vpd {
  const { bytes, problems } = ownLength(data, vpdLength(data));
  const { pageCode } = VpdHeader.decode(bytes);
  const { fields, problem, ...content } = (BODIES[pageCode] ?? undecoded)(bytes);
  if (problem) problems.push(problem);
  return {
    pageCode,
    supportedPages: [],
    serial: null,
    designators: [],
    ...content,
    decoded: decoded(vpdTitle(pageCode), bytes, [...VpdHeader.annotate(bytes), ...fields], problems),
  };
}
