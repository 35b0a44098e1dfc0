import { DriveError } from '../../../worker/usb/errors.ts';
import type { UsbPort } from '../../../worker/usb/port.ts';
import type { DriveListing, DriveSource } from '../../../worker/usb/source.ts';
import { startContext, withDevices } from '../device-handle.ts';
import { loadLibusb } from '../library.ts';
import { LibusbCarrier } from '../libusb-carrier.ts';
import { OpenPorts } from '../open-ports.ts';
import { ALREADY_OPEN, NOT_PLUGGED_IN } from '../problems.ts';
import { busPortPath, listingOf } from './listing.ts';
import { refuseIfVolumesAreMounted } from './mounted-volumes.ts';

async function refuseOnMacos(): Promise<void> {
  // Asked first, because libusb answers "not root" and "held by another" with the same error.
  if (process.geteuid?.() !== 0) {
    throw new DriveError('permission', 'Only root may take a drive from macOS.', {
      remedy: 'Run uascope with sudo.',
    });
  }
  await refuseIfVolumesAreMounted();
}

/** On Windows only a drive that has been given WinUSB can be opened, and such a drive has no volumes. */
async function refuseIfUsed(): Promise<void> {
  if (process.platform === 'darwin') return refuseOnMacos();
  if (process.platform === 'win32') return;
  throw new DriveError('unavailable', 'On this system uascope cannot tell whether a drive is mounted.', {
    remedy: 'Pass the drive through to a Linux virtual machine.',
  });
}

/** The real drives of a computer without sysfs, through libusb alone. */
export class PortableSource implements DriveSource {
  readonly route = 'libusb';
  readonly #ports = new OpenPorts();

  constructor(private readonly beforeDetach = refuseIfUsed) {}

  async list(): Promise<DriveListing[]> {
    const libusb = await loadLibusb();
    const context = startContext(libusb);
    try {
      return await withDevices(libusb, context, (devices) =>
        devices
          .flatMap((device) => listingOf(libusb, device) ?? [])
          .map((listing) => (this.#ports.has(listing.id) ? { ...listing, blocked: ALREADY_OPEN } : listing)),
      );
    } finally {
      libusb.exit(context);
    }
  }

  async open(id: string): Promise<UsbPort> {
    const libusb = await loadLibusb();
    const listing = (await this.list()).find((drive) => drive.id === id);
    if (!listing) throw DriveError.from(NOT_PLUGGED_IN);
    // On macOS opening alone asks the drive's holders to let go of it.
    await this.beforeDetach();
    return this.#ports.open(libusb, id, {
      isWanted: (device) => busPortPath(libusb, device) === id,
      speed: listing.speed,
      Carrier: LibusbCarrier,
      beforeDetach: this.beforeDetach,
    });
  }

  /** libusb's hot-plug needs a thread that waits for it all the time. The page lists again whenever it gets the focus. */
  watch(): () => void {
    return () => undefined;
  }
}
