import { Opcode, readCdb, ReadWrite10, writeCdb } from '../scsi/cdb.ts';
import type { CommandSink } from '../scsi/command.ts';
import { execute, isGone, type Outcome, type Refusal } from '../scsi/execute.ts';
import { SenseKey } from '../scsi/sense.ts';
import { DriveError } from '../usb/errors.ts';
import { type Bytes, concat, NO_BYTES } from '../wire/bytes.ts';
import type { UnitIdentity } from './identity.ts';
import type { Extent } from './journal.ts';

/** QEMU reports a bad block as an aborted command, and some fakes call their missing blocks illegal. */
const BLOCK_FAULTS = new Set<number | undefined>([
  SenseKey.mediumError,
  SenseKey.hardwareError,
  SenseKey.illegalRequest,
  SenseKey.blankCheck,
  SenseKey.abortedCommand,
]);

/** Whether the unit says that these blocks are at fault, and not itself or the link. */
export function blamesBlocks(outcome: Refusal): boolean {
  return outcome.kind === 'status' && BLOCK_FAULTS.has(outcome.sense?.key);
}

export function failureOf(what: string, outcome: Refusal): DriveError {
  return new DriveError(isGone(outcome) ? 'disconnected' : 'drive-failed', `${what}: ${outcome.message}`);
}

/** Reads and writes one unit, one command at a time: at high speed, queued writes can mix after a reset. */
export class Blocks {
  /** The most blocks in one command. */
  readonly perTransfer: number;

  constructor(
    readonly commands: CommandSink,
    readonly unit: UnitIdentity,
    transferBytes: number,
  ) {
    this.perTransfer = Math.max(1, Math.floor(transferBytes / unit.blockSize));
  }

  send(cdb: Bytes, dataInLength = 0, dataOut = NO_BYTES): Promise<Outcome> {
    return execute(this.commands, { lun: this.unit.lun, cdb, dataInLength, dataOut });
  }

  /** The blocks up to the first one that cannot be read. */
  async read(lba: number, count: number): Promise<Bytes> {
    const parts: Bytes[] = [];
    for (let done = 0, step = this.perTransfer; done < count && step >= 1;) {
      const size = Math.min(step, count - done);
      const outcome = await this.send(readCdb(BigInt(lba + done), size), size * this.unit.blockSize);
      if (outcome.kind === 'good') {
        parts.push(outcome.data);
        done += size;
      } else if (blamesBlocks(outcome)) step = Math.floor(size / 2);
      else throw failureOf(`Block ${lba + done} could not be read`, outcome);
    }
    return parts.length > 1 ? concat(...parts) : (parts[0] ?? NO_BYTES);
  }

  /** Blocks that refuse the write are no error here: only reading back tells what a drive has kept. */
  async write({ lba, data }: Extent): Promise<void> {
    const { blockSize } = this.unit;
    for (let at = 0; at < data.length; at += this.perTransfer * blockSize) {
      const part = data.subarray(at, at + this.perTransfer * blockSize);
      const first = lba + at / blockSize;
      const send = () => this.send(writeCdb(BigInt(first), part.length / blockSize), 0, part);
      let outcome = await send();
      // An error on the bridge's own link to the disk ends a command this way, and says nothing of the blocks.
      if (outcome.kind === 'status' && outcome.sense?.key === SenseKey.abortedCommand) outcome = await send();
      if (outcome.kind !== 'good' && !blamesBlocks(outcome)) {
        throw failureOf(`Block ${first} could not be written`, outcome);
      }
    }
  }

  /** Many drives lack the command, so only losing the drive counts as a failure. */
  async flush(): Promise<void> {
    const outcome = await this.send(ReadWrite10.encode({ opcode: Opcode.synchronizeCache10 }));
    if (outcome.kind !== 'good' && isGone(outcome)) throw failureOf('The cache was not flushed', outcome);
  }

  countIn(data: Bytes): number {
    return data.length / this.unit.blockSize;
  }

  /** Block `index` of `data`; empty beyond its end. */
  blockOf(data: Bytes, index: number): Bytes {
    return data.subarray(index * this.unit.blockSize, (index + 1) * this.unit.blockSize);
  }
}
