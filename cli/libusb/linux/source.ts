import { join } from 'node:path';
import { DriveError, type Problem } from '../../../worker/usb/errors.ts';
import type { UsbPort } from '../../../worker/usb/port.ts';
import type { DriveListing, DriveSource } from '../../../worker/usb/source.ts';
import { watchDeviceNodes } from './hot-plug.ts';
import { findHiddenUse, findUse } from './in-use.ts';
import { type Libusb, loadLibusb } from '../library.ts';
import { DEVICE_NODES, deviceNode, findAccessProblem } from './permission.ts';
import { LibusbCarrier } from '../libusb-carrier.ts';
import { OpenPorts } from '../open-ports.ts';
import { ALREADY_OPEN, NOT_PLUGGED_IN } from '../problems.ts';
import { readDrive, readDrives, type SysfsDrive } from './sysfs.ts';
import { UsbfsCarrier } from './usbfs-carrier.ts';
import { HAS_USBFS_LAYOUT } from './usbfs.ts';

/** What sysfs shows as the driver of an interface that a program has claimed. */
const USER_SPACE_DRIVER = 'usbfs';

function refuse(problem: Problem | undefined): void {
  if (problem) throw DriveError.from(problem);
}

/** The real drives of a Linux computer. */
export class LinuxSource implements DriveSource {
  readonly route = 'libusb';
  /** By device node, which changes when a drive is plugged in again. */
  readonly #ports = new OpenPorts();

  /** Tests pass a made-up file system and a library of their own. */
  constructor(
    private readonly root = '/',
    private readonly load: () => Promise<Libusb> = loadLibusb,
  ) {}

  async list(): Promise<DriveListing[]> {
    await this.load();
    return Promise.all(
      (await readDrives(this.root)).map(async (drive) => {
        const blocked = this.#findOpener(drive) ?? (await this.#findObstacle(drive));
        return { ...drive.listing, ...(blocked && { blocked }) };
      }),
    );
  }

  async open(id: string): Promise<UsbPort> {
    const libusb = await this.load();
    const drive = await this.#find(id);
    refuse(await this.#findObstacle(drive));
    refuse(this.#findOpener(drive));
    return this.#ports.open(libusb, deviceNode(drive), {
      isWanted: (device) =>
        libusb.getBusNumber(device) === drive.bus && libusb.getDeviceAddress(device) === drive.address,
      speed: drive.listing.speed,
      Carrier: HAS_USBFS_LAYOUT ? UsbfsCarrier : LibusbCarrier,
      beforeDetach: () => this.#refuseIfUsed(id),
    });
  }

  watch(onChange: () => void): () => void {
    return watchDeviceNodes(join(this.root, DEVICE_NODES), onChange);
  }

  async #find(id: string): Promise<SysfsDrive> {
    const drive = await readDrive(this.root, id);
    if (drive) return drive;
    throw DriveError.from(NOT_PLUGGED_IN);
  }

  async #findObstacle(drive: SysfsDrive): Promise<Problem | undefined> {
    return (await findUse(this.root, drive.blockDevices)) ?? findAccessProblem(this.root, drive);
  }

  #findOpener(drive: SysfsDrive): Problem | undefined {
    const node = deviceNode(drive);
    if (this.#ports.has(node)) return ALREADY_OPEN;
    if (drive.listing.driver !== USER_SPACE_DRIVER) return undefined;
    return {
      code: 'in-use',
      message: 'Another program has the drive open.',
      remedy: 'Close that program: another uascope, a browser or a virtual machine.',
      command: `sudo fuser -v ${node}`,
    };
  }

  /** Looks afresh: a desktop may have mounted the drive since it was opened. */
  async #refuseIfUsed(id: string): Promise<void> {
    const { blockDevices } = await this.#find(id);
    refuse((await findUse(this.root, blockDevices)) ?? (await findHiddenUse(this.root, blockDevices)));
  }
}
