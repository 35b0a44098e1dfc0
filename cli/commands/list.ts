import type { DriveList } from '../../worker/drive/engine.ts';
import { SimSource } from '../../worker/sim/source.ts';
import { LINK_SPEEDS } from '../../worker/usb/port.ts';
import { type DriveListing, PROTOCOL_NAMES } from '../../worker/usb/source.ts';
import { usbId } from '../../worker/usb/usb-id.ts';
import { indent, table } from '../../worker/wire/columns.ts';
import { parseArguments } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import type { Terminal } from './terminal.ts';
import { withEngine } from './with-drive.ts';

function row(drive: DriveListing): string[] {
  return [
    drive.id,
    usbId(drive),
    drive.serial,
    drive.speed && LINK_SPEEDS[drive.speed].rate,
    drive.protocols.map((protocol) => PROTOCOL_NAMES[protocol]).join(', '),
    drive.route === 'simulated' ? 'simulated' : drive.blockDevices?.join(', '),
    drive.name,
  ].map((cell) => cell || '-');
}

function show({ drives }: DriveList, terminal: Terminal): void {
  terminal.print(
    table([['DRIVE', 'VID:PID', 'SERIAL', 'LINK', 'PROTOCOLS', 'DEVICE', 'NAME'], ...drives.map(row)]),
  );
  for (const { id, blocked } of drives) {
    if (!blocked) continue;
    const { message, remedy, command } = blocked;
    terminal.print(['', `${id} cannot be opened now:`, ...indent([message, ...(remedy ? [remedy] : [])])]);
    if (command) terminal.printVerbatim(indent(indent(command.split('\n'))).join('\n'));
  }
}

export const list: Subcommand = {
  synopsis: '[--json]',
  summary: 'List USB drives and simulated drives, without touching any',
  options: [['--json', 'Print the drives, and each route with its problem if it has one']],
  examples: ['list'],

  async run(args, context) {
    const { terminal } = context;
    const { json } = parseArguments(args, [], { json: { type: 'boolean' } });
    const sources = [context.createUsbSource(), new SimSource(context.clock)];
    const found = await withEngine(sources, context, (engine) => engine.list());
    if (json) terminal.printJson(found);
    else show(found, terminal);
    const problems = found.routes.flatMap(({ problem }) => problem ?? []);
    for (const problem of problems) terminal.problem(problem);
    if (problems.length === 0 && found.drives.every(({ route }) => route === 'simulated')) {
      terminal.note('No USB drive is connected.');
    }
    return Exit.done;
  },
};
