import { redactContents } from '../contents/redact.ts';
import type { Finding, Page, UnitReport } from '../drive/report.ts';
import { redactAtaIdentify, redactHealth } from '../health/redact.ts';
import type { Designator } from '../scsi/designator.ts';
import { identifyingRanges } from '../scsi/identifying.ts';
import { type Bytes, fromHex, hexCode, sameBytes, toHex } from '../wire/bytes.ts';
import { flatten } from '../wire/field-rows.ts';
import type { Annotation, Decoded } from '../wire/layout.ts';
import { mapStrings } from './map-strings.ts';
import { Needles } from './needles.ts';
import type { Results, SavedReport } from './saved-report.ts';
import { asLetters, encodingsOf, identifies, isDistinctive, mask, namesMaker, secretsOf } from './secrets.ts';

// Two passes: clear the places where the standards put identifiers, and hunt what was found there through
// everything else, since makers repeat a serial number in pages and names of their own.

const REMOVED = 'removed';
const ATA_INFORMATION = { id: 'vpd-89', identify: 60, end: 572 };
/** Members that hold words of the format itself, which a serial number that spells one must not change. */
const FORMAT_KEYS = new Set(
  `hex id createdAt startedAt route speed fastestSpeed protocol limitedBy lun state cause severity association
  verdict method level ending role rw kind interface code scheme primary backup mbr selfAssessment
  blocks first sectors from to next usableBlocks wrapsAt`.split(/\s+/),
);

/** A journal's path holds the name of the user's account. */
const withoutPath = (text: string) =>
  text.replace(/(?<![^\s'"])(?:[a-z]:\\|\/).{0,1000}\.journal/gi, 'its journal');

/** Only ASCII, since other letters may change their length with their case. */
const folded = (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** A very short one is told from an ordinary number only by its quotation marks. */
function standsAlone(text: string, at: number, { length }: string): boolean {
  const around = text.charAt(at - 1) + text.charAt(at + length);
  return length < 4 ? around === '""' : !/\w/.test(around);
}

function masked(text: string, matches: Iterable<[at: number, found: string]>): string {
  let done = '';
  let end = 0;
  for (const [at, { length }] of matches) {
    if (at + length <= end) continue;
    done += text.slice(end, at) + mask(text.slice(Math.max(at, end), at + length));
    end = at + length;
  }
  return done + text.slice(end);
}

/** The structure with other bytes. Fields whose bytes have changed lose their value. */
function withBytes<D extends Decoded>(decoded: D, bytes: Bytes): D {
  const before = fromHex(decoded.hex);
  const revise = (field: Annotation): Annotation => {
    const { name, offset, length, bits, children } = field;
    const part = (whole: Bytes) => whole.subarray(offset, offset + length);
    if (namesMaker(field) || sameBytes(part(before), part(bytes))) return field;
    if (children) return { name, offset, length, value: '', children: children.map(revise) };
    const value = /checksum/i.test(name) ? hexCode(part(bytes).at(-1) ?? 0) : REMOVED;
    return { name, offset, length, value, ...(bits && { bits }) };
  };
  return { ...decoded, hex: toHex(bytes), fields: decoded.fields.map(revise) };
}

/** In an NAA, the maker's number ends in the middle of the byte where the drive's begins. */
function keepCompanies({ hex, fields }: Decoded, bytes: Bytes): void {
  for (const { offset, length } of flatten(fields).filter(namesMaker)) {
    const last = offset + length - 1;
    if (length === 4) bytes.set(fromHex(`${hex.slice(2 * offset, 2 * last + 1)}0`), offset);
  }
}

class Redactor {
  readonly #fillers: Map<string, number[]>;
  readonly #encodings: Needles;
  readonly #distinctive: Needles;
  readonly #placeholders: Needles;

  constructor(secrets: string[]) {
    const distinctive = secrets.filter(isDistinctive);
    this.#fillers = new Map(distinctive.flatMap(encodingsOf));
    this.#encodings = new Needles(this.#fillers.keys());
    this.#distinctive = new Needles(distinctive.map(folded));
    this.#placeholders = new Needles(secrets.filter((secret) => !isDistinctive(secret)).map(folded));
  }

  text(text: string): string {
    return masked(text, this.#distinctive.within(folded(text)));
  }

  finding(finding: Finding): Finding {
    const text = this.text(withoutPath(finding.evidence));
    const placeholders = this.#placeholders.within(folded(text), (at, found) => standsAlone(text, at, found));
    return { ...finding, evidence: masked(text, placeholders), advice: withoutPath(finding.advice) };
  }

  #hunted({ hex }: Decoded): Bytes {
    const bytes = fromHex(hex);
    let end = 0;
    for (const [at, found] of this.#encodings.within(asLetters(bytes))) {
      const filler = this.#fillers.get(found) ?? [];
      for (end = Math.max(at, end); end < at + found.length; end++)
        bytes[end] = filler[(end - at) % filler.length] ?? 0;
    }
    return bytes;
  }

  structure<D extends Decoded & Partial<Page>>(decoded: D): D {
    const bytes = this.#hunted(decoded);
    for (const { offset, length } of identifyingRanges(decoded)) bytes.fill(0, offset, offset + length);
    keepCompanies(decoded, bytes);
    const { id, identify, end } = ATA_INFORMATION;
    if (decoded.id === id && bytes.length > identify) {
      const data = bytes.subarray(identify, end);
      data.set(redactAtaIdentify(data));
    }
    return withBytes(decoded, bytes);
  }

  unit(unit: UnitReport): UnitReport {
    const { serial, wwnName, naa, designators, pages, health, contents } = unit;
    const hunt = <D extends Decoded>(decoded: D) => withBytes(decoded, this.#hunted(decoded));
    return {
      ...unit,
      serial: serial && mask(serial),
      wwnName: wwnName && wwnName.replace(/(?<=0x).*/, mask),
      naa: naa.map(mask),
      designators: designators.map(maskDesignator),
      pages: pages.map((page) => this.structure(page)),
      health: health && redactHealth({ ...health, pages: health.pages.map(hunt) }),
      contents: contents && redactContents(contents),
    };
  }
}

function maskDesignator(designator: Designator): Designator {
  if (!identifies(designator)) return designator;
  const parts = designator.parts.map((part) =>
    namesMaker(part) ? part : { ...part, value: mask(part.value) },
  );
  return { ...designator, value: mask(designator.value), parts };
}

function redactResults({ benchmarks, scans, capacityChecks }: Results): Results {
  return {
    benchmarks: benchmarks.map((run) => ({ ...run, drive: { ...run.drive, serial: null } })),
    scans: scans.map((scan) => ({ ...scan, fingerprint: '' })),
    capacityChecks,
  };
}

/** Removes what tells this drive from others of its model, from the raw bytes too. Checksums stay right. */
export function redactReport(report: SavedReport): SavedReport {
  const { usb, units, findings, results } = report;
  const redactor = new Redactor(secretsOf(report));
  const cleared: SavedReport = {
    ...report,
    redacted: true,
    usb: {
      ...usb,
      serial: usb.serial && mask(usb.serial),
      descriptors: usb.descriptors.map((decoded) => redactor.structure(decoded)),
    },
    units: units.map((unit) => redactor.unit(unit)),
    findings: findings.map((finding) => redactor.finding(finding)),
    ...(results && { results: redactResults(results) }),
  };
  return mapStrings(cleared, (text, key) => (FORMAT_KEYS.has(key) ? text : redactor.text(text)));
}
