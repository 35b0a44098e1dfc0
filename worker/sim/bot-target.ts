import { Cbw, CBW_SIGNATURE, Csw, CSW_SIGNATURE, CswStatus } from '../bot/wrappers.ts';
import { Opcode } from '../scsi/cdb.ts';
import { Status } from '../scsi/status.ts';
import { TaskAttribute } from '../scsi/task-management.ts';
import { type Bytes, NO_BYTES } from '../wire/bytes.ts';
import { Endpoint } from './descriptors.ts';
import type { Conversation, LogicalUnit } from './logical-unit.ts';
import { type Outgoing, outgoing } from './outgoing.ts';
import type { Pipes, Withdraw } from './pipes.ts';

/** The target's side of Bulk-Only: one CBW, its data and its CSW at a time. */
export class BotTarget {
  /** By LUN, until the next command. */
  readonly #sense = new Map<number, Bytes>();
  #withdraw: Withdraw | undefined;

  constructor(
    private readonly units: readonly LogicalUnit[],
    private readonly pipes: Pipes,
    /** Claims that none of the data was dealt with, as some bridges do. */
    private readonly falseResidue: boolean,
  ) {}

  /** Drops the command under way, and waits for a CBW. */
  restart(): void {
    this.stop();
    this.#withdraw = this.pipes.receive(0, Cbw.size, (bytes) => this.#command(bytes));
  }

  stop(): void {
    this.#withdraw?.();
    for (const unit of this.units) unit.abort(unit.tags);
  }

  #command(bytes: Bytes): void {
    const { signature, tag, dataTransferLength: expected, dataIn, lun, cdb } = Cbw.decode(bytes);
    const unit = this.units[lun];
    // After a CBW that is not valid, a drive answers nothing until it is reset.
    if (signature !== CBW_SIGNATURE || !unit) return;
    const pendingSense = this.#sense.get(lun);
    this.#sense.delete(lun);

    let moved: number | undefined;
    const send = (data: Outgoing, onSent: () => void) => {
      this.#withdraw = this.pipes.send(Endpoint.dataIn, 0, data, onSent);
    };
    const conclude = (status: number) => {
      const dataResidue = this.falseResidue ? expected : expected - (moved ?? 0);
      const csw = Csw.encode({ signature: CSW_SIGNATURE, tag, dataResidue, status });
      const sendCsw = () => {
        send(outgoing(csw), () => undefined);
        const withdrawCsw = this.#withdraw;
        const withdrawCbw = this.pipes.receive(0, Cbw.size, (next) => this.#command(next));
        this.#withdraw = () => [withdrawCsw, withdrawCbw].forEach((withdraw) => withdraw?.());
      };
      // The host's data phase has to end somehow: with an empty packet, or by being thrown away.
      if (expected === 0 || moved !== undefined) sendCsw();
      else if (dataIn) send(outgoing(NO_BYTES), sendCsw);
      else this.#withdraw = this.pipes.receive(0, expected, sendCsw);
    };
    const phaseError = () => {
      unit.abort(unit.tags);
      conclude(CswStatus.phaseError);
    };
    const exchange: Conversation = {
      tag,
      sendData: (data, onSent) => {
        if (!dataIn || data.length > expected) return phaseError();
        moved = data.length;
        send(data, onSent);
      },
      receiveData: (length, onReceived) => {
        if (dataIn || length > expected) return phaseError();
        moved = length;
        this.#withdraw = this.pipes.receive(0, expected, (data) => onReceived(data.subarray(0, length)));
      },
      sendSense: (status, sense) => {
        if (sense) this.#sense.set(lun, sense);
        conclude(status === Status.good ? CswStatus.passed : CswStatus.failed);
      },
      end: () => undefined,
    };
    if (cdb[0] === Opcode.requestSense && pendingSense) {
      exchange.sendData(outgoing(pendingSense.subarray(0, cdb[4])), () => exchange.sendSense(Status.good));
    } else unit.accept({ exchange, cdb, attribute: TaskAttribute.simple, priority: 0 });
  }
}
