import { DriveError } from '../../../worker/usb/errors.ts';
import { SLICE_MS } from '../cadence.ts';
import type { Libusb, Pointer } from '../library.ts';
import { POLLIN, POLLOUT, type SystemCalls, Timer } from './usbfs.ts';

const FOR_EVER = -1;

/**
 * A stretch of time in which to wait for a device. A timer descriptor ends it, because a time-out on each
 * wait would read the clock several times, which is slow on some machines.
 */
export class Slice {
  readonly #timer: number;
  /** A `struct itimerspec` that does not repeat. */
  readonly #duration = BigInt64Array.of(0n, 0n, 0n, BigInt(SLICE_MS * 1e6));
  readonly #durationAt: Pointer;
  /** Two of `struct pollfd`. What has happened is in the upper half of each second number. */
  readonly #watched: Int32Array;
  readonly #watchedAt: Pointer;
  #inOvertime = false;

  constructor(
    koffi: Libusb['koffi'],
    private readonly system: SystemCalls,
    device: number,
  ) {
    this.#timer = system.createTimer(Timer.monotonic, Timer.closeOnExec);
    if (this.#timer < 0) throw new DriveError('internal', 'The system has no timer to spare.');
    this.#watched = Int32Array.of(this.#timer, POLLIN, device, POLLOUT);
    this.#watchedAt = koffi.address(this.#watched);
    this.#durationAt = koffi.address(this.#duration);
  }

  begin(inOvertime = false): void {
    this.#inOvertime = inOvertime;
    this.system.setTimer(this.#timer, 0, this.#durationAt, null);
  }

  /**
   * Waits for a transfer to end. Returns false once the slice is over, and on a signal or an unplug. The slice
   * runs on until a command has `justBeenSent`, so that the drive works while Node does and no latency grows.
   */
  wait(justBeenSent: boolean): boolean {
    if (this.#inOvertime && justBeenSent) return false;
    if (this.system.poll(this.#watchedAt, 2, FOR_EVER) < 0) return false;
    if (this.#happened(1) === 0) return this.#happened(3) === POLLOUT;
    if (this.#inOvertime) return false;
    this.begin(true);
    return this.wait(false);
  }

  isOver(): boolean {
    return this.#inOvertime || this.system.poll(this.#watchedAt, 1, 0) !== 0;
  }

  close(): void {
    this.system.close(this.#timer);
  }

  #happened(index: number): number {
    return (this.#watched[index] ?? 0) >>> 16;
  }
}
