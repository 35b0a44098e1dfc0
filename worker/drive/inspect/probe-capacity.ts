import {
  Capacity10,
  Capacity16,
  decodeCapacity10,
  decodeCapacity16,
  isBelievable,
} from '../../scsi/capacity.ts';
import { readCapacity10Cdb, readCapacity16Cdb, readCdb } from '../../scsi/cdb.ts';
import type { Outcome } from '../../scsi/execute.ts';
import { DISK } from '../../scsi/inquiry.ts';
import type { UnitReport } from '../report.ts';
import { keepPage } from '../unit-report.ts';
import { askExtraPage, noteRefusal } from './ask-page.ts';
import type { ProbeContext, Prober } from './prober.ts';

const LBA_OUT_OF_RANGE = 0x21;

const LONG = {
  id: 'capacity-16',
  title: 'READ CAPACITY(16)',
  cdb: readCapacity16Cdb(Capacity16.size),
  size: Capacity16.size,
  decode: decodeCapacity16,
};
const SHORT = {
  id: 'capacity-10',
  title: 'READ CAPACITY(10)',
  cdb: readCapacity10Cdb(),
  size: Capacity10.size,
  decode: decodeCapacity10,
};

/** The longer form comes first where it can: some bridges answer the shorter with the capacity modulo 2 TiB. */
function formsToAsk({ cautious, quirks }: ProbeContext) {
  if (quirks?.has('noCapacity16')) return [SHORT];
  return cautious && !quirks?.has('needsCapacity16') ? [SHORT, LONG] : [LONG, SHORT];
}

/** Gives a ready unit its capacity, or the state that explains why it has none. */
export async function probeCapacity(prober: Prober, unit: UnitReport): Promise<void> {
  const { quirks } = prober.context;
  const forms = formsToAsk(prober.context);
  let reason = '';
  for (const form of forms) {
    const outcome = await prober.ask(form.cdb, form.size);
    if (outcome.kind !== 'good') {
      noteRefusal(unit, form, outcome);
      reason = outcome.message;
      continue;
    }
    const { capacity, decoded } = form.decode(outcome.data);
    // All ones in the short form is no fault: it says to ask the long one. A reader without that has no card.
    if (form === SHORT && forms[0] === SHORT && Capacity10.decode(outcome.data).lastLba === 0xffff_ffffn) {
      if (forms.includes(LONG)) continue;
      Object.assign(unit, { state: 'no-medium', stateText: 'There is no medium in it.' });
      return;
    }
    keepPage(unit, form.id, decoded);
    if (capacity) {
      if (capacity.blocks > 2n ** 32n) await noteShortCapacity(prober, unit);
      const tooHigh =
        quirks?.has('capacityOneTooHigh') || (quirks?.has('oddCapacityOneTooHigh') && capacity.blocks % 2n);
      const blocks = capacity.blocks - (tooHigh && capacity.blocks > 1n ? 1n : 0n);
      Object.assign(unit, capacity, { state: 'ready', stateText: 'Ready.', blocks: String(blocks) });
      return checkCapacity(prober, unit, blocks, capacity.blockSize);
    }
    reason = decoded.problems.join(' ');
  }
  Object.assign(unit, { state: 'failed', stateText: `It gives no usable capacity: ${reason}` });
}

/** Beyond 2 TiB the short form must give all ones. Any other answer is kept, as evidence. */
async function noteShortCapacity(prober: Prober, unit: UnitReport): Promise<void> {
  const outcome = await prober.ask(SHORT.cdb, SHORT.size);
  const short = outcome.kind === 'good' ? SHORT.decode(outcome.data) : null;
  if (short?.capacity) keepPage(unit, SHORT.id, short.decoded);
}

/** Adds the long form, with the physical block size, where the short one was enough. */
export async function probeLongCapacity(prober: Prober, unit: UnitReport): Promise<void> {
  if (unit.state !== 'ready' || prober.context.quirks?.has('noCapacity16')) return;
  const data = await askExtraPage(prober, unit, {
    ...LONG,
    cdb: () => LONG.cdb,
    firstLength: LONG.size,
    faultOf: () => null,
  });
  if (!data) return;
  const { capacity, decoded } = LONG.decode(data);
  keepPage(unit, LONG.id, decoded);
  if (capacity && capacity.blockSize === unit.blockSize) unit.physicalBlockSize = capacity.physicalBlockSize;
}

const isAbsent = (outcome: Outcome) => outcome.kind === 'status' && outcome.sense?.asc === LBA_OUT_OF_RANGE;

/** Reads the last block, alone, as operating systems do. A capacity whose end is not there is not worked on. */
async function checkCapacity(
  prober: Prober,
  unit: UnitReport,
  blocks: bigint,
  blockSize: number,
): Promise<void> {
  unit.benchBlocked = isBelievable(blocks * BigInt(blockSize))
    ? null
    : 'The capacity that it reports cannot be right.';
  // An optical disc may end in blocks that were never meant to be read.
  if (unit.deviceType !== DISK) return;
  const read = (lba: bigint) => prober.ask(readCdb(lba, 1), blockSize);
  if (prober.context.quirks?.has('firstReadFails')) await read(0n);
  const last = await read(blocks - 1n);
  if (last.kind === 'good') return;
  unit.lastBlockFault = `Reading block ${blocks - 1n} ends in ${last.message.replace(/\.$/, '')}.`;
  if (!isAbsent(last)) return;
  if (blocks > 1n && (await read(blocks - 2n)).kind === 'good') {
    unit.blocks = String(blocks - 1n);
    unit.lastBlockFault += ' The block before it can be read, so the capacity here is one block less.';
  } else unit.benchBlocked ??= 'The capacity that it reports cannot be right: its last blocks do not exist.';
}
