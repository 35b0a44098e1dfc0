import { constants, open } from 'node:fs/promises';
import { join } from 'node:path';
import { systemClock, within } from '../../../worker/time/clock.ts';
import type { Problem } from '../../../worker/usb/errors.ts';
import { printable } from '../../../worker/wire/bytes.ts';
import { BLOCK_DEVICES, type BlockDevice } from './sysfs.ts';
import { readNames, readText } from './system-files.ts';

const EXCLUSIVE_OPEN_LIMIT_MS = 5000;

/** One thing that the system does with a block device, and the command that ends it. */
interface Use {
  fact: string;
  command: string;
}

interface Tables {
  mounts: { deviceNumber: string; mountPoint: string; source: string }[];
  swaps: string[];
  loops: { name: string; backingFile: string }[];
}

function quote(word: string): string {
  return /^[\w/.:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** /proc writes white space and backslashes in paths as octal escapes. */
function unescapePath(path: string): string {
  return printable(
    path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
  );
}

async function readTables(root: string): Promise<Tables> {
  const rows = async (file: string) =>
    (await readText(root, file)).split('\n').map((line) => line.split(/[ \t]+/).map(unescapePath));
  const loopNames = (await readNames(root, BLOCK_DEVICES)).filter((name) => /^loop\d+$/.test(name));
  return {
    // The latest first, which is the order to unmount them in.
    mounts: (await rows('proc/self/mountinfo')).reverse().map((fields) => ({
      deviceNumber: fields[2] ?? '',
      mountPoint: fields[4] ?? '',
      source: fields[fields.indexOf('-') + 2] ?? '',
    })),
    swaps: (await rows('proc/swaps')).map(([path = '']) => path),
    loops: await Promise.all(
      loopNames.map(async (name) => ({
        name,
        backingFile: await readText(root, BLOCK_DEVICES, name, 'loop/backing_file'),
      })),
    ),
  };
}

async function describeHolder(root: string, path: string, holder: string): Promise<Use> {
  if (holder.startsWith('md')) {
    return {
      fact: `${path} is part of the RAID array ${holder}`,
      command: `sudo mdadm --stop /dev/${holder}`,
    };
  }
  const folder = join(root, BLOCK_DEVICES, holder);
  const name = printable(await readText(folder, 'dm/name'));
  const uuid = await readText(folder, 'dm/uuid');
  const heldBy = (what: string, command: string) => ({ fact: `${path} is held by ${what}`, command });
  if (uuid.startsWith('CRYPT-')) return heldBy(`dm-crypt as ${name}`, `sudo cryptsetup close ${quote(name)}`);
  if (uuid.startsWith('LVM-')) {
    return heldBy(`the LVM volume ${name}`, `sudo lvchange -an ${quote(`/dev/mapper/${name}`)}`);
  }
  if (name) return heldBy(`the device mapper as ${name}`, `sudo dmsetup remove ${quote(name)}`);
  return heldBy(holder, `lsblk ${path}`);
}

/** What is stacked on a block device comes before the device, so the commands work in order. */
async function usesOf(root: string, tables: Tables, name: string): Promise<Use[]> {
  const folder = join(root, BLOCK_DEVICES, name);
  const path = `/dev/${name}`;
  const number = await readText(folder, 'dev');
  const uses: Use[] = tables.mounts
    // btrfs and FUSE report a made-up device number, so the source counts too.
    .filter(({ deviceNumber, source }) => source === path || (number !== '' && deviceNumber === number))
    .map(({ mountPoint }) => ({
      fact: `${path} is mounted on ${mountPoint}`,
      command: `sudo umount ${quote(mountPoint)}`,
    }));
  if (tables.swaps.includes(path))
    uses.push({ fact: `${path} is swap space`, command: `sudo swapoff ${path}` });
  for (const holder of await readNames(folder, 'holders')) {
    uses.push(...(await usesOf(root, tables, holder)), await describeHolder(root, path, holder));
  }
  // A loop device is no holder, and does not open what backs it exclusively.
  for (const loop of tables.loops.filter(({ backingFile }) => backingFile === path)) {
    const partitions = (await readNames(root, BLOCK_DEVICES)).filter((each) =>
      each.startsWith(`${loop.name}p`),
    );
    for (const each of [...partitions, loop.name]) uses.push(...(await usesOf(root, tables, each)));
    uses.push({
      fact: `${path} backs /dev/${loop.name}`,
      command: `sudo losetup --detach /dev/${loop.name}`,
    });
  }
  return uses;
}

/** Why these block devices may not be taken from the kernel, if anything. Touches no drive. */
export async function findUse(root: string, devices: BlockDevice[]): Promise<Problem | undefined> {
  if (devices.length === 0) return undefined;
  const tables = await readTables(root);
  const uses = (await Promise.all(devices.map(({ name }) => usesOf(root, tables, name)))).flat();
  if (uses.length === 0) return undefined;
  const distinct = (key: keyof Use) => [...new Set(uses.map((use) => use[key]))];
  return {
    code: 'in-use',
    message: `The drive is in use: ${distinct('fact').join('; ')}.`,
    remedy: 'Opening it would pull it from under the system. Free it, then try again.',
    command: distinct('command').join('\n'),
  };
}

/**
 * Catches what the tables miss: a mount in another namespace, ZFS, the second disk of a btrfs.
 * The kernel refuses an exclusive open of all of them. This may wake the drive, so it is not for
 * listing, and it finds nothing without permission to read the block device.
 */
export async function findHiddenUse(root: string, devices: BlockDevice[]): Promise<Problem | undefined> {
  for (const { name } of devices.filter(({ partition }) => !partition)) {
    const flags = constants.O_RDONLY | constants.O_EXCL | constants.O_NONBLOCK;
    const attempt = open(join(root, 'dev', name), flags).then((file) => file.close());
    try {
      await within(systemClock, EXCLUSIVE_OPEN_LIMIT_MS, attempt, () => new Error('No answer'));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EBUSY') continue;
      return {
        code: 'in-use',
        message: `The drive is in use: something holds /dev/${name} exclusively.`,
        remedy: 'Look for a mount in a container, a storage pool or a virtual machine, and stop it.',
        command: `lsblk --fs /dev/${name}\nsudo fuser -v /dev/${name}*`,
      };
    }
  }
  return undefined;
}
