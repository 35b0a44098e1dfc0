import { isBelievable, reportedBytes } from '../scsi/capacity.ts';
import type { Lun } from '../scsi/lun.ts';
import { type Bytes, fromHex } from '../wire/bytes.ts';
import type { Decoded } from '../wire/layout.ts';
import type { Missing, UnitReport } from './report.ts';

/** A page, whether or not it was read. */
export type Topic = Pick<Missing, 'id' | 'title'>;

export function unprobedUnit(lun: Lun): UnitReport {
  const stateText = 'The inspection ended before its state was known.';
  return {
    lun,
    deviceType: null,
    kind: 'unknown',
    vendor: '',
    product: '',
    revision: '',
    serial: null,
    removable: false,
    state: 'not-ready',
    stateText,
    blocks: null,
    blockSize: null,
    physicalBlockSize: null,
    lastBlockFault: null,
    writeProtected: null,
    writeCache: null,
    rotationRate: null,
    benchBlocked: stateText,
    naa: [],
    wwnName: null,
    designators: [],
    health: null,
    contents: null,
    pages: [],
    missing: [],
  };
}

/** Unlike a benchmark, the tests of the medium are wanted most when the last blocks cannot be read. */
export function hasTestableMedium(unit: UnitReport): boolean {
  const bytes = reportedBytes(unit);
  return bytes !== null && isBelievable(bytes);
}

/** `vpd-83`, or `mode-0a-01` with a subpage. */
export function pageId(kind: 'vpd' | 'mode' | 'log', page: number, subpage = 0): string {
  return [
    kind,
    ...(subpage ? [page, subpage] : [page]).map((code) => code.toString(16).padStart(2, '0')),
  ].join('-');
}

export function pageBytes({ pages }: UnitReport, id: string): Bytes | undefined {
  const page = pages.find((candidate) => candidate.id === id);
  return page && fromHex(page.hex);
}

/** Whether the unit has been asked for the page, with any result. */
export function wasAsked({ pages, missing }: UnitReport, { id }: Topic): boolean {
  return [...pages, ...missing.filter(({ cause }) => cause !== 'skipped')].some((entry) => entry.id === id);
}

export function keepPage(unit: UnitReport, id: string, decoded: Decoded): void {
  const index = unit.pages.findIndex((page) => page.id === id);
  unit.pages[index < 0 ? unit.pages.length : index] = { id, ...decoded };
  unit.missing = unit.missing.filter((entry) => entry.id !== id);
}

/** Says why a page is not there, unless the unit has already been asked for it. */
export function missPage(unit: UnitReport, topic: Topic, cause: Missing['cause'], detail: string): void {
  if (wasAsked(unit, topic)) return;
  const { id, title } = topic;
  unit.missing = [...unit.missing.filter((entry) => entry.id !== id), { id, title, cause, detail }];
}
