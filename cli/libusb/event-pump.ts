import type { DeviceHandle } from './device-handle.ts';
import { readPointers } from './library.ts';

const POLLIN = 1;
const POLLOUT = 4;
/** A `struct timeval` of zero: handle what is ready, and do not wait. */
const NO_WAIT = new Uint8Array(16);

/** Runs libusb's events on Node's loop, woken by libusb's own file descriptors. */
export class EventPump {
  readonly #polls: { close(): void }[];
  #scheduled = false;
  #hungUp = false;

  /** `afterEvents` runs outside libusb, so it may call into it. */
  constructor(
    private readonly device: DeviceHandle,
    private readonly afterEvents: (hungUp: boolean) => void,
  ) {
    const { libusb, context } = device;
    const list = libusb.getPollFds(context);
    this.#polls = readPointers(libusb, list).map((entry) => {
      const { fd, events } = libusb.koffi.decode(entry, libusb.pollFdStruct) as {
        fd: number;
        events: number;
      };
      // usbfs announces a finished transfer as "writable".
      const wanted = { readable: (events & POLLIN) !== 0, writable: (events & POLLOUT) !== 0 };
      // Whatever its typings say, koffi passes libuv's status first. An unplugged device is an error there.
      return libusb.koffi.node.poll(fd, wanted, (status: unknown) => {
        if (typeof status === 'number' && status < 0) this.#hungUp = true;
        this.wake();
      });
    });
    libusb.freePollFds(list);
  }

  /**
   * Node does not run promise jobs after a koffi poll callback, so the work is done in an
   * immediate, which follows in the same turn of the loop.
   */
  wake(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(this.#run);
  }

  /** Must come before the handle is closed. `wake` still reaches `afterEvents`. */
  stop(): void {
    for (const poll of this.#polls.splice(0)) poll.close();
  }

  readonly #run = (): void => {
    this.#scheduled = false;
    if (this.#polls.length > 0) this.device.libusb.handleEvents(this.device.context, NO_WAIT);
    this.afterEvents(this.#hungUp);
  };
}
