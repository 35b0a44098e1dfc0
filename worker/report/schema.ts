import * as v from 'valibot';
import { BenchRunSchema } from '../bench/results.ts';
import { ContentsEntries } from '../contents/types.ts';
import { REPORT_FORMAT } from '../drive/report.ts';
import { HealthSchema } from '../health/health.ts';
import { CapacityResultSchema, ScanResultSchema } from '../medium/types.ts';
import { LINK_SPEEDS, type LinkSpeed } from '../usb/port.ts';
import { flatten } from '../wire/field-rows.ts';
import type { Annotation, Decoded } from '../wire/layout.ts';
import { MOST_RESULTS, type SavedReport } from './saved-report.ts';

// Members that are not listed are dropped, so a later release may add some without a new format number.

/** These bound the work of showing a report, and are above what an inspection gives. */
const MOST = { items: 4096, fields: 20_000, text: 200_000, bytes: 66_000, units: 256 };

const text = v.pipe(v.string(), v.maxLength(MOST.text));
const maybeText = v.nullable(text);
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const list = <S extends v.GenericSchema>(item: S, most = MOST.items) =>
  v.pipe(v.array(item), v.maxLength(most));
const speed = v.picklist(Object.keys(LINK_SPEEDS) as LinkSpeed[]);
const lun = v.union([v.pipe(count, v.maxValue(0x3fff)), v.pipe(v.string(), v.regex(/^[0-9a-f]{16}$/))]);
/** A tool that rewrites JSON, as PowerShell does, may put the time into its own zone. */
const timeInUtc = v.pipe(
  v.string(),
  v.isoTimestamp(),
  v.toDate(),
  v.transform((time) => time.toISOString()),
);
const distinct = (keys: unknown[]) => new Set(keys).size === keys.length;

const annotation: v.GenericSchema<unknown, Annotation> = v.object({
  name: text,
  offset: count,
  length: count,
  value: text,
  bits: v.exactOptional(v.tuple([count, count])),
  meaning: v.exactOptional(text),
  children: v.exactOptional(v.array(v.lazy(() => annotation))),
});

const decodedEntries = {
  title: text,
  hex: v.pipe(v.string(), v.maxLength(2 * MOST.bytes), v.regex(/^(?:[0-9a-f]{2})*$/)),
  fields: v.array(annotation),
  problems: list(text),
};

function fieldsFit({ hex, fields }: Decoded): boolean {
  const rows = flatten(fields);
  return (
    rows.length <= MOST.fields &&
    rows.every(({ offset, length }) => offset >= 0 && length >= 0 && 2 * (offset + length) <= hex.length)
  );
}

const MISFIT = 'has fields that do not fit its bytes';
const decoded = v.pipe(
  v.object(decodedEntries),
  v.check((structure) => fieldsFit(structure), MISFIT),
);
const page = v.pipe(
  v.object({ id: text, ...decodedEntries }),
  v.check((structure) => fieldsFit(structure), MISFIT),
);

const designator = v.object({
  type: count,
  typeName: text,
  association: v.picklist(['logical unit', 'target port', 'target device', 'reserved']),
  codeSet: text,
  protocol: maybeText,
  value: text,
  company: maybeText,
  parts: list(v.object({ name: text, value: text })),
  problem: maybeText,
});

const unit = v.object({
  lun,
  deviceType: v.nullable(count),
  kind: text,
  vendor: text,
  product: text,
  revision: text,
  serial: maybeText,
  removable: v.boolean(),
  state: v.picklist(['ready', 'not-ready', 'no-medium', 'no-blocks', 'failed']),
  stateText: text,
  blocks: v.nullable(v.pipe(v.string(), v.regex(/^\d{1,20}$/))),
  blockSize: v.nullable(v.pipe(count, v.minValue(1))),
  physicalBlockSize: v.nullable(count),
  lastBlockFault: maybeText,
  writeProtected: v.nullable(v.boolean()),
  writeCache: v.nullable(v.boolean()),
  rotationRate: v.nullable(count),
  benchBlocked: maybeText,
  naa: list(text),
  wwnName: maybeText,
  designators: list(designator),
  pages: v.pipe(
    list(page),
    v.check((pages) => distinct(pages.map(({ id }) => id)), 'lists a page twice'),
  ),
  missing: list(
    v.object({
      id: text,
      title: text,
      cause: v.picklist(['unsupported', 'failed', 'skipped']),
      detail: text,
    }),
  ),
  health: v.nullable(
    v.pipe(
      HealthSchema,
      v.check(({ pages }) => pages.every(fieldsFit), MISFIT),
    ),
  ),
  contents: v.nullable(v.object({ ...ContentsEntries, structures: list(decoded) })),
});

const usb = v.object({
  vendorId: count,
  productId: count,
  release: count,
  usbVersion: count,
  manufacturer: maybeText,
  product: maybeText,
  serial: maybeText,
  chip: maybeText,
  speed,
  fastestSpeed: v.nullable(speed),
  selfPowered: v.boolean(),
  maxPowerMa: count,
  descriptors: list(decoded),
});

const transport = v.object({
  protocol: v.picklist(['uas', 'bot']),
  streams: count,
  depth: count,
  limitedBy: v.nullable(v.picklist(['drive', 'link', 'route', 'quirk', 'user'])),
  reason: text,
  pipes: list(v.object({ role: text, endpoint: count, packetSize: count, burst: count, streams: count })),
  quirks: list(text),
  kernelQuirks: maybeText,
});

const finding = v.object({
  id: text,
  severity: v.picklist(['error', 'warning', 'info']),
  lun: v.exactOptional(lun),
  title: text,
  evidence: text,
  advice: text,
  command: v.exactOptional(text),
});

export const SavedReportSchema: v.GenericSchema<unknown, SavedReport> = v.object({
  format: v.literal(REPORT_FORMAT),
  createdAt: timeInUtc,
  name: text,
  route: v.picklist(['webusb', 'libusb', 'simulated']),
  simulated: v.boolean(),
  summary: text,
  incomplete: maybeText,
  usb,
  transport,
  lunList: v.nullable(decoded),
  units: v.pipe(
    list(unit, MOST.units),
    v.check((units) => distinct(units.map((each) => each.lun)), 'lists a LUN twice'),
  ),
  findings: list(finding),
  redacted: v.exactOptional(v.boolean()),
  results: v.exactOptional(
    v.object({
      benchmarks: list(BenchRunSchema, MOST_RESULTS),
      scans: list(ScanResultSchema, MOST_RESULTS),
      capacityChecks: list(CapacityResultSchema, MOST_RESULTS),
    }),
  ),
});
