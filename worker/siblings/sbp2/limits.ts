import { Status, STATUS_NAMES } from '../../scsi/status.ts';
import { type Bytes, hexCode } from '../../wire/bytes.ts';
import { bits, flag } from '../../wire/fields.ts';
import { layout } from '../../wire/layout.ts';

const CDB_LENGTHS = [6, 10, 12];

const ControlByte = layout(1, {
  vendor: bits('vendor-dependent', 0, 7, 6),
  naca: flag('naca', 0, 2),
  flag: flag('flag', 0, 1),
  link: flag('link', 0, 0),
});

/** Why SBP-2 cannot carry a CDB; empty when it can. */
export function cdbObjections(cdb: Bytes): string[] {
  if (!CDB_LENGTHS.includes(cdb.length)) {
    return [`SCSI over SBP-2 carries CDBs of 6, 10 and 12 bytes; this one has ${cdb.length}.`];
  }
  const control = ControlByte.decode(cdb, cdb.length - 1);
  return [
    control.naca &&
      'The naca bit of the control byte must be zero: targets use SCSI-2 contingent allegiance.',
    control.flag && 'The flag bit of the control byte must be zero: there are no linked commands.',
    control.link && 'The link bit of the control byte must be zero: there are no linked commands.',
  ].filter((objection) => objection !== false);
}

const COMMAND_TERMINATED = 0x22;
const ALLOWED_STATUSES: number[] = [
  Status.good,
  Status.checkCondition,
  Status.conditionMet,
  Status.busy,
  Status.reservationConflict,
  COMMAND_TERMINATED,
];
const UNSUPPORTED_STATUSES: number[] = [0x10, 0x14, Status.taskSetFull, Status.acaActive];

/** With the statuses that SAM has dropped since. */
export const SBP2_STATUS_NAMES: Record<number, string> = {
  ...STATUS_NAMES,
  0x10: 'INTERMEDIATE',
  0x14: 'INTERMEDIATE-CONDITION MET',
  [COMMAND_TERMINATED]: 'COMMAND TERMINATED',
};

/** Why an SBP-2 target may not return a status; null when it may. */
export function statusObjection(status: number): string | null {
  if (ALLOWED_STATUSES.includes(status)) return null;
  return UNSUPPORTED_STATUSES.includes(status)
    ? `Status ${hexCode(status)}, ${SBP2_STATUS_NAMES[status]}, is not supported by SBP-2 devices.`
    : `Status ${hexCode(status)} is reserved in SBP-2.`;
}

/** Whether the status halts the fetch agent and aborts the task set. */
export function startsContingentAllegiance(status: number): boolean {
  return status === Status.checkCondition || status === COMMAND_TERMINATED;
}

export type QueuingModel = 'basic' | 'full';
export type Support = 'required' | 'optional' | 'not supported';

/** Task management by queuing model. Functions that are not here came after SBP-2. */
export const SBP2_FUNCTIONS: Record<string, Record<QueuingModel, Support> & { remark?: string }> = {
  'ABORT TASK': { basic: 'required', full: 'required' },
  'ABORT TASK SET': {
    basic: 'required',
    full: 'required',
    remark: 'A write to the AGENT_RESET register does the same.',
  },
  'CLEAR ACA': {
    basic: 'not supported',
    full: 'not supported',
    remark: 'Targets use SCSI-2 contingent allegiance, which the status block clears.',
  },
  'CLEAR TASK SET': { basic: 'optional', full: 'required' },
  'TARGET RESET': {
    basic: 'required',
    full: 'required',
    remark: 'A write to the RESET_START register does the same.',
  },
  'LOGICAL UNIT RESET': { basic: 'optional', full: 'optional' },
  'TERMINATE TASK': { basic: 'not supported', full: 'optional' },
};

export function functionsOf(model: QueuingModel, support: Support): string[] {
  return Object.keys(SBP2_FUNCTIONS).filter((name) => SBP2_FUNCTIONS[name]?.[model] === support);
}
