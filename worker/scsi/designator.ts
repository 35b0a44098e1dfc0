import { asciiText, type Bytes, hexCode, printable, toHex } from '../wire/bytes.ts';
import { bits, type Field, flag, raw, text, uint } from '../wire/fields.ts';
import { annotate, type Annotation, group, layout } from '../wire/layout.ts';

export const DesignatorType = {
  vendorSpecific: 0x0,
  t10VendorId: 0x1,
  eui64: 0x2,
  naa: 0x3,
  relativeTargetPort: 0x4,
  targetPortGroup: 0x5,
  logicalUnitGroup: 0x6,
  md5: 0x7,
  scsiName: 0x8,
  protocolSpecificPort: 0x9,
  uuid: 0xa,
} as const;

const ASSOCIATIONS = ['logical unit', 'target port', 'target device', 'reserved'] as const;

/** One identifier from the Device Identification VPD page. Plain JSON. */
export interface Designator {
  type: number;
  /** For an NAA designator it includes the format: `NAA 5 (IEEE Registered)`. */
  typeName: string;
  /** What it identifies. */
  association: (typeof ASSOCIATIONS)[number];
  codeSet: string;
  /** The transport of the port or device, where it names one. */
  protocol: string | null;
  /** Text, or lower-case hex without a prefix. */
  value: string;
  parts: { name: string; value: string }[];
  /** Why it does not fit its type; null when it does. */
  problem: string | null;
}

const CodeSet = { binary: 1, ascii: 2, utf8: 3 } as const;
const CODE_SETS: Record<number, string> = {
  [CodeSet.binary]: 'binary',
  [CodeSet.ascii]: 'ASCII',
  [CodeSet.utf8]: 'UTF-8',
};

const Protocol = { uas: 0x9, sop: 0xa } as const;
const PROTOCOLS = [
  'Fibre Channel',
  'parallel SCSI',
  'SSA',
  'IEEE 1394',
  'SRP',
  'iSCSI',
  'SAS',
  'ADT',
  'ATA',
  'UAS',
  'SCSI over PCIe',
  'PCIe',
];

const TYPE_NAMES = [
  'Vendor specific',
  'T10 vendor ID',
  'EUI-64',
  'NAA',
  'Relative target port',
  'Target port group',
  'Logical unit group',
  'MD5 logical unit identifier',
  'SCSI name string',
  'Protocol-specific port identifier',
  'UUID',
];

/** The designator follows. */
export const DesignationHeader = layout(4, {
  protocol: bits('PROTOCOL IDENTIFIER', 0, 7, 4, { hex: true }),
  codeSet: bits('CODE SET', 0, 3, 0, { meaning: CODE_SETS }),
  protocolValid: flag('PIV', 1, 7, 'PROTOCOL IDENTIFIER is valid'),
  association: bits('ASSOCIATION', 1, 5, 4, { meaning: ASSOCIATIONS }),
  type: bits('DESIGNATOR TYPE', 1, 3, 0, { meaning: TYPE_NAMES }),
  length: uint('DESIGNATOR LENGTH', 3),
});

/** How a designator of one type and format is made up. */
interface Shape {
  name?: string;
  /** The lengths that are allowed; any if left out. */
  lengths?: number[];
  fields: Field<unknown>[];
}

const hex = { hex: true };
const naa = bits('NAA', 0, 7, 4, hex);
const companyId = (offset: number) => uint('IEEE COMPANY ID', offset, 3, hex);
const registered = [
  naa,
  bits('IEEE COMPANY ID', 0, 27, 4, hex),
  bits('VENDOR SPECIFIC IDENTIFIER', 3, 35, 0, hex),
];

/** A field that is too wide for a number, shown as one code. `skip` drops leading hex digits. */
function wide(name: string, offset: number, length: number, skip = 0): Field<Bytes> {
  return { ...raw(name, offset, length), show: (value) => `${toHex(value).slice(skip).toUpperCase()}h` };
}

const NAA_FORMATS: Record<number, Shape> = {
  2: {
    name: 'NAA 2 (IEEE Extended)',
    lengths: [8],
    fields: [
      naa,
      bits('VENDOR SPECIFIC IDENTIFIER A', 0, 11, 0, hex),
      companyId(2),
      uint('VENDOR SPECIFIC IDENTIFIER B', 5, 3, hex),
    ],
  },
  3: {
    name: 'NAA 3 (Locally Assigned)',
    lengths: [8],
    fields: [naa, { ...wide('LOCALLY ADMINISTERED VALUE', 0, 8, 1), bits: [59, 0] }],
  },
  5: { name: 'NAA 5 (IEEE Registered)', lengths: [8], fields: registered },
  6: {
    name: 'NAA 6 (IEEE Registered Extended)',
    lengths: [16],
    fields: [...registered, wide('VENDOR SPECIFIC IDENTIFIER EXTENSION', 8, 8)],
  },
};

function eui64Fields(length: number): Field<unknown>[] {
  const eui = (offset: number) => [
    companyId(offset),
    uint('VENDOR SPECIFIC EXTENSION IDENTIFIER', offset + 3, 5, hex),
  ];
  if (length === 16) return [wide('IDENTIFIER EXTENSION', 0, 8), ...eui(8)];
  return length === 12 ? [...eui(0), uint('DIRECTORY ID', 8, 4, hex)] : eui(0);
}

const PORT_SHAPES: Record<number, Shape> = {
  [Protocol.uas]: {
    name: 'USB target port',
    lengths: [4],
    fields: [bits('DEVICE ADDRESS', 0, 6, 0), uint('INTERFACE NUMBER', 2)],
  },
  [Protocol.sop]: { lengths: [8], fields: [uint('PCI EXPRESS ROUTING ID', 0, 2, hex)] },
};

const uuid: Field<Bytes> = {
  ...raw('UUID', 2, 16),
  show: (value) => toHex(value).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
};

const numbered = (name: string): Shape => ({ lengths: [4], fields: [uint(name, 2, 2)] });

/** null for an NAA format that is reserved. */
function shapeOf(type: number, protocol: number | null, body: Bytes): Shape | null {
  switch (type) {
    case DesignatorType.t10VendorId:
      return {
        fields: [
          text('T10 VENDOR IDENTIFICATION', 0, 8),
          text('VENDOR SPECIFIC IDENTIFIER', 8, body.length - 8),
        ],
      };
    case DesignatorType.eui64:
      return { lengths: [8, 12, 16], fields: eui64Fields(body.length) };
    case DesignatorType.naa:
      return NAA_FORMATS[naa.read(body)] ?? null;
    case DesignatorType.relativeTargetPort:
      return numbered('RELATIVE TARGET PORT IDENTIFIER');
    case DesignatorType.targetPortGroup:
      return numbered('TARGET PORT GROUP');
    case DesignatorType.logicalUnitGroup:
      return numbered('LOGICAL UNIT GROUP');
    case DesignatorType.md5:
      return { lengths: [16], fields: [] };
    case DesignatorType.protocolSpecificPort:
      return (protocol !== null && PORT_SHAPES[protocol]) || { fields: [] };
    case DesignatorType.uuid:
      return {
        lengths: [18],
        fields: [bits('UUID TYPE', 0, 7, 4, { meaning: { 1: 'locally assigned' } }), uuid],
      };
    default:
      return { fields: [] };
  }
}

function misfit(shape: Shape | null, body: Bytes): string | null {
  if (body.length === 0) return 'It is empty.';
  if (!shape) return `NAA format ${hexCode(naa.read(body), 1)} is reserved.`;
  if (!shape.lengths || shape.lengths.includes(body.length)) return null;
  return `It is ${body.length} bytes long, not ${shape.lengths.join(' or ')}.`;
}

function valueText(codeSet: number, body: Bytes): string {
  if (codeSet === CodeSet.ascii) return asciiText(body);
  return codeSet === CodeSet.utf8 ? printable(new TextDecoder().decode(body)) : toHex(body);
}

/** Decodes the designation descriptor that runs from `offset` to the end of `bytes`. */
export function decodeDesignator(
  bytes: Bytes,
  offset: number,
): { designator: Designator; annotation: Annotation } {
  const header = DesignationHeader.decode(bytes, offset);
  const { type, codeSet } = header;
  const start = offset + DesignationHeader.size;
  const body = bytes.subarray(start);
  const association = ASSOCIATIONS[header.association] ?? 'reserved';
  const protocol = header.protocolValid && association.startsWith('target') ? header.protocol : null;
  const shape = shapeOf(type, protocol, body);
  const problem = misfit(shape, body);
  const parts = shape && !problem ? annotate(shape.fields, bytes, start) : [];
  const typeName = shape?.name ?? TYPE_NAMES[type] ?? `Reserved type ${hexCode(type, 1)}`;
  // Types of a set length are binary by definition, whatever code set a bridge claims for them.
  const value = valueText(!shape || shape.lengths ? CodeSet.binary : codeSet, body);
  const whole = { name: 'DESIGNATOR', offset: start, length: body.length, value };
  const children = [...DesignationHeader.annotate(bytes, offset), ...(parts.length > 0 ? parts : [whole])];
  return {
    designator: {
      type,
      typeName,
      association,
      codeSet: CODE_SETS[codeSet] ?? 'reserved',
      protocol: protocol === null ? null : (PROTOCOLS[protocol] ?? hexCode(protocol, 1)),
      value,
      parts: parts.map(({ name, value }) => ({ name, value })),
      problem,
    },
    annotation: group(`${typeName} of the ${association}`, offset, bytes.length - offset, children, value),
  };
}

/** The well-formed NAA designators that name the logical unit itself. */
export function logicalUnitNaa(designators: readonly Designator[]): string[] {
  const own = designators.filter(
    ({ type, association, problem }) =>
      type === DesignatorType.naa && association === 'logical unit' && !problem,
  );
  return [...new Set(own.map(({ value }) => value))];
}
