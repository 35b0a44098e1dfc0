import { ModeSense6Cdb, Opcode } from '../../scsi/cdb.ts';
import { type Bytes, concat, NO_BYTES } from '../../wire/bytes.ts';
import { type Condition, Conditions } from '../conditions.ts';
import type { UnitProfile } from '../profile.ts';
import { bigEndian, page } from './build.ts';

const ALL_PAGES = 0x3f;
const ALL_SUBPAGES = 0xff;
const PageControl = { changeable: 1, saved: 3 };

function pagesOf({ senseFormat }: UnitProfile): Bytes[] {
  const modePage = (code: number, length: number, contents: Record<number, number[]>) =>
    page(length, { 0: [code, length - 2], ...contents });
  return [
    // Reallocates on reads and writes.
    modePage(0x01, 12, { 2: [0xc0] }),
    // The write cache is on.
    modePage(0x08, 20, { 2: [0x04] }),
    // D_SENSE as the unit has it, unrestricted reordering, and no limit to BUSY.
    modePage(0x0a, 12, { 2: [senseFormat === 'descriptor' ? 0x04 : 0, 0x10], 8: [0xff, 0xff] }),
    // Exceptions are reported on request.
    modePage(0x1c, 12, { 3: [0x06] }),
  ];
}

/** The answer to either form of MODE SENSE. Nothing can be changed or saved. */
export function modeSense(unit: UnitProfile, cdb: Bytes): Bytes | Condition {
  const { noBlockDescriptors, pageControl, pageCode, subpageCode } = ModeSense6Cdb.decode(cdb);
  if (pageControl === PageControl.saved) return Conditions.savingNotSupported;
  const pages = pagesOf(unit).filter(([code]) => pageCode === ALL_PAGES || pageCode === code);
  if (pages.length === 0 || (subpageCode !== 0 && subpageCode !== ALL_SUBPAGES))
    return Conditions.invalidFieldInCdb;
  if (pageControl === PageControl.changeable) for (const bytes of pages) bytes.fill(0, 2);

  const blocks = unit.blocks > 0xffff_ffffn ? 0xffff_ffffn : unit.blocks;
  const descriptor = noBlockDescriptors
    ? NO_BYTES
    : concat(bigEndian(blocks, 4), bigEndian(unit.blockSize, 4));
  const body = concat(descriptor, ...pages);
  const header =
    cdb[0] === Opcode.modeSense6
      ? Uint8Array.of(3 + body.length, 0, 0, descriptor.length)
      : page(8, { 0: bigEndian(6 + body.length, 2), 7: [descriptor.length] });
  return concat(header, body);
}
