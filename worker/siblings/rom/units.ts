import { type Bytes, hexCode, toHex } from '../../wire/bytes.ts';
import { QUADLET } from '../frame.ts';
import type { QueuingModel } from '../sbp2/limits.ts';
import {
  BusInformation,
  Characteristics,
  entryFormat,
  Eui64,
  Key,
  leafText,
  LogicalUnitNumber,
  loginTimeoutMs,
  NCITS,
  NodeCapabilities,
  registerAddress,
  SBP2_VERSION,
} from './entries.ts';
import type { ReadRom } from './read.ts';
import { Entry, type RomEntry } from './tree.ts';

/** What the Logical_Unit_Characteristics entry says. */
interface UnitCharacteristics {
  queuingModel: QueuingModel;
  taskAttribute: 'SIMPLE' | 'ORDERED';
  isochronous: boolean;
  loginTimeoutMs: number;
  orbBytes: number;
}

export interface RomLogicalUnit {
  lun: number;
  deviceType: number;
  characteristics: UnitCharacteristics | null;
}

/** One SBP-2 unit directory. */
export interface RomTarget {
  /** The target identifier: the unit's own unique ID, or else the node's. */
  eui64: string | null;
  model: string | null;
  managementAgent: string | null;
  logicalUnits: RomLogicalUnit[];
}

/** The first immediate entry with this key. */
function valueOf(entries: RomEntry[], key: number): number | undefined {
  for (const entry of entries) if (entry.key === key && 'value' in entry) return entry.value;
  return undefined;
}

/** The text leaf that follows an entry describes it. */
export function textAfter(entries: RomEntry[], key: number): string | null {
  const index = entries.findIndex((entry) => entry.key === key);
  const next = index < 0 ? undefined : entries[index + 1];
  return next?.key === Key.text && 'leaf' in next ? leafText(next.leaf) : null;
}

export function isSbp2Unit(entries: RomEntry[]): boolean {
  return valueOf(entries, Key.unitSpecId) === NCITS && valueOf(entries, Key.unitVersion) === SBP2_VERSION;
}

export function nodeEui64({ busInformation }: ReadRom): string | null {
  const { offset, length } = BusInformation.fields.eui64;
  return busInformation.length < offset + length
    ? null
    : toHex(busInformation.subarray(offset, offset + length));
}

function uniqueId(entries: RomEntry[]): Bytes | undefined {
  const entry = entries.find(({ key }) => key === Key.uniqueId);
  return entry && 'leaf' in entry && entry.leaf.length === Eui64.size ? entry.leaf : undefined;
}

function characteristicsOf(value: number | undefined, ordered: boolean): UnitCharacteristics | null {
  if (value === undefined) return null;
  const fields = Characteristics.decode(Entry.encode({ value }));
  return {
    queuingModel: fields.fullQueuing ? 'full' : 'basic',
    taskAttribute: fields.ordered || ordered ? 'ORDERED' : 'SIMPLE',
    isochronous: fields.isochronous,
    loginTimeoutMs: loginTimeoutMs(fields.loginTimeout),
    orbBytes: QUADLET * fields.orbSize,
  };
}

/** A logical unit directory inherits what it does not say from the unit directory. */
function logicalUnitsOf(entries: RomEntry[], unit: RomEntry[]): RomLogicalUnit[] {
  const characteristics = valueOf(entries, Key.characteristics) ?? valueOf(unit, Key.characteristics);
  return entries.flatMap((entry) => {
    if (entry.key !== Key.logicalUnitNumber || !('value' in entry)) return [];
    const { lun, deviceType, ordered } = LogicalUnitNumber.decode(Entry.encode(entry));
    return [{ lun, deviceType, characteristics: characteristicsOf(characteristics, ordered) }];
  });
}

function directoriesOf(unit: RomEntry[]): RomEntry[][] {
  const dependents = unit.flatMap((entry) =>
    entry.key === Key.logicalUnitDirectory && 'entries' in entry ? [entry.entries] : [],
  );
  return [unit, ...new Set(dependents)];
}

function targetOf(unit: RomEntry[], rom: ReadRom): RomTarget {
  const agent = valueOf(unit, Key.managementAgent);
  const ownId = uniqueId(unit);
  return {
    eui64: ownId ? toHex(ownId) : nodeEui64(rom),
    model: textAfter(unit, Key.model) ?? textAfter(rom.root, Key.model),
    managementAgent: agent === undefined ? null : registerAddress(agent),
    logicalUnits: directoriesOf(unit).flatMap((entries) => logicalUnitsOf(entries, unit)),
  };
}

const REQUIRED_KEYS = [Key.commandSetSpecId, Key.commandSet, Key.managementAgent, Key.characteristics];

/** Where a unit directory departs from clause 6 of SCSI over SBP-2. */
function departures(unit: RomEntry[], { logicalUnits }: RomTarget, rom: ReadRom): string[] {
  const entries = directoriesOf(unit).flat();
  const found = REQUIRED_KEYS.filter((key) => valueOf(entries, key) === undefined).map(
    (key) => `has no ${entryFormat(key, true).name} entry`,
  );
  const specId = valueOf(entries, Key.commandSetSpecId) ?? NCITS;
  if (specId !== NCITS)
    found.push(`is no SCSI target: its Command_Set_Spec_ID is ${hexCode(specId, 6)}, not 00609Eh`);
  if (!logicalUnits.some(({ lun }) => lun === 0)) found.push('has no logical unit zero');
  const { irmc, cmc, isc } = BusInformation.decode(rom.busInformation);
  if (logicalUnits.some((each) => each.characteristics?.isochronous) && !(irmc && cmc && isc)) {
    found.push('is isochronous, but irmc, cmc and isc are not all set in the bus information block');
  }
  const capabilities = NodeCapabilities.decode(
    Entry.encode({ value: valueOf(rom.root, Key.nodeCapabilities) ?? 0 }),
  );
  if (!Object.values(capabilities).every(Boolean)) {
    found.push('is on a node whose Node_Capabilities lack one of spt, 64, fix, lst and drq');
  }
  return found;
}

export function readTargets(rom: ReadRom): { targets: RomTarget[]; problems: string[] } {
  const targets = [];
  const problems = [];
  for (const { content, start, crc } of rom.blocks) {
    if (content.key !== Key.unitDirectory || !('entries' in content) || !isSbp2Unit(content.entries))
      continue;
    const target = targetOf(content.entries, rom);
    targets.push(target);
    // What a cut directory lacks says nothing about the drive.
    if (crc === 'not checked') continue;
    problems.push(
      ...departures(content.entries, target, rom).map((text) => `The unit at byte ${start} ${text}.`),
    );
  }
  return { targets, problems };
}
