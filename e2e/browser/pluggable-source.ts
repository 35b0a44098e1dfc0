import { SimSource } from '../../worker/sim/source.ts';
import { DriveError, type Problem } from '../../worker/usb/errors.ts';
import type { UsbPort } from '../../worker/usb/port.ts';
import type { DriveListing, DriveSource } from '../../worker/usb/source.ts';

/** Stands in for libusb behind the real server: one simulated drive that a test plugs in and pulls out. */
export class PluggableSource implements DriveSource {
  readonly route = 'libusb';
  /** Why the whole route does not work. */
  problem: Problem | null = null;
  #listing: DriveListing | null = null;
  #port: UsbPort | null = null;
  readonly #watchers = new Set<() => void>();

  plug(overrides: Partial<DriveListing> = {}): void {
    this.#listing = {
      id: '2-1',
      route: this.route,
      name: 'Desk drive',
      vendorId: 0x1234,
      productId: 0x5678,
      serial: 'DESK1',
      speed: 'super',
      protocols: ['uas'],
      ...overrides,
    };
    for (const notify of this.#watchers) notify();
  }

  unplug(): void {
    this.#listing = null;
    this.#port?.onDisconnect?.();
    for (const notify of this.#watchers) notify();
  }

  async list(): Promise<DriveListing[]> {
    if (this.problem) throw DriveError.from(this.problem);
    return this.#listing ? [this.#listing] : [];
  }

  async open(): Promise<UsbPort> {
    if (this.#listing?.blocked) throw DriveError.from(this.#listing.blocked);
    return (this.#port = await new SimSource().open('sim:ssd'));
  }

  watch(onChange: () => void): () => void {
    this.#watchers.add(onChange);
    return () => this.#watchers.delete(onChange);
  }
}
