import { type Clock, systemClock } from '../time/clock.ts';
import { DriveError } from '../usb/errors.ts';
import type { UsbPort } from '../usb/port.ts';
import type { DriveListing, DriveSource } from '../usb/source.ts';
import { CATALOGUE } from './catalogue.ts';
import { SimPort } from './port.ts';

const DRIVES = new Map(Object.entries(CATALOGUE).map(([key, profile]) => [`sim:${key}`, profile]));

/** The built-in drives. Each opening gets a fresh one, so nothing that was written lasts. */
export class SimSource implements DriveSource {
  readonly route = 'simulated';

  constructor(private readonly clock: Clock = systemClock) {}

  async list(): Promise<DriveListing[]> {
    return Array.from(DRIVES, ([id, { name, description, vendorId, productId, serial, speed, uas }]) => ({
      id,
      route: this.route,
      name,
      description,
      vendorId,
      productId,
      serial,
      speed,
      protocols: uas === false ? ['bot'] : ['uas', 'bot'],
    }));
  }

  async open(id: string): Promise<UsbPort> {
    const profile = DRIVES.get(id);
    if (profile) return new SimPort(profile, this.clock);
    throw new DriveError('not-found', `There is no simulated drive "${id}".`, {
      remedy: `Choose one of ${[...DRIVES.keys()].join(', ')}.`,
    });
  }

  /** Simulated drives neither come nor go. */
  watch(): () => void {
    return () => {};
  }
}
