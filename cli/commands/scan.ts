import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Connection, EngineEvent } from '../../worker/drive/engine.ts';
import { scanFacts, scanProgressText } from '../../worker/medium/describe.ts';
import { type ScanResult, ScanResultSchema } from '../../worker/medium/types.ts';
import { parseLun, type Lun } from '../../worker/scsi/lun.ts';
import { Turns } from '../../worker/time/turns.ts';
import { DriveError, toProblem } from '../../worker/usb/errors.ts';
import { facts } from '../../worker/wire/columns.ts';
import { crc32 } from '../../worker/wire/crc32.ts';
import { plural } from '../../worker/wire/units.ts';
import { stateFolder, writeDurably } from '../journal-files.ts';
import { parseArguments, parseWhole, usageError } from './arguments.ts';
import { mapLines } from './scan-map.ts';
import { Exit, type Subcommand } from './subcommand.ts';
import { LUN_HELP, TRANSPORT_HELP, TRANSPORT_OPTION, withDrive } from './with-drive.ts';

/** At most this much of a scan is lost to a kill. */
const SAVE_EVERY_MS = 30_000;
const LAST_BLOCK = 10 ** 15 - 2;

/** The file is found by the bridge; the engine then checks that the scan is of the unit behind it. */
function savedScanPath({ usb }: Connection, lun: Lun): string {
  const name = crc32(Buffer.from(JSON.stringify([usb.vendorId, usb.productId, usb.serial, lun])));
  return join(stateFolder(), `scan-${name.toString(16)}.json`);
}

async function loadScan(path: string): Promise<ScanResult> {
  const remedy = 'Start a new scan without --resume.';
  const text = await readFile(path, 'utf8').catch(() => {
    throw new DriveError('not-found', 'There is no unfinished scan of this unit.', { remedy });
  });
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), ScanResultSchema), text);
  if (parsed.success) return parsed.output;
  throw new DriveError('unsupported', `${path} holds no scan that can be resumed.`, { remedy });
}

export const scan: Subcommand = {
  synopsis: 'DRIVE [--lun N] [--from BLOCK] [--to BLOCK] [--resume] [--transport T] [--json]',
  summary: 'Read every block, and find the slow and unreadable ones; nothing is written',
  options: [
    LUN_HELP,
    ['--from BLOCK', 'The first block to read (default 0)'],
    ['--to BLOCK', 'The last block to read (default: the last of the unit)'],
    ['--resume', 'Go on with the unfinished scan of this unit'],
    TRANSPORT_HELP,
    ['--json', 'Print the result as JSON'],
  ],
  details: [
    'Ctrl-C stops the scan and keeps it for --resume. The exit status is 1 if a block is unreadable.',
  ],
  examples: ['scan sim:bad-blocks', 'scan /dev/sdb --resume'],

  async run(args, context) {
    const { terminal, clock } = context;
    const given = parseArguments(args, ['drive'], {
      lun: { type: 'string' },
      from: { type: 'string' },
      to: { type: 'string' },
      resume: { type: 'boolean' },
      ...TRANSPORT_OPTION,
      json: { type: 'boolean' },
    });
    if (given.resume && (given.from ?? given.to) !== undefined) {
      throw usageError('--resume keeps the range of the unfinished scan, so it takes no --from or --to.');
    }
    const lun = parseLun(given.lun);
    const from =
      given.from === undefined ? undefined : String(parseWhole('--from', given.from, 0, LAST_BLOCK));
    const to = given.to === undefined ? undefined : String(parseWhole('--to', given.to, 0, LAST_BLOCK) + 1);

    let path = '';
    let savedAt = clock.now();
    const saving = new Turns();
    const save = (scan: ScanResult) =>
      saving
        .take(() => writeDurably(path, [JSON.stringify(scan)]))
        .then(
          () => true,
          (error) =>
            terminal.note(`uascope: The scan cannot be kept for --resume: ${toProblem(error).message}`),
        );
    const onEvent = (event: EngineEvent) => {
      if (event.type !== 'scan-progress') return;
      const { scan } = event;
      terminal.progress(`${scanProgressText(scan)}, ${plural(scan.badBlocks, 'unreadable block')}`);
      if (clock.now() - savedAt < SAVE_EVERY_MS) return;
      savedAt = clock.now();
      void save(scan);
    };
    const result = await withDrive(
      given,
      context,
      async (engine, connection) => {
        path = savedScanPath(connection, lun);
        return engine.scan({ lun, from, to, resume: given.resume ? await loadScan(path) : undefined });
      },
      onEvent,
    );

    if (given.json) terminal.printJson(result);
    else {
      const headline = result.summary + (result.simulated ? ' (simulated)' : '');
      terminal.print([headline, ...facts(scanFacts(result)), '', ...mapLines(result)]);
    }
    if (result.problem) terminal.problem(result.problem);
    if (result.ending !== 'complete') {
      if (await save(result))
        terminal.note('uascope: The scan is unfinished. Add --resume to go on with it.');
      return Exit.failed;
    }
    // A short look at a few blocks does not cost a long scan its place.
    await saving.take(async () => {
      const saved = await loadScan(path).catch(() => null);
      if (saved?.from === result.from && saved.to === result.to) await rm(path, { force: true });
    });
    return result.badBlocks > 0 ? Exit.failed : Exit.done;
  },
};
