import type { SelfTestStatus, Health } from '../../worker/health/health.ts';
import { describeSelfTest, VERDICT_NAMES } from '../../worker/health/describe.ts';
import { parseLun } from '../../worker/scsi/lun.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import { facts, indent, table } from '../../worker/wire/columns.ts';
import { parseArguments } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { LUN_HELP, TRANSPORT_HELP, TRANSPORT_OPTION, withDrive } from './with-drive.ts';

interface Result {
  simulated: boolean;
  /** null when no test was asked for. */
  status: SelfTestStatus | null;
  health: Health;
}

function describe({ simulated, status, health }: Result): string[] {
  const { drive, selfTests, verdict, reason } = health;
  const label = simulated ? ' (simulated)' : '';
  const log = (selfTests?.log ?? []).map((entry) => [
    entry.kind,
    String(entry.powerOnHours),
    describeSelfTest(entry),
  ]);
  return [
    status ? `Short self-test${label}: ${describeSelfTest(status)}.` : `Self-tests${label}`,
    ...facts([
      ['Drive', drive && [drive.model, drive.serial].filter(Boolean).join(', ')],
      ['Health', `${VERDICT_NAMES[verdict]}. ${reason}`],
      ['Running', selfTests?.status.state === 'running' ? describeSelfTest(selfTests.status) : null],
    ]),
    ...(log.length > 0
      ? ['', "The drive's log, newest first:", ...indent(table([['Test', 'At hour', 'Result'], ...log]))]
      : []),
  ];
}

export const selfTest: Subcommand = {
  synopsis: 'DRIVE [--lun N] [--log] [--insist] [--transport T] [--json]',
  summary: 'Have an ATA drive run its short self-test, and wait for the result',
  options: [
    LUN_HELP,
    ['--log', "Start nothing; show the drive's health and its earlier tests"],
    ['--insist', 'Send ATA pass-through even to a bridge that may hang on it'],
    TRANSPORT_HELP,
    ['--json', 'Print status and health'],
  ],
  details: [
    'The test takes a minute or two and changes no data, so it needs no --allow-write. Ctrl-C aborts it. ' +
      'Exits with 0 if the test passed, and with 1 if it failed, was aborted or could not start.',
  ],
  examples: ['self-test sim:hdd', 'self-test /dev/sdb --log'],

  async run(args, context) {
    const given = parseArguments(args, ['drive'], {
      ...TRANSPORT_OPTION,
      lun: { type: 'string' },
      log: { type: 'boolean' },
      insist: { type: 'boolean' },
      json: { type: 'boolean' },
    });
    const { terminal } = context;
    const lun = parseLun(given.lun);
    const result = await withDrive(
      given,
      context,
      async (engine, { drive }): Promise<Result> => {
        const simulated = drive.route === 'simulated';
        const { health } = await engine.checkHealth({ lun, insist: given.insist ?? false });
        if (health.withheld)
          throw new DriveError('unsupported', health.reason, { remedy: 'Add --insist to ask anyway.' });
        if (given.log) return { simulated, status: null, health };
        const tested = await engine.selfTest({ lun });
        return { simulated, status: tested.status, health: tested.health };
      },
      (event) => {
        if (event.type === 'self-test-progress')
          terminal.progress(`Short self-test: ${event.percentDone}% done`);
      },
    );
    if (given.json) terminal.printJson(result);
    else terminal.print(describe(result));
    const done = result.status ? result.status.state === 'passed' : result.health.verdict !== 'unavailable';
    return done ? Exit.done : Exit.failed;
  },
};
