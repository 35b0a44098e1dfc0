import { ReportOpcodesCdb, ServiceAction } from '../../scsi/cdb.ts';
import { type Bytes, concat, fromHex } from '../../wire/bytes.ts';
import { type Condition, Conditions } from '../conditions.ts';
import type { UnitProfile } from '../profile.ts';
import { bigEndian, page } from './build.ts';

/** The CDB usage data of each command: its operation code, any service action, and the bits that it heeds. */
const COMMANDS: [usage: string, serviceAction?: number][] = [
  ['00 00000000 04'],
  ['03 010000ff 04'],
  ['12 01ffffff 04'],
  ['1a 08ffffff 04'],
  ['25 0000000000000000 04'],
  ['28 00ffffffff00ffff 04'],
  ['2a 00ffffffff00ffff 04'],
  ['35 0000000000000000 04'],
  ['53 04ffffffff00ffff 04'],
  ['5a 08ffff000000ffff 04'],
  [`7f 04 0000000000 18 0009 0000 ${'ff'.repeat(8)} ${'00'.repeat(8)} ffffffff`, 0x09],
  [`7f 04 0000000000 18 000b 0000 ${'ff'.repeat(8)} ${'00'.repeat(8)} ffffffff`, 0x0b],
  [`88 00 ${'ff'.repeat(12)} 00 04`],
  [`8a 00 ${'ff'.repeat(12)} 00 04`],
  [`9e 10 ${'00'.repeat(8)} ffffffff 00 04`, 0x10],
  ['a0 0000000000 ffffffff 00 04'],
  ['a3 0c 07ffffff ffffffff 00 04', 0x0c],
  ['a3 0d 00000000 ffffffff 00 04', 0x0d],
];
const LOG_SENSE = '4d 003fff000000ffff 04';

/** All nine task management functions. */
const FUNCTIONS = 'fc 07 00 00';
const Options = { all: 0, byOpcode: 1, byServiceAction: 2, either: 3 };
const Support = { no: 1, yes: 3 };

/** The answer to MAINTENANCE IN. Pass-through commands are not listed, as on most real bridges. */
export function reportSupport({ logs }: UnitProfile, cdb: Bytes): Bytes | Condition {
  const { serviceAction, withTimeouts, options, requestedOpcode, requestedServiceAction } =
    ReportOpcodesCdb.decode(cdb);
  // The bit that asks for time-outs is in the same place in both commands.
  if (withTimeouts) return Conditions.invalidFieldInCdb;
  if (serviceAction === ServiceAction.reportFunctions) return fromHex(FUNCTIONS);
  if (serviceAction !== ServiceAction.reportOpcodes || options > Options.either)
    return Conditions.invalidFieldInCdb;

  const listed: typeof COMMANDS = logs ? [...COMMANDS, [LOG_SENSE]] : COMMANDS;
  const commands = listed.map(([usage, action]) => ({ usage: fromHex(usage), action }));
  if (options === Options.all) {
    const descriptors = commands.map(({ usage, action }) =>
      page(8, {
        0: usage.subarray(0, 1),
        3: [action ?? 0, 0, Number(action !== undefined), 0, usage.length],
      }),
    );
    return concat(bigEndian(8 * descriptors.length, 4), ...descriptors);
  }
  const sharing = commands.filter(({ usage }) => usage[0] === requestedOpcode);
  const wrongOptions = sharing[0]?.action === undefined ? Options.byServiceAction : Options.byOpcode;
  if (sharing.length > 0 && options === wrongOptions) return Conditions.invalidFieldInCdb;
  const usage = sharing.find(
    ({ action }) => action === undefined || action === requestedServiceAction,
  )?.usage;
  return usage
    ? concat(Uint8Array.of(0, Support.yes, 0, usage.length), usage)
    : Uint8Array.of(0, Support.no, 0, 0);
}
