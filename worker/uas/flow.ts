import type { UasSetting } from '../usb/descriptors.ts';
import { Transfer, type TransferStatus, type UsbPort } from '../usb/port.ts';
import type { Bytes } from '../wire/bytes.ts';
import type { Leg, Task } from './task.ts';

/** Kept up to date as things change, so that no IU costs a walk over every tag. */
export class Counts {
  tagsAtTarget = 0;
  writes = 0;
  postedStatusReads = 0;
}

export interface FlowContext {
  readonly port: UsbPort;
  readonly setting: UasSetting;
  readonly tasks: readonly Task[];
  readonly counts: Counts;
  /** `stream` is 0 at high speed. Returns whether the pipes are still in use. */
  onStatus(status: TransferStatus, iu: Bytes, length: number, stream: number): boolean;
}

/** Decides when status and data transfers are posted: all that differs between high speed and streams. */
export interface Flow {
  readonly statusReads: readonly StatusRead[];
  /** Called just before the task's IU goes out. */
  begin(task: Task): void;
  /** READ READY or WRITE READY. Returns whether the command was waiting for it. */
  ready(leg: Leg): boolean;
  /** Starts whatever data may move after a hold or a pause. */
  resume(): void;
  /** The leg's transfer, or its command, has ended. */
  release(leg: Leg): void;
  /** Whether another command's data could have gone through this leg's transfer. */
  couldMixUp(leg: Leg): boolean;
  /** While set, no data transfer starts. */
  paused: boolean;
}

/** A reusable read of one IU from the Status pipe. */
export class StatusRead {
  posted = false;
  readonly transfer: Transfer;

  /** `onUsed` follows a read that delivered an IU. */
  constructor(
    private readonly context: FlowContext,
    stream: number,
    onUsed: () => void,
  ) {
    // An IU fits one packet, and a read of a whole packet cannot babble.
    const buffer = new Uint8Array(Math.max(512, context.setting.packetSize));
    this.transfer = new Transfer(context.setting.pipes.status, (status, length) => {
      this.posted = false;
      context.counts.postedStatusReads--;
      if (context.onStatus(status, buffer, length, stream)) onUsed();
    });
    Object.assign(this.transfer, { buffer, length: buffer.length, stream });
  }

  post(): void {
    if (this.posted) return;
    this.posted = true;
    this.context.counts.postedStatusReads++;
    this.context.port.submit(this.transfer);
  }
}
