import { hexCode } from '../wire/bytes.ts';

export const Status = {
  good: 0x00,
  checkCondition: 0x02,
  conditionMet: 0x04,
  busy: 0x08,
  reservationConflict: 0x18,
  taskSetFull: 0x28,
  acaActive: 0x30,
  taskAborted: 0x40,
} as const;

export const STATUS_NAMES: Record<number, string> = {
  [Status.good]: 'GOOD',
  [Status.checkCondition]: 'CHECK CONDITION',
  [Status.conditionMet]: 'CONDITION MET',
  [Status.busy]: 'BUSY',
  [Status.reservationConflict]: 'RESERVATION CONFLICT',
  [Status.taskSetFull]: 'TASK SET FULL',
  [Status.acaActive]: 'ACA ACTIVE',
  [Status.taskAborted]: 'TASK ABORTED',
};

export function statusName(status: number): string {
  return STATUS_NAMES[status] ?? `reserved status ${hexCode(status)}`;
}

/** The wait that the status qualifier of BUSY or TASK SET FULL asks for; 0 when it names none. */
export function retryDelayMs(statusQualifier: number): number {
  const tenthsOfSeconds = statusQualifier & 0x3fff;
  return tenthsOfSeconds <= 0x3fef ? 100 * tenthsOfSeconds : 0;
}
