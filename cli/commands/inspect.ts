import type { Finding, Report, UnitReport } from '../../worker/drive/report.ts';
import type { Designator } from '../../worker/scsi/designator.ts';
import { LINK_SPEEDS } from '../../worker/usb/port.ts';
import { formatBytes, plural } from '../../worker/wire/units.ts';
import { parseArguments } from './arguments.ts';
import { DRIVE_HELP, usbId } from './find-drive.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { facts, indent } from './terminal.ts';
import { TRANSPORT_HELP, TRANSPORT_OPTION, withDrive } from './with-drive.ts';

type Fact = [label: string, value: string | null];

function capacity({ blocks, blockSize, physicalBlockSize }: UnitReport): string | null {
  if (blocks === null || blockSize === null) return null;
  const physical =
    physicalBlockSize && physicalBlockSize !== blockSize ? ` (${physicalBlockSize} physical)` : '';
  return `${formatBytes(BigInt(blocks) * BigInt(blockSize))}: ${blocks} blocks of ${blockSize} bytes${physical}`;
}

function designatorFacts({ typeName, value, association, parts, problem }: Designator): Fact[] {
  return [
    ['Identifier', `${value}  ${typeName}, ${association}`],
    ...parts.map((part): Fact => ['', `  ${part.name}: ${part.value}`]),
    ['', problem && `  ${problem}`],
  ];
}

function describeUnit(unit: UnitReport): string[] {
  return [
    '',
    `LUN ${unit.lun}: ${unit.kind}${unit.removable ? ', removable' : ''}`,
    ...facts([
      ['Vendor', unit.vendor],
      ['Product', unit.product],
      ['Revision', unit.revision],
      ['Serial', unit.serial],
      ['State', unit.stateText],
      ['Reported capacity', capacity(unit)],
      ...unit.designators.flatMap(designatorFacts),
      ['Pages', unit.pages.map(({ id }) => id).join(', ')],
      ...unit.missing.map(({ title, cause, detail }): Fact => ['Missing', `${title}, ${cause}: ${detail}`]),
    ]),
  ];
}

function describeFinding({ severity, lun, title, evidence, advice }: Finding): string[] {
  const where = lun === undefined ? '' : `, LUN ${lun}`;
  return ['', `${severity.toUpperCase()}${where}: ${title}`, ...indent([evidence, advice].filter(Boolean))];
}

function describe({ name, simulated, summary, usb, transport, units, findings }: Report): string[] {
  return [
    simulated && !/simulated/i.test(name) ? `${name} (simulated)` : name,
    summary,
    '',
    'Connection',
    ...facts([
      ['USB device', [usbId(usb), usb.manufacturer, usb.product].filter(Boolean).join(' ')],
      ['USB serial', usb.serial],
      ['Link', LINK_SPEEDS[usb.speed].rate],
      ['Transport', transport.reason],
      ['Queue', `up to ${plural(transport.depth, 'command')}`],
      ...transport.quirks.map((quirk): Fact => ['Quirk', quirk]),
    ]),
    ...units.flatMap(describeUnit),
    ...findings.flatMap(describeFinding),
  ];
}

export const inspect: Subcommand = {
  synopsis: 'DRIVE [--transport T] [--json]',
  summary: "Show a drive's transport, logical units and identifiers",
  details: `  --transport T  ${TRANSPORT_HELP}\n  --json         Print the whole report, with every page's fields and bytes\n\n${DRIVE_HELP}`,
  examples: ['inspect sim:enclosure', 'inspect /dev/sdb --json'],

  async run(args, context) {
    const { terminal } = context;
    const given = parseArguments(args, ['drive'], { ...TRANSPORT_OPTION, json: { type: 'boolean' } });
    const report = await withDrive(given, context, (engine) => engine.inspect());
    if (given.json) terminal.printJson(report);
    else terminal.print(describe(report));
    if (report.incomplete === null) return Exit.done;
    terminal.note(`uascope: The report is incomplete. ${report.incomplete}`);
    return Exit.failed;
  },
};
