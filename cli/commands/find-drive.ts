import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import type { DriveList } from '../../worker/drive/engine.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import type { DriveListing } from '../../worker/usb/source.ts';
import { usbId } from '../../worker/usb/usb-id.ts';

export const isSimulated = (name: string) => name.startsWith('sim:');

/** The one drive that `name` stands for. */
export async function findDrive(name: string, { drives, routes }: DriveList): Promise<DriveListing> {
  // Links such as /dev/disk/by-id/... stand for their target.
  const path = name.includes('/') ? await realpath(name).catch(() => name) : '';
  const matches = drives.filter(
    (drive) =>
      drive.id === name ||
      drive.serial === name ||
      usbId(drive) === name.toLowerCase() ||
      drive.blockDevices?.some((device) => `/dev/${basename(device)}` === path),
  );
  const ids = (some: DriveListing[]) => some.map(({ id }) => id).join(', ');
  if (matches.length > 1) {
    throw new DriveError('usage', `"${name}" fits ${matches.length} drives.`, {
      remedy: `Name one by its bus-port path: ${ids(matches)}.`,
    });
  }
  if (matches[0]) return matches[0];
  const broken = routes.find(({ problem }) => problem)?.problem;
  if (broken) throw DriveError.from(broken);
  throw new DriveError('not-found', `No drive matches "${name}".`, {
    remedy:
      drives.length > 0
        ? `Choose from: ${ids(drives)}.`
        : 'No USB drive is connected. Plug one in, or try the simulated sim:ssd.',
  });
}
