import { DriveError, toProblem } from '../usb/errors.ts';
import { sameBytes } from '../wire/bytes.ts';
import type { Blocks } from './blocks.ts';
import { type Extent, saveJournal } from './journal.ts';
import type { JournalStore } from './journal-store.ts';
import { Marks } from './marks.ts';
import { notTakenBack, putBack, startCrcOf } from './restore.ts';
import type { Plan, Sample, Span } from './round-plan.ts';
import type { CapacityProgress } from './types.ts';
import { findPeriod } from './wrap-around.ts';

export interface RoundContext {
  blocks: Blocks;
  journals: JournalStore;
  signal: AbortSignal;
  onStep: (step: CapacityProgress['step'], done: number) => void;
  /** Kept up to date, so that it is right however the round ends. */
  tally: { markedBytes: number; restored: boolean };
}

export interface RoundResult {
  /** The probes and the window, in order. */
  samples: Sample[];
  /** The distance at which addresses repeat, or a multiple of it. */
  period: number | null;
  /** The blocks that read differently now than before the round. */
  changed: number[];
}

/** Runs `work` on each item, with progress, until the user stops it. */
async function each<T>(
  { signal, onStep }: RoundContext,
  step: CapacityProgress['step'],
  items: T[],
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  for (const [index, item] of items.entries()) {
    onStep(step, index / items.length);
    signal.throwIfAborted();
    await work(item);
  }
}

async function readBack(context: RoundContext, marks: Marks, spans: Span[], marked: Extent[]) {
  const { blocks } = context;
  const markedAt = new Map(marked.map(({ lba, data }) => [lba, blocks.countIn(data)]));
  const samples: Sample[] = [];
  const strays: { lba: number; writtenTo: number }[] = [];
  await each(context, 'reading', spans, async ({ lba, count }) => {
    const data = await blocks.read(lba, markedAt.get(lba) ?? 0);
    for (let index = 0; index < count; index++) {
      const writtenTo = marks.addressOf(blocks.blockOf(data, index));
      const kept = writtenTo === lba + index;
      if (!kept && writtenTo !== null) strays.push({ lba: lba + index, writtenTo });
      const last = samples.at(-1);
      if (last?.kept === kept && last.lba + last.count === lba + index) last.count++;
      else samples.push({ lba: lba + index, count: 1, kept });
    }
  });
  return { samples, strays };
}

/** What kept its mark, and the filler if the flash goes on beyond it. */
function realSpans(plan: Plan, { samples, period }: Omit<RoundResult, 'changed'>): Span[] {
  const kept = samples.filter((sample) => sample.kept);
  const reachesWindow = period === null && kept.some(({ lba, count }) => lba + count > plan.windowStart);
  return reachesWindow ? [...kept, ...plan.filler] : kept;
}

/** Marks the blocks of `plan`, sees what the drive made of that, and puts them back. */
export async function runRound(context: RoundContext, plan: Plan): Promise<RoundResult> {
  const { blocks, journals, signal, onStep, tally } = context;
  const marks = new Marks(blocks.unit.blockSize);

  // Every original is read before the first write: on a drive that wraps around, a later read could return
  // a mark, and the journal would keep that. What cannot be read is not written, and so counts as lost.
  const originals: Extent[] = [];
  await each(context, 'saving', [...plan.probes, ...plan.window, ...plan.filler], async ({ lba, count }) => {
    const data = await blocks.read(lba, count);
    if (data.length > 0) originals.push({ lba, data });
  });
  const about = { unit: blocks.unit, nonce: marks.nonce, startCrc: await startCrcOf(blocks) };
  await saveJournal(journals, about, originals).catch((error: unknown) => {
    throw new DriveError(
      'unavailable',
      `The original blocks could not be saved, so the check did not go on: ${toProblem(error).message}`,
      { remedy: `Make room in ${journals.locate(marks.nonce)}, or choose a smaller cache size.` },
    );
  });

  const written: Extent[] = [];
  const test = async () => {
    await each(context, 'marking', originals, async (extent) => {
      written.push(extent);
      tally.restored = false;
      await blocks.write({ lba: extent.lba, data: marks.make(extent.lba, blocks.countIn(extent.data)) });
      tally.markedBytes += extent.data.length;
    });
    await blocks.flush();
    const { samples, strays } = await readBack(context, marks, [...plan.probes, ...plan.window], written);
    const period = await findPeriod({ blocks, marks, plan, samples, strays }, (done) => {
      onStep('searching', done);
      signal.throwIfAborted();
    });
    return { samples, period };
  };
  const outcome = test();
  const tested = await outcome.catch(() => null);

  const changed = await putBack(blocks, marks, written, (done) => onStep('restoring', done)).catch(
    async (error: unknown) => {
      // A drive that refuses every write, as a write-protected one does, refuses these too.
      if (await wasNeverWritten(blocks, written).catch(() => false)) return [];
      throw error;
    },
  );
  // The missing blocks of a fake may read as anything. A round that was cut short has shown none to be missing.
  const real = tested && realSpans(plan, tested);
  const spoilt = changed.find(
    (block) => real?.some(({ lba, count }) => block >= lba && block < lba + count) ?? true,
  );
  if (spoilt !== undefined) {
    throw notTakenBack(spoilt, `Do not trust the drive. The original is in ${journals.locate(marks.nonce)}.`);
  }
  tally.restored = true;
  await journals.remove(marks.nonce);
  return { ...(await outcome), changed };
}

/** Only when the very first write failed is it certain that no cache hides a mark. */
async function wasNeverWritten(blocks: Blocks, [first, ...others]: Extent[]): Promise<boolean> {
  if (!first || others.length > 0) return false;
  return sameBytes(await blocks.read(first.lba, blocks.countIn(first.data)), first.data);
}
