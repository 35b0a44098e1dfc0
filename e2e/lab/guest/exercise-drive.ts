// Does to one drive what the command line does not offer, and prints what came of it as JSON.
import { createHash, randomFillSync } from 'node:crypto';
import { LinuxSource } from '../../../cli/libusb/linux/source.ts';
import { PortableSource } from '../../../cli/libusb/portable/source.ts';
import { methodsOn } from '../../../worker/drive/activities/index.ts';
import { Drive } from '../../../worker/drive/drive.ts';
import type { HeldCommand } from '../../../worker/drive/engine.ts';
import type { UnitReport } from '../../../worker/drive/report.ts';
import { readCdb, writeCdb } from '../../../worker/scsi/cdb.ts';
import { execute, type Request } from '../../../worker/scsi/execute.ts';
import { systemClock } from '../../../worker/time/clock.ts';
import type { DriveListing } from '../../../worker/usb/source.ts';
import type { Bytes } from '../../../worker/wire/bytes.ts';

const CHUNK_BYTES = 64 * 1024;
const CHUNKS = 64;

const sha256 = (chunks: Bytes[]) => createHash('sha256').update(Buffer.concat(chunks)).digest('hex');

/** The address of one of the chunks that end a unit. */
function extentOf({ blocks, blockSize }: UnitReport, chunk: number): [lba: bigint, blocks: number] {
  if (blocks === null || blockSize === null) throw new Error('The unit has no capacity.');
  const length = CHUNK_BYTES / blockSize;
  return [BigInt(blocks) - BigInt((CHUNKS - chunk) * length), length];
}

/** Submits every request at once. `depth` is how many of them went on the wire together. */
async function runQueued(drive: Drive, requests: Request[]) {
  const running = requests.map((request) => execute(drive.commands, request));
  const depth = drive.commands.inFlight;
  const data = (await Promise.all(running)).map((outcome) => {
    if (outcome.kind !== 'good') throw new Error(outcome.message);
    return outcome.data;
  });
  return { data, depth };
}

async function readEnd(drive: Drive, unit: UnitReport) {
  const reads = Array.from({ length: CHUNKS }, (_, chunk) => ({
    lun: unit.lun,
    cdb: readCdb(...extentOf(unit, chunk)),
    dataInLength: CHUNK_BYTES,
  }));
  const { data, depth } = await runQueued(drive, reads);
  return { hash: sha256(data), depth };
}

async function writeEnd(drive: Drive, unit: UnitReport) {
  const chunks = Array.from({ length: CHUNKS }, () => randomFillSync(new Uint8Array(CHUNK_BYTES)));
  const writes = chunks.map((dataOut, chunk) => ({
    lun: unit.lun,
    cdb: writeCdb(...extentOf(unit, chunk)),
    dataOut,
  }));
  const { depth } = await runQueued(drive, writes);
  return { hash: sha256(chunks), depth };
}

let held: HeldCommand[] = [];

/** Holds three reads, aborts the one at `victim`, and lets the others finish. */
async function abortOne(drive: Drive, unit: UnitReport, victim: number) {
  const tag = (await methodsOn(() => drive).hold({ lun: unit.lun, count: 3 }))[victim]?.tag;
  const { responseCode, abortedTags } = await methodsOn(() => drive).manage({
    function: 'abort-task',
    lun: unit.lun,
    tag,
  });
  await drive.stop();
  const states = held.map(({ state }) => state);
  return { victim, tag, responseCode, abortedTags, states, readAfter: await readEnd(drive, unit) };
}

async function exercise(drive: Drive, listing: DriveListing) {
  const { units } = await methodsOn(() => drive).inspect();
  const [first] = units;
  if (!first) throw new Error('The drive has no logical unit.');

  const lockedWrite = await execute(drive.commands, {
    lun: first.lun,
    cdb: writeCdb(...extentOf(first, 0)),
    dataOut: new Uint8Array(CHUNK_BYTES),
  });
  drive.unlockWrites(listing.name);

  const copies = [];
  for (const unit of units) {
    copies.push({ lun: unit.lun, written: await writeEnd(drive, unit), read: await readEnd(drive, unit) });
  }
  // At high speed the first has been offered its data phase and the last has not.
  const aborts = [await abortOne(drive, first, 0), await abortOne(drive, first, 2)];
  return { listing, lockedWrite, copies, aborts };
}

export type Exercise = Awaited<ReturnType<typeof exercise>>;

const [id, kind] = process.argv.slice(2);
// The lab's drives are not mounted, which that source cannot find out on Linux.
const source = kind === 'portable' ? new PortableSource(async () => undefined) : new LinuxSource();
const listing = (await source.list()).find((drive) => drive.id === id);
if (!listing) throw new Error(`No drive is at ${id}.`);
const drive = await Drive.open(listing, await source.open(listing.id), {
  clock: systemClock,
  allowWrite: true,
  onEvent(event) {
    if (event.type === 'held') held = event.commands;
    else console.error(JSON.stringify(event));
  },
});
try {
  console.log(JSON.stringify(await exercise(drive, listing)));
} finally {
  await drive.close();
}
