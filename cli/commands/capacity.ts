import type { EngineEvent } from '../../worker/drive/engine.ts';
import { bytesOf } from '../../worker/fio/values.ts';
import { capacityFacts, capacityProgressText } from '../../worker/medium/describe.ts';
import { CACHE_BYTES } from '../../worker/medium/types.ts';
import { parseLun } from '../../worker/scsi/lun.ts';
import { DriveError } from '../../worker/usb/errors.ts';
import { facts, indent } from '../../worker/wire/columns.ts';
import { formatSize } from '../../worker/wire/units.ts';
import { parseArguments, usageError } from './arguments.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { LUN_HELP, TRANSPORT_HELP, TRANSPORT_OPTION, withDrive, WRITE_OPTION } from './with-drive.ts';

const CACHE_RANGE = `${formatSize(CACHE_BYTES.least)} to ${formatSize(CACHE_BYTES.most)}`;

/** Every spelling of a prefix, `32m` and `32 MiB` alike, counts in 1024s. */
function parseCache(text: string): number {
  const bytes = bytesOf(text.replace(/ ?([kmg])ib$/i, '$1'));
  if (bytes >= CACHE_BYTES.least && bytes <= CACHE_BYTES.most) return bytes;
  throw usageError(`--cache takes a size from ${CACHE_RANGE}, such as 64m; not "${text}".`);
}

export const capacity: Subcommand = {
  synopsis: 'DRIVE --allow-write [--lun N] [--cache SIZE] [--transport T] [--json]',
  summary: 'Check that the drive holds as much as it claims; writes, and puts the blocks back',
  options: [
    ['--allow-write', 'Needed: the check overwrites samples, and then restores them from a journal'],
    LUN_HELP,
    [
      '--cache SIZE',
      `The cache to defeat, ${CACHE_RANGE} (default ${formatSize(CACHE_BYTES.usual)}); twice as much is written`,
    ],
    TRANSPORT_HELP,
    ['--json', 'Print the result as JSON'],
  ],
  details: [
    'Back the drive up first. Ctrl-C puts the blocks back before it ends. After a kill or an unplug, ' +
      'the next command that opens the drive does. The exit status is 0 only if the drive passes.',
  ],
  examples: ['capacity sim:fake-wrap --allow-write'],

  async run(args, context) {
    const { terminal } = context;
    const given = parseArguments(args, ['drive'], {
      ...WRITE_OPTION,
      lun: { type: 'string' },
      cache: { type: 'string' },
      ...TRANSPORT_OPTION,
      json: { type: 'boolean' },
    });
    const request = {
      lun: parseLun(given.lun),
      cacheBytes: given.cache === undefined ? undefined : parseCache(given.cache),
    };
    if (!given['allow-write']) {
      throw new DriveError('write-locked', 'The capacity check writes to the drive.', {
        remedy: 'Back the drive up, then add --allow-write. The blocks are put back afterwards.',
      });
    }
    const onEvent = (event: EngineEvent) => {
      if (event.type === 'capacity-progress') terminal.progress(capacityProgressText(event.progress));
    };
    const result = await withDrive(given, context, (engine) => engine.checkCapacity(request), onEvent);

    if (given.json) terminal.printJson(result);
    else {
      terminal.print([
        result.summary + (result.simulated ? ' (simulated)' : ''),
        ...facts(capacityFacts(result)),
        ...(result.caveats.length > 0 ? ['', 'What this does not prove:'] : []),
        ...indent(result.caveats.map((caveat) => `- ${caveat}`)),
      ]);
    }
    if (result.problem) terminal.problem(result.problem);
    return result.verdict === 'passed' ? Exit.done : Exit.failed;
  },
};
