import { readCdb, testUnitReadyCdb } from '../scsi/cdb.ts';
import { Command } from '../scsi/command.ts';
import { execute, outcomeOf } from '../scsi/execute.ts';
import { type Lun, lunToBytes } from '../scsi/lun.ts';
import type { Clock } from '../time/clock.ts';
import { DriveError } from '../usb/errors.ts';
import { type HeldCommand, HOLD_LIMIT_MS } from './held-command.ts';
import type { Link } from './link/link.ts';

/** Keeps real reads in flight by not collecting their data, so that there is something to abort or query. */
export class HeldReads {
  #batch: { command: Command; view: HeldCommand; done: Promise<void> }[] = [];
  #lastId = 0;
  #cancelLimit: (() => void) | undefined;

  constructor(
    private readonly link: Link,
    private readonly clock: Clock,
    private readonly onChange: (commands: HeldCommand[]) => void,
  ) {}

  async hold(lun: Lun, count: number, blocks: bigint, blockSize: number): Promise<HeldCommand[]> {
    // A unit attention would end a held read at once, and so would a unit that cannot be read.
    await execute(this.link.queue, { lun, cdb: testUnitReadyCdb() });
    const first = await execute(this.link.queue, { lun, cdb: readCdb(0n, 1), dataInLength: blockSize });
    if (first.kind !== 'good')
      throw new DriveError('drive-failed', `The unit cannot be read. ${first.message}`);

    this.#batch = [];
    for (let index = 0; index < count && this.link.queue.hasRoom; index++) {
      this.#send(lun, BigInt(index) % blocks, blockSize);
    }
    this.#cancelLimit = this.clock.after(HOLD_LIMIT_MS, () => void this.release());
    return this.#publish();
  }

  /** Resolves when every held read has ended. */
  async release(): Promise<void> {
    this.#cancelLimit?.();
    for (const { command } of this.#batch) command.held = false;
    this.link.queue.transport.resume();
    await Promise.all(this.#batch.map(({ done }) => done));
  }

  #send(lun: Lun, lba: bigint, blockSize: number): void {
    const description = `READ of block ${lba}`;
    const view: HeldCommand = { id: ++this.#lastId, tag: 0, lun, description, state: 'held', detail: null };
    let ended: () => void;
    const done = new Promise<void>((resolve) => (ended = resolve));
    const command = new Command(() => {
      const outcome = outcomeOf(command);
      view.state =
        outcome.kind === 'good' ? 'completed' : command.failure === 'aborted' ? 'aborted' : 'failed';
      view.detail = outcome.kind === 'good' ? `GOOD, ${outcome.data.length} bytes` : outcome.message;
      this.#publish();
      ended();
    });
    command.lun = lunToBytes(lun);
    command.cdb = readCdb(lba, 1);
    command.dataIn = new Uint8Array(blockSize);
    command.held = true;
    command.retry = false;
    this.link.queue.submit(command);
    view.tag = command.tag;
    this.#batch.push({ command, view, done });
  }

  #publish(): HeldCommand[] {
    const commands = this.#batch.map(({ view }) => ({ ...view }));
    this.onChange(commands);
    return commands;
  }
}
