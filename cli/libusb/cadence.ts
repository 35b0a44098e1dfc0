import { IN, type Transfer } from '../../worker/usb/port.ts';

/** How long a steady run keeps Node's loop from its timers and sockets, and how much longer it may. */
export const SLICE_MS = 40;

/** Tells a carrier when to wait for the next transfer itself: a turn of Node's loop costs more than a command. */
export class Cadence {
  /** The carrier sets this while it reports transfers. */
  delivering = false;
  /** Whether commands are being sent by the end of earlier ones, so that no promise waits for its turn. */
  steady = false;
  /** Whether the latest transfer goes to the drive, as a command does. The drive then works while Node does. */
  sentLast = false;

  note({ endpoint }: Transfer): void {
    this.sentLast = !(endpoint & IN);
    if (!this.delivering || this.sentLast) this.steady = this.delivering;
  }
}
