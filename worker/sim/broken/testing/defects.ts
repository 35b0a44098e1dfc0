import { inquiryCdb, Opcode, ReadWrite10 } from '../../../scsi/cdb.ts';
import { Status } from '../../../scsi/status.ts';
import { ResponseCode, TaskAttribute } from '../../../scsi/task-management.ts';
import { CommandIu, IuHeader, IuId } from '../../../uas/iu.ts';
import { concat } from '../../../wire/bytes.ts';
import { Conditions, senseData } from '../../conditions.ts';
import { Endpoint } from '../../descriptors.ts';
import { Exchange } from '../../exchange.ts';
import { outgoing } from '../../outgoing.ts';
import { treatsAsSimple, zeroSenseLength } from '../sloppy.ts';
import { onArrival, onCommand, onDeparture } from '../tamper.ts';
import { DESCRIPTOR_DEFECTS } from './descriptor-defects.ts';
import { FUNCTION_DEFECTS, isAbsent } from './function-defects.ts';

const CDB = CommandIu.fields.cdb.offset;

/** Halts the endpoint of a transfer that `when` picks, until the host clears it. */
const stalls = (when) => (port) => {
  const halted = new Set();
  const submit = port.submit.bind(port);
  port.submit = (transfer) => {
    if (when(transfer, port.target)) halted.add(transfer.endpoint);
    if (!halted.has(transfer.endpoint)) return submit(transfer);
    port.target.nexus.timeline.after(0, () => transfer.onDone('stall', 0));
  };
  port.clearHalt = async (endpoint) => void halted.delete(endpoint);
};

const answer = ({ nexus }, tag, status, condition) => {
  new Exchange(nexus, tag).sendSense(status, condition && senseData(condition, 'fixed'));
  return true;
};
const respond = ({ nexus }, tag, code) => {
  new Exchange(nexus, tag).sendResponse(code);
  return true;
};
const isBusy = ({ units }) => units.some(({ tags }) => tags.length > 0);
/** Sends one more IU after a SENSE IU, when other commands are in flight. */
const echoes = (make) =>
  onDeparture(
    IuId.sense,
    ({ iu, stream }, { nexus }) =>
      nexus.live.size > 1 &&
      nexus.timeline.after(0, () => nexus.pipes.send(Endpoint.status, stream, outgoing(make(iu)), () => {})),
  );

/**
 * For each check, the ways to break a drive that must fail it and no other. `flow` names the one flow in
 * which a defect can show, and `also` a check that the same fault must fail as well.
 */
export const DEFECTS = [
  ...DESCRIPTOR_DEFECTS,
  ...FUNCTION_DEFECTS,
  {
    check: 'takes-commands',
    fault: 'refuses TEST UNIT READY as an invalid IU, once',
    defect: (port) => {
      let done = false;
      onCommand(
        ({ tag, cdb }, _, target) =>
          port.armed &&
          !done &&
          cdb[0] === Opcode.testUnitReady &&
          (done = respond(target, tag, ResponseCode.invalidIu)),
      )(port);
    },
  },
  {
    check: 'all-data',
    fault: 'drops the last block of a long read',
    defect: onCommand(({ cdb }, iu) => {
      const { transferLength } = ReadWrite10.decode(cdb);
      if (cdb[0] === Opcode.read10 && transferLength > 1)
        ReadWrite10.fields.transferLength.write(iu, transferLength - 1, CDB);
    }),
  },
  {
    check: 'task-set-full',
    fault: 'says BUSY instead',
    defect: onDeparture(IuId.sense, ({ iu }) => iu[6] === Status.taskSetFull && (iu[6] = Status.busy)),
  },
  {
    check: 'task-set-full',
    fault: 'drops the command',
    defect: onCommand(
      ({ lun }, _, { units }) => !lun[1] && units[0].tags.length === units[0].profile.taskSetSize,
    ),
  },
  {
    check: 'status-after-data',
    flow: 'streams',
    fault: 'tires of waiting for the host and says GOOD',
    defect: onCommand(({ tag }, _, target) =>
      target.nexus.timeline.after(0, () => {
        const exchange = target.nexus.live.get(tag);
        target.nexus.timeline.after(50, () => {
          if (!exchange || target.nexus.live.get(tag) !== exchange) return;
          for (const unit of target.units) unit.abort([tag]);
          answer(target, tag, Status.good);
        });
      }),
    ),
  },
  {
    check: 'status-stream',
    flow: 'streams',
    fault: 'sends the status of tag 3 on stream 1',
    defect: onDeparture(IuId.sense, (packet) => packet.stream === 3 && (packet.stream = 1)),
  },
  {
    check: 'naa',
    fault: 'names its last unit by the port',
    defect: ({ target }) => {
      const { profile } = target.units.at(-1);
      profile.designators = profile.designators.map(([codeSet, type, ...rest]) =>
        Uint8Array.of(codeSet, type | 0x10, ...rest),
      );
    },
  },
  {
    check: 'no-stall',
    fault: 'stalls on an invalid INQUIRY',
    defect: stalls(
      ({ endpoint, buffer }) =>
        endpoint === Endpoint.command &&
        buffer[CDB] === Opcode.inquiry &&
        buffer[CDB + 1] === 0 &&
        buffer[CDB + 2] !== 0,
    ),
  },
  {
    check: 'idle-data-pipe',
    flow: 'high speed',
    fault: 'stalls a read of the idle pipe',
    defect: stalls(
      ({ endpoint }, target) =>
        endpoint === Endpoint.dataIn && !isBusy(target) && target.nexus.live.size === 0,
    ),
  },
  {
    check: 'iu-ids',
    fault: 'adds an IU of its own making',
    defect: echoes((iu) => Uint8Array.of(0x55, 0, iu[2], iu[3])),
  },
  {
    check: 'iu-tags',
    flow: 'high speed',
    fault: 'announces data for a tag of its own making',
    defect: echoes(() => IuHeader.encode({ iuId: IuId.readReady, tag: 999 })),
  },
  {
    check: 'reserved-bytes',
    fault: 'leaves junk in a SENSE IU',
    defect: onDeparture(IuId.sense, ({ iu }) => (iu[9] = 0xee)),
  },
  {
    check: 'reserved-iu',
    fault: 'ignores it',
    defect: onArrival(([iuId]) => iuId !== IuId.command && iuId !== IuId.taskManagement),
  },
  {
    check: 'reserved-iu',
    also: 'no-stall',
    fault: 'stalls',
    defect: stalls(({ endpoint, buffer }) => endpoint === Endpoint.command && buffer[0] === 0x02),
  },
  {
    check: 'command-lun',
    fault: 'takes any LUN for LUN 0',
    defect: onCommand(({ lun }, iu, target) => isAbsent(lun, target) && iu.fill(0, 8, 16)),
  },
  {
    check: 'cdb-filler',
    fault: 'wants zeros after the CDB',
    defect: onCommand(
      ({ tag, cdb }, iu, target) =>
        iu.length === 32 &&
        cdb[0] === Opcode.inquiry &&
        cdb[15] !== 0 &&
        answer(target, tag, Status.checkCondition, Conditions.invalidFieldInCdb),
    ),
  },
  {
    check: 'additional-cdb',
    fault: 'refuses a long IU',
    defect: onCommand(
      ({ tag }, iu, target) => iu.length > 32 && respond(target, tag, ResponseCode.invalidIu),
    ),
  },
  { check: 'ordered', fault: 'treats it as SIMPLE', defect: treatsAsSimple(TaskAttribute.ordered) },
  { check: 'head-of-queue', fault: 'treats it as SIMPLE', defect: treatsAsSimple(TaskAttribute.headOfQueue) },
  { check: 'aca-attribute', fault: 'treats it as SIMPLE', defect: treatsAsSimple(TaskAttribute.aca) },
  { check: 'reserved-attribute', fault: 'treats it as SIMPLE', defect: treatsAsSimple(0b011) },
  {
    check: 'ready-iu',
    flow: 'high speed',
    fault: 'pads it',
    defect: onDeparture(IuId.readReady, (packet) => (packet.iu = concat(packet.iu, new Uint8Array(4)))),
  },
  {
    check: 'ready-iu',
    flow: 'streams',
    fault: 'sends one on a stream',
    defect: onCommand(
      ({ tag, cdb }, _, { nexus }) =>
        cdb[0] === Opcode.inquiry &&
        nexus.pipes.send(
          Endpoint.status,
          tag,
          outgoing(IuHeader.encode({ iuId: IuId.readReady, tag })),
          () => {},
        ),
    ),
  },
  { check: 'sense-iu', fault: 'gives a LENGTH of 0', defect: zeroSenseLength },
  {
    check: 'sense-data',
    fault: 'leaves it out for an invalid INQUIRY',
    defect: onCommand(
      ({ tag, cdb }, _, target) =>
        cdb[0] === Opcode.inquiry &&
        cdb[1] === 0 &&
        cdb[2] !== 0 &&
        answer(target, tag, Status.checkCondition),
    ),
  },
  {
    check: 'response-codes',
    also: 'command-lun',
    fault: 'answers a command with INCORRECT LOGICAL UNIT NUMBER',
    defect: onCommand(
      ({ tag, lun }, _, target) => isAbsent(lun, target) && respond(target, tag, ResponseCode.incorrectLun),
    ),
  },
  {
    check: 'queued-commands',
    fault: 'mixes the data of queued commands up',
    defect: onCommand(
      ({ cdb }, iu, target) =>
        cdb[0] === Opcode.readCapacity10 && isBusy(target) && iu.set(inquiryCdb(8), CDB),
    ),
  },
  {
    check: 'one-transfer',
    flow: 'high speed',
    fault: 'announces every read at once',
    defect: ({ target }) => {
      target.nexus.readTurns.take = (start) => (start(), () => {});
    },
  },
];
