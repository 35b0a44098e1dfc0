import { deviceKind } from '../../scsi/inquiry.ts';
import { asciiText, type Bytes, hexCode } from '../../wire/bytes.ts';
import { big, bits, type Field, flag, text, uint } from '../../wire/fields.ts';
import { layout } from '../../wire/layout.ts';
import { busAddress, QUADLET } from '../frame.ts';
import { keyType } from './tree.ts';

export const Key = {
  vendor: 0x03,
  nodeCapabilities: 0x0c,
  unitSpecId: 0x12,
  unitVersion: 0x13,
  logicalUnitNumber: 0x14,
  model: 0x17,
  commandSetSpecId: 0x38,
  commandSet: 0x39,
  characteristics: 0x3a,
  managementAgent: 0x54,
  text: 0x81,
  uniqueId: 0x8d,
  unitDirectory: 0xd1,
  logicalUnitDirectory: 0xd4,
} as const;

export const NCITS = 0x00609e;
export const SBP2_VERSION = 0x010483;
const SCSI_COMMAND_SET = 0x0104d8;
const REGISTER_SPACE = 0xffff_f000_0000;

export const registerAddress = (csrOffset: number): string =>
  busAddress(REGISTER_SPACE + QUADLET * csrOffset);

/** Offsets count from the bus name. */
export const BusInformation = layout(4 * QUADLET, {
  busName: text('bus_name', 0, 4),
  irmc: flag('irmc', 4, 7, 'can be isochronous resource manager'),
  cmc: flag('cmc', 4, 6, 'can be cycle master'),
  isc: flag('isc', 4, 5, 'isochronous capable'),
  bmc: flag('bmc', 4, 4, 'can be bus manager'),
  clockAccuracy: uint('cyc_clk_acc', 5, 1, { hex: true }),
  maxRecord: bits('max_rec', 6, 7, 4, {
    meaning: (power) => (power ? `block writes of up to ${2 ** (power + 1)} bytes` : 'not specified'),
  }),
  eui64: big('EUI-64', 8, 8, { hex: true }),
});

/** Offsets count from the start of the EUI-64. */
export const Eui64 = layout(8, {
  vendor: uint('node_vendor_ID', 0, 3, { hex: true }),
  chipHigh: uint('chip_ID_hi', 3, 1, { hex: true }),
  chipLow: uint('chip_ID_lo', 4, 4, { hex: true }),
});

export const loginTimeoutMs = (units: number): number => 500 * units;

/** In this and the following, offsets count from the entry's key. */
export const Characteristics = layout(QUADLET, {
  fullQueuing: flag('q', 1, 7, "the command set's task management model"),
  ordered: flag('ordered', 1, 6, 'every task is ORDERED'),
  isochronous: flag('isochronous', 1, 5),
  loginTimeout: uint('login_timeout', 2, 1, { meaning: (units) => `${loginTimeoutMs(units) / 1000} s` }),
  orbSize: uint('ORB_size', 3, 1, { meaning: (quadlets) => `${QUADLET * quadlets} bytes` }),
});

const UNKNOWN_DEVICE = 0x1f;
export const deviceTypeName = (type: number): string =>
  ({ 0: 'direct access', [UNKNOWN_DEVICE]: 'unknown device type' })[type] ?? deviceKind(type);

export const LogicalUnitNumber = layout(QUADLET, {
  ordered: flag('ordered', 1, 6, 'every task is ORDERED; published SBP-2 has the bit here'),
  deviceType: bits('device_type', 1, 4, 0, { hex: true, meaning: deviceTypeName }),
  lun: uint('lun', 2, 2),
});

export const NodeCapabilities = layout(QUADLET, {
  spt: flag('spt', 2, 7, 'has a SPLIT_TIMEOUT register'),
  wide: flag('64', 2, 1, '64-bit addressing'),
  fix: flag('fix', 2, 0, 'fixed addressing'),
  lst: flag('lst', 3, 7, 'has the lost bit'),
  drq: flag('drq', 3, 6, 'has the dreq bit'),
});

interface EntryFormat {
  name: string;
  meaning?: (value: number) => string | undefined;
  fields?: Record<string, Field<unknown>>;
}

const only = (known: number, meaning: string) => (value: number) => (value === known ? meaning : undefined);

const FORMATS: Record<number, EntryFormat> = {
  [Key.vendor]: { name: 'Module_Vendor_ID' },
  0x04: { name: 'Module_Hw_Version' },
  [Key.nodeCapabilities]: { name: 'Node_Capabilities', fields: NodeCapabilities.fields },
  [Key.unitSpecId]: { name: 'Unit_Spec_ID', meaning: only(NCITS, 'NCITS') },
  [Key.unitVersion]: { name: 'Unit_SW_Version', meaning: only(SBP2_VERSION, 'SBP-2') },
  [Key.logicalUnitNumber]: { name: 'Logical_Unit_Number', fields: LogicalUnitNumber.fields },
  [Key.model]: { name: 'Model_ID' },
  [Key.commandSetSpecId]: { name: 'Command_Set_Spec_ID', meaning: only(NCITS, 'NCITS') },
  [Key.commandSet]: { name: 'Command_Set', meaning: only(SCSI_COMMAND_SET, 'SCSI') },
  [Key.characteristics]: { name: 'Logical_Unit_Characteristics', fields: Characteristics.fields },
  0x3b: { name: 'Command_Set_Revision' },
  0x3c: { name: 'Firmware_Revision' },
  0x3d: { name: 'Reconnect_Timeout' },
  [Key.managementAgent]: { name: 'Management_Agent', meaning: (offset) => `at ${registerAddress(offset)}` },
  [Key.text]: { name: 'Textual_Descriptor' },
  [Key.uniqueId]: { name: 'Unique_ID' },
  0xc1: { name: 'Descriptor_Directory' },
  [Key.unitDirectory]: { name: 'Unit_Directory' },
  [Key.logicalUnitDirectory]: { name: 'Logical_Unit_Directory' },
};

const TYPE_NAMES = ['Immediate', 'CSR offset', 'Leaf', 'Directory'];

/** These keys mean what the unit's own specification says. */
const isUnitDefined = (key: number) => (key & 0x3f) >= 0x38 || (key & 0x3f) === 0x14;

export function entryFormat(key: number, inSbp2Unit: boolean): EntryFormat {
  const known = inSbp2Unit || !isUnitDefined(key) ? FORMATS[key] : undefined;
  return known ?? { name: `${TYPE_NAMES[keyType(key)]} entry ${hexCode(key)}` };
}

/** Two quadlets of zeros announce plain ASCII. */
export const TEXT_OFFSET = 2 * QUADLET;

export function leafText(leaf: Bytes): string | null {
  const isText = leaf.length > TEXT_OFFSET && !leaf.subarray(0, QUADLET + 2).some(Boolean);
  return isText ? asciiText(leaf.subarray(TEXT_OFFSET)) : null;
}
