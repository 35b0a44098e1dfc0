import { DriveError, toProblem } from '../usb/errors.ts';
import { type Bytes, NO_BYTES, sameBytes } from '../wire/bytes.ts';
import { crc32 } from '../wire/crc32.ts';
import { plural } from '../wire/units.ts';
import type { Blocks } from './blocks.ts';
import { isSamePlace, isSameUnit } from './identity.ts';
import { type Extent, type JournalHeader, parseJournalBody, parseJournalHeader } from './journal.ts';
import type { JournalStore } from './journal-store.ts';
import { Marks } from './marks.ts';

const START_BYTES = 16 * 1024;
/** Losing power in a write can leave a few blocks unreadable until they are written again. More are a defect. */
const MOST_TORN_BLOCKS = 64;

export async function startCrcOf(blocks: Blocks): Promise<number> {
  return crc32(await blocks.read(0, Math.ceil(START_BYTES / blocks.unit.blockSize)));
}

export function notTakenBack(lba: number, remedy?: string): DriveError {
  return new DriveError(
    'drive-failed',
    `Block ${lba} did not take its content back.`,
    remedy ? { remedy } : {},
  );
}

/**
 * Writes the originals and reads them back. Throws if a mark is left; returns the addresses that hold
 * something else, as the missing blocks of a fake do.
 */
export async function putBack(
  blocks: Blocks,
  marks: Marks,
  originals: Extent[],
  onProgress: (done: number) => void,
): Promise<number[]> {
  // Where two addresses share a cell, the lower one is the one that file systems use, so it goes last.
  const descending = originals.toSorted((a, b) => b.lba - a.lba);
  let steps = 0;
  const step = () => onProgress(++steps / (3 * originals.length));
  // A fake's cache may ignore the flush. The second pass pushes the first out of it, and what it holds then
  // is what the medium holds too.
  for (const extent of [...descending, ...descending]) {
    await blocks.write(extent);
    step();
  }
  await blocks.flush();

  const differing: number[] = [];
  for (const { lba, data } of descending.reverse()) {
    const now = await blocks.read(lba, blocks.countIn(data));
    for (let index = 0; index < blocks.countIn(data); index++) {
      const block = blocks.blockOf(now, index);
      if (marks.owns(block)) throw notTakenBack(lba + index);
      if (!sameBytes(block, blocks.blockOf(data, index))) differing.push(lba + index);
    }
    step();
  }
  return differing;
}

/** What became of the journal of an interrupted check. */
export type Recovery =
  /** `overwritten` blocks were written by something else since, and were left as they are. */
  | { kind: 'restored'; marked: number; overwritten: number }
  /** The check had written nothing yet, or had put everything back. */
  | { kind: 'untouched' }
  /** `failed` says that the drive may hold marks; `unused` that nothing shows the journal to be its own. */
  | { kind: 'failed' | 'unused'; reason: string; location: string };

/** The blocks one by one, with the first `mostTorn` unreadable ones empty. A further one ends the list. */
async function readAround(blocks: Blocks, lba: number, count: number, mostTorn: number): Promise<Bytes[]> {
  const found: Bytes[] = [];
  for (let torn = 0; found.length < count; torn++) {
    const part = await blocks.read(lba + found.length, count - found.length);
    for (let index = 0; index < blocks.countIn(part); index++) found.push(blocks.blockOf(part, index));
    if (found.length === count || torn === mostTorn) break;
    found.push(NO_BYTES);
  }
  return found;
}

/** Sorts the journal's blocks by what they hold now. Writes nothing, since a write could show at an alias. */
async function survey(blocks: Blocks, marks: Marks, originals: Extent[], onStep: () => void) {
  const found = { marked: 0, overwritten: 0, torn: 0, unseen: 0, restorable: [] as Extent[] };
  /** The marked and the torn blocks. */
  const owed = new Set<number>();
  const { blockSize } = blocks.unit;
  for (const { lba, data } of originals) {
    const now = await readAround(blocks, lba, blocks.countIn(data), MOST_TORN_BLOCKS - found.torn);
    found.unseen += blocks.countIn(data) - now.length;
    let start = 0;
    const endRun = (end: number) => {
      const run = { lba: lba + start, data: data.subarray(start * blockSize, end * blockSize) };
      if (end > start) found.restorable.push(run);
      start = end + 1;
    };
    for (const [index, block] of now.entries()) {
      if (block.length === 0 || marks.owns(block)) {
        found[block.length === 0 ? 'torn' : 'marked']++;
        owed.add(lba + index);
      }
      // A block that looks restored is written again: the original may be in a cache, with a mark beneath.
      else if (!sameBytes(block, blocks.blockOf(data, index))) {
        found.overwritten++;
        endRun(index);
      }
    }
    endRun(now.length);
    onStep();
  }
  return { ...found, owed };
}

/** Returns null if the unit shows no sign of being the journal's. */
async function replay(
  blocks: Blocks,
  header: JournalHeader,
  originals: Extent[],
  onProgress: (done: number) => void,
): Promise<Recovery | null> {
  const marks = new Marks(blocks.unit.blockSize, header.nonce);
  let steps = 0;
  // What was written since must be on the medium, or an alias of it would still show the mark.
  await blocks.flush();
  const { marked, overwritten, torn, unseen, owed, restorable } = await survey(blocks, marks, originals, () =>
    onProgress(++steps / originals.length / 4),
  );
  // Serial numbers repeat, above all on fakes. Only a mark with this nonce proves that it is the same drive.
  if (marked > 0) {
    const differing = await putBack(blocks, marks, restorable, (done) => onProgress((1 + 3 * done) / 4));
    const spoilt = differing.find((lba) => owed.has(lba));
    if (spoilt !== undefined) throw notTakenBack(spoilt);
  }
  const unreadable = unseen + (marked > 0 ? 0 : torn);
  if (unreadable > 0) {
    throw new DriveError('drive-failed', `${plural(unreadable, 'block')} could not be read or put back.`);
  }
  if (marked > 0) return { kind: 'restored', marked, overwritten };
  // A clone in the next bay can have the same serial number and content, while the marks are on the other disk.
  if (overwritten > 0 || !isSamePlace(header.unit, blocks.unit)) return null;
  return (await startCrcOf(blocks)) === header.startCrc ? { kind: 'untouched' } : null;
}

/** Undoes every interrupted check of this unit, the latest first. A journal is removed only when it is spent. */
export async function recover(
  blocks: Blocks,
  store: JournalStore,
  withWrites: <T>(work: () => Promise<T>) => Promise<T>,
  onProgress: (done: number) => void,
): Promise<Recovery[]> {
  const recoveries: Recovery[] = [];
  const keep = (kind: 'failed' | 'unused', name: string, reason: string) =>
    recoveries.push({ kind, reason, location: store.locate(name) });

  const own = (await store.list()).flatMap(({ name, header: line }) => {
    try {
      const header = parseJournalHeader(line);
      return isSameUnit(header.unit, blocks.unit) ? [{ name, header }] : [];
    } catch (error) {
      keep('unused', name, `It may be for any drive. ${toProblem(error).message}`);
      return [];
    }
  });
  own.sort((a, b) => b.header.createdAt.localeCompare(a.header.createdAt));

  for (const { name, header } of own) {
    try {
      const originals = parseJournalBody(header, await store.load(name));
      const recovery = await withWrites(() => replay(blocks, header, originals, onProgress));
      if (recovery) {
        await store.remove(name);
        recoveries.push(recovery);
      } else {
        keep('unused', name, 'This drive holds none of its marks: it was rewritten, or it only looks alike.');
      }
    } catch (error) {
      keep('failed', name, toProblem(error).message);
    }
  }
  return recoveries;
}
