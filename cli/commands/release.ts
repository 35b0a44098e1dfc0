import { findBot, findUas } from '../../worker/usb/descriptors.ts';
import { toProblem } from '../../worker/usb/errors.ts';
import { identify } from '../../worker/usb/identify.ts';
import type { UsbPort } from '../../worker/usb/port.ts';
import { parseArguments, usageError } from './arguments.ts';
import { findDrive, isSimulated } from './find-drive.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { withDrive, withEngine } from './with-drive.ts';

/** The reset drops the commands that the killed process left behind; closing hands the interface to the kernel. */
async function giveBack(port: UsbPort): Promise<void> {
  try {
    const { configuration } = await identify(port);
    const setting = findBot(configuration) ?? findUas(configuration);
    if (!setting) return;
    const { interfaceNumber, alternateSetting } = setting;
    await port.claim({ interfaceNumber, alternateSetting, streams: 0, streamEndpoints: [] });
    await port.reset();
  } finally {
    await port.close();
  }
}

export const release: Subcommand = {
  synopsis: 'DRIVE',
  summary: 'Give a drive back to the system after uascope was killed',
  examples: ['release 2-1'],

  async run(args, context) {
    const given = parseArguments(args, ['drive'], {});
    if (isSimulated(given.drive)) throw usageError('A simulated drive is never taken from the system.');
    // A killed capacity check has left marks, which opening the drive takes off before the system sees them.
    if ((await context.journals.list()).length > 0) {
      await withDrive(given, context, async () => undefined).catch((error: unknown) =>
        context.terminal.problem(toProblem(error)),
      );
    }
    const source = context.createUsbSource();
    const drive = await findDrive(
      given.drive,
      await withEngine([source], context, (engine) => engine.list()),
    );
    if (drive.driver && drive.driver !== 'usbfs') {
      context.terminal.print([`The ${drive.driver} driver already has ${drive.name}.`]);
    } else {
      await giveBack(await source.open(drive.id));
      context.terminal.print([`${drive.name} was reset and offered to the system's driver.`]);
    }
    return Exit.done;
  },
};
