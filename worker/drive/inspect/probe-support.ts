import { maintenanceInCdb, ServiceAction } from '../../scsi/cdb.ts';
import {
  decodeFunctions,
  decodeOpcodes,
  FUNCTIONS_TITLE,
  OPCODES_TITLE,
  opcodesLength,
} from '../../scsi/supported.ts';
import type { Bytes } from '../../wire/bytes.ts';
import { quirkText } from '../quirks.ts';
import type { UnitReport } from '../report.ts';
import { keepPage, missPage } from '../unit-report.ts';
import { askExtraPage, TOO_SHORT } from './ask-page.ts';
import type { Prober } from './prober.ts';

/** GOOD status with no data is how one bridge fails, and must not pass for an empty list. */
const faultOf = (data: Bytes) => (data.length < 4 ? TOO_SHORT : null);

const OPCODES = {
  id: 'opcodes',
  title: OPCODES_TITLE,
  cdb: (length: number) => maintenanceInCdb(ServiceAction.reportOpcodes, length),
  firstLength: 512,
  lengthOf: opcodesLength,
  faultOf,
  decode: decodeOpcodes,
};

const FUNCTIONS = {
  id: 'functions',
  title: FUNCTIONS_TITLE,
  cdb: (length: number) => maintenanceInCdb(ServiceAction.reportFunctions, length),
  firstLength: 4,
  faultOf,
  decode: decodeFunctions,
};

/** Asks which commands and task management functions the unit supports. Both go by one operation code. */
export async function probeSupport(prober: Prober, unit: UnitReport): Promise<void> {
  for (const request of [OPCODES, FUNCTIONS]) {
    const hasFailed = unit.missing.some(({ id, cause }) => id === OPCODES.id && cause === 'failed');
    if (prober.context.quirks?.has('noReportOpcodes'))
      missPage(unit, request, 'skipped', quirkText('noReportOpcodes'));
    else if (hasFailed)
      missPage(unit, request, 'skipped', 'The unit failed when asked for its operation codes.');
    else {
      const data = await askExtraPage(prober, unit, request);
      if (data) keepPage(unit, request.id, request.decode(data));
    }
  }
}
