import { describeLun } from '../scsi/lun.ts';
import { STATUS_NAMES } from '../scsi/status.ts';
import { FUNCTION_NAMES, RESPONSE_NAMES, TASK_ATTRIBUTE_NAMES } from '../scsi/task-management.ts';
import { bits, raw, uint } from '../wire/fields.ts';
import { layout } from '../wire/layout.ts';

/** The information units of clause 6.2. */
export const IuId = {
  command: 0x01,
  sense: 0x03,
  response: 0x04,
  taskManagement: 0x05,
  readReady: 0x06,
  writeReady: 0x07,
} as const;

export const IU_NAMES: Record<number, string> = {
  [IuId.command]: 'COMMAND IU',
  [IuId.sense]: 'SENSE IU',
  [IuId.response]: 'RESPONSE IU',
  [IuId.taskManagement]: 'TASK MANAGEMENT IU',
  [IuId.readReady]: 'READ READY IU',
  [IuId.writeReady]: 'WRITE READY IU',
};

const header = { iuId: uint('IU ID', 0, 1, { meaning: IU_NAMES }), tag: uint('TAG', 2, 2) };
const lun = raw('LOGICAL UNIT NUMBER', 8, 8, describeLun);

/** Also the whole of READ READY and WRITE READY. */
export const IuHeader = layout(4, header);

/** ADDITIONAL CDB BYTES follow the CDB field directly. */
export const CommandIu = layout(32, {
  ...header,
  commandPriority: bits('COMMAND PRIORITY', 4, 6, 3),
  taskAttribute: bits('TASK ATTRIBUTE', 4, 2, 0, { meaning: TASK_ATTRIBUTE_NAMES }),
  additionalCdbLength: bits('ADDITIONAL CDB LENGTH', 6, 7, 2, {
    meaning: (dwords) => `a CDB of up to ${16 + 4 * dwords} bytes`,
  }),
  lun,
  cdb: raw('CDB', 16, 16),
});

/** SENSE DATA follows. */
export const SenseIu = layout(16, {
  ...header,
  statusQualifier: uint('STATUS QUALIFIER', 4, 2, { hex: true }),
  status: uint('STATUS', 6, 1, { meaning: STATUS_NAMES }),
  length: uint('LENGTH', 14, 2),
});

export const ResponseIu = layout(8, {
  ...header,
  additionalResponseInformation: uint('ADDITIONAL RESPONSE INFORMATION', 4, 3, { hex: true }),
  responseCode: uint('RESPONSE CODE', 7, 1, { meaning: RESPONSE_NAMES }),
});

export const TaskManagementIu = layout(16, {
  ...header,
  function: uint('TASK MANAGEMENT FUNCTION', 4, 1, { meaning: FUNCTION_NAMES }),
  managedTag: uint('TAG OF TASK TO BE MANAGED', 6, 2),
  lun,
});
