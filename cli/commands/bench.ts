import { version } from '../../package.json';
import { warningsOfRun } from '../../worker/bench/describe.ts';
import { type BenchPlan, planWrites } from '../../worker/bench/job.ts';
import { describeDestruction, geometriesOf } from '../../worker/bench/span.ts';
import { interruption } from '../../worker/drive/activities/inspected.ts';
import type { Connection, Engine } from '../../worker/drive/engine.ts';
import { toCsv } from '../../worker/fio/csv.ts';
import { toFioJson } from '../../worker/fio/json.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import { indent, table } from '../../worker/wire/columns.ts';
import { describeRun, progressLine } from './bench-output.ts';
import { readRequest } from './bench-request.ts';
import { isSimulated } from './find-drive.ts';
import { type Context, Exit, type Subcommand } from './subcommand.ts';
import { TRANSPORT_HELP, withDrive } from './with-drive.ts';

type Request = Awaited<ReturnType<typeof readRequest>>;

/** Lays the plan out for the drive and says what it will destroy. */
async function prepare(
  { planner, given }: Request,
  engine: Engine,
  { drive, transport }: Connection,
  { terminal, signal }: Context,
): Promise<BenchPlan> {
  const { units, incomplete, simulated } = await engine.inspect();
  if (incomplete) throw interruption(incomplete, signal);
  const geometryOf = geometriesOf(units, simulated);
  const { plan, notes } = typeof planner === 'function' ? planner(geometryOf, transport.depth) : planner;
  for (const note of notes) terminal.note(note);
  if (!planWrites(plan)) return plan;
  const allowed = given['allow-write'];
  const stretches = describeDestruction(plan, geometryOf);
  terminal.note(
    `On ${drive.name}, this ${allowed ? 'destroys' : 'would destroy'} the data in:`,
    ...indent(stretches),
  );
  if (allowed) return plan;
  throw new DriveError('write-locked', 'Nothing was written, because writing is switched off.', {
    remedy: 'If you can lose that data, add --allow-write.',
  });
}

export const bench: Subcommand = {
  synopsis: 'DRIVE [JOBFILE] [--preset NAME] [--lun N] [--rw=] [--bs=] [--iodepth=] [--runtime=] [--json]',
  summary: 'Measure the drive with a workload, a preset or a fio job file',
  options: [
    ['--preset NAME', 'One of those below'],
    ['--allow-write', 'Let a job write. Without it, the blocks that it would destroy are only listed'],
    TRANSPORT_HELP,
    ['--json, --csv', "Print the result in the shape of fio's JSON, or as CSV"],
  ],
  details: [
    "The workload is set with fio's options. They override those of a JOBFILE.",
    ...indent(
      table([
        ['--rw=PATTERN', 'read (the default), randread, write, randwrite, rw or randrw'],
        ['--bs=SIZE', 'Bytes per I/O; k is 1024 (default 4k)'],
        ['--iodepth=N', 'I/Os in flight (default 1)'],
        ['--runtime=S', 'Seconds, or a number with ms, s, m or h (default 5; per step of a preset)'],
        ['--ramp_time=S', 'Time to run before measuring'],
        ['--offset=SIZE', 'Where the span starts: bytes or a share, such as 1g or 50%'],
        ['--size=SIZE', 'The span (default: up to the end). Without --runtime, one pass over it'],
        ['--rwmixread=N', "The reads' share of a mixed job, in percent (default 50)"],
        ['--randseed=N', 'Repeats the addresses of an earlier run'],
        ['--verify', 'Reads back and compares all that was written'],
        ['--numjobs=N', 'Copies of the job, at once; --group_reporting adds them up'],
        ['--lun N[,N...]', 'The logical units, all at once: numbers or 16 hex digits (default 0)'],
      ]),
    ),
    '  Also --name, --stonewall, --loops, --io_size, --number_ios, --offset_increment, --time_based, ' +
      '--norandommap, --randrepeat and --percentile_list.',
    '',
    'The presets:',
    ...indent(
      table([
        ['crystal', "CrystalDiskMark's default grid; takes --passes N and --with-writes"],
        ['depth', 'A sweep of the queue depth'],
        ['block-size', 'A sweep of the block size'],
        ['transport', 'UAS against Bulk-Only'],
      ]),
    ),
    '',
    'Ctrl-C ends the run early and prints the figures so far.',
  ],
  examples: [
    'bench sim:ssd --rw=randread --bs=4k --iodepth=16',
    'bench sim:ssd --preset transport --runtime=0.5',
    'bench 174c:55aa --bs=1m --iodepth=8 --runtime=10 --json',
  ],

  async run(args, context) {
    const { terminal } = context;
    const request = await readRequest(args, context);
    // In front, where a narrow terminal does not cut it off.
    const mark = isSimulated(request.given.drive) ? 'simulated  ' : '';
    let plan: BenchPlan;
    const run = await withDrive(
      request.given,
      context,
      async (engine, connection) =>
        engine.benchPlan((plan = await prepare(request, engine, connection, context))),
      (event) => {
        if (event.type === 'bench-progress') terminal.progress(mark + progressLine(event.progress, plan));
      },
    );
    if (request.format === 'normal') terminal.print(describeRun(run));
    else {
      if (request.format === 'json') terminal.printJson(toFioJson(run, version));
      else terminal.printVerbatim(toCsv([run]).trimEnd().replaceAll('\r\n', '\n'));
      for (const warning of warningsOfRun(run)) terminal.note(warning);
    }
    if (run.problem) terminal.problem(run.problem);
    if (run.ending === 'stopped') terminal.note('uascope: The run was stopped early.');
    return run.ending === 'complete' ? Exit.done : Exit.failed;
  },
};
