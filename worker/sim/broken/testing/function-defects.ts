import { Status } from '../../../scsi/status.ts';
import { FUNCTION_NAMES, ResponseCode } from '../../../scsi/task-management.ts';
import { IuId, SenseIu } from '../../../uas/iu.ts';
import { concat } from '../../../wire/bytes.ts';
import { Conditions, senseData } from '../../conditions.ts';
import { Endpoint } from '../../descriptors.ts';
import { outgoing } from '../../outgoing.ts';
import { pretendsToAbort } from '../sloppy.ts';
import { onCommand, onDeparture, onFunction } from '../tamper.ts';

export const isAbsent = (lun, { units }) => lun[0] !== 0 || lun[1] >= units.length;
const keepsQuietAbout = (condition) => (port) => {
  for (const unit of port.target.units) {
    const reset = unit.reset.bind(unit);
    unit.reset = (attention) => reset(attention === condition ? undefined : attention);
  }
};

export const FUNCTION_DEFECTS = [
  {
    check: 'overlapped-command',
    fault: 'reports the overlap and carries on',
    defect: onCommand(({ tag }, _, { nexus }) => {
      const earlier = nexus.live.get(tag);
      if (!earlier) return false;
      const sense = senseData(Conditions.overlappedCommands, 'fixed');
      const iu = concat(
        SenseIu.encode({ iuId: IuId.sense, tag, status: Status.checkCondition, length: sense.length }),
        sense,
      );
      return !!nexus.pipes.send(Endpoint.status, nexus.streams ? tag : 0, outgoing(iu), () => {});
    }),
  },
  {
    check: 'overlapped-function',
    fault: 'gives the wrong response code',
    defect: onDeparture(
      IuId.response,
      ({ iu }) => iu[7] === ResponseCode.overlappedTag && (iu[7] = ResponseCode.invalidIu),
    ),
  },
  { check: 'bus-reset', fault: 'raises no unit attention', defect: keepsQuietAbout(Conditions.busReset) },
  {
    check: 'bus-reset',
    flow: 'streams',
    fault: 'keeps its commands',
    defect: ({ target }) => {
      const reset = target.reset.bind(target);
      target.reset = (attention) =>
        attention === Conditions.busReset
          ? target.units.forEach(({ server }) => (server.unitAttention = attention))
          : reset(attention);
    },
  },
  {
    check: 'response-iu',
    fault: 'pads it',
    defect: onDeparture(IuId.response, (packet) => (packet.iu = concat(packet.iu, new Uint8Array(8)))),
  },
  {
    check: 'response-iu',
    fault: 'leaves junk in the additional information',
    defect: onDeparture(IuId.response, ({ iu }) => iu[7] === ResponseCode.complete && (iu[6] = 0xee)),
  },
  {
    check: 'abort-task',
    fault: 'does nothing',
    defect: onFunction('abort-task', ({ lun }, target) =>
      isAbsent(lun, target) ? undefined : ResponseCode.complete,
    ),
  },
  {
    check: 'abort-task',
    fault: 'aborts the whole task set',
    defect: onFunction('abort-task', (_, { units }) => void units[0].abort(units[0].tags)),
  },
  { check: 'abort-task-set', fault: 'does nothing', defect: pretendsToAbort },
  {
    check: 'clear-task-set',
    fault: 'clears every unit',
    defect: onFunction('clear-task-set', (_, target) => void target.abortEverything()),
  },
  {
    check: 'logical-unit-reset',
    fault: 'raises no unit attention',
    defect: keepsQuietAbout(Conditions.logicalUnitReset),
  },
  {
    check: 'i-t-nexus-reset',
    fault: 'tells only the first unit',
    defect: onFunction('i-t-nexus-reset', (_, target) => {
      target.abortEverything();
      target.units[0].reset(Conditions.nexusLoss);
      return ResponseCode.complete;
    }),
  },
  { check: 'clear-aca', fault: 'does nothing', defect: onFunction('clear-aca', () => ResponseCode.complete) },
  {
    check: 'query-task',
    fault: 'always says no',
    defect: onFunction('query-task', () => ResponseCode.complete),
  },
  {
    check: 'query-task-set',
    fault: 'always says yes',
    defect: onFunction('query-task-set', () => ResponseCode.succeeded),
  },
  {
    check: 'query-asynchronous-event',
    fault: 'always says no',
    defect: onFunction('query-asynchronous-event', () => ResponseCode.complete),
  },
  {
    check: 'reserved-function',
    fault: 'calls it complete',
    defect: onFunction(null, (request) =>
      request.function in FUNCTION_NAMES ? undefined : ResponseCode.complete,
    ),
  },
  {
    check: 'function-lun',
    fault: 'calls it complete',
    defect: onFunction(null, ({ lun }, target) =>
      isAbsent(lun, target) ? ResponseCode.complete : undefined,
    ),
  },
];
