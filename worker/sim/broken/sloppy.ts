import { ResponseCode, TaskAttribute } from '../../scsi/task-management.ts';
import { CommandIu, IuId, SenseIu } from '../../uas/iu.ts';
import { designator } from '../identity.ts';
import type { BrokenProfile, Defect } from '../port.ts';
import { PROFILES } from '../profiles.ts';
import { onCommand, onDeparture, onFunction } from './tamper.ts';

export function treatsAsSimple(attribute: number): Defect {
  const field = CommandIu.fields.taskAttribute;
  return onCommand((_, iu) => field.read(iu) === attribute && field.write(iu, TaskAttribute.simple));
}

export const zeroSenseLength = onDeparture(IuId.sense, ({ iu }) => SenseIu.fields.length.write(iu, 0));

export const pretendsToAbort = onFunction('abort-task-set', () => ResponseCode.complete);

export const SLOPPY: BrokenProfile = {
  ...PROFILES.hdd,
  name: 'Simulated sloppy bridge',
  description:
    'It reads and writes well, and departs from the standard in three ways that a conformance run finds.',
  productId: 0x000e,
  serial: 'SIMUSB000E',
  units: PROFILES.hdd.units.map((unit) => ({
    ...unit,
    serial: 'SIMHDD000E',
    designators: [designator.naa('5025349a1b2c3d0e'), designator.vendorSpecific('SIMHDD000E')],
  })),
  defects: [treatsAsSimple(TaskAttribute.ordered), zeroSenseLength, pretendsToAbort],
};
