import * as v from 'valibot';
import type { Problem } from '../usb/errors.ts';
import { LINK_SPEEDS, type LinkSpeed } from '../usb/port.ts';
import { BenchJobSchema, LIMITS, PLAN_KINDS, ProtocolSchema } from './job.ts';

// Runs are stored, and come back from files, so their types are declared as schemas.

export const RUN_FORMAT = 1;

const figure = v.pipe(v.number(), v.minValue(0), v.maxValue(Number.MAX_SAFE_INTEGER));
const text = v.pipe(v.string(), v.maxLength(2000));
const moment = v.pipe(v.string(), v.isoTimestamp());
const list = <Item extends v.GenericSchema>(item: Item, most: number) =>
  v.pipe(v.array(item), v.maxLength(most));

const ProblemShape = v.object({ code: text, message: text, remedy: v.optional(text) });
const problem = v.nullable(v.custom<Problem>((value) => v.is(ProblemShape, value)));
/** What is stopped or fails keeps its figures so far. */
const ending = v.picklist(['complete', 'stopped', 'failed']);

const LatencySchema = v.object({
  minMs: figure,
  maxMs: figure,
  meanMs: figure,
  stddevMs: figure,
  percentiles: list(v.object({ percent: figure, ms: figure }), LIMITS.percentiles),
});
export type LatencySummary = v.InferOutput<typeof LatencySchema>;

/** How a rate varied from one interval to the next. */
const SpreadSchema = v.object({ min: figure, max: figure, mean: figure, stddev: figure, count: figure });

const amounts = { elapsedMs: figure, ios: figure, bytes: figure, iops: figure, bytesPerSecond: figure };

const DirectionSchema = v.object({
  ...amounts,
  latency: LatencySchema,
  iopsSpread: SpreadSchema,
  bytesPerSecondSpread: SpreadSchema,
});
export type DirectionFigures = v.InferOutput<typeof DirectionSchema>;

/** The amounts and the latency are those of reads and writes together. */
const FiguresSchema = v.object({
  ...amounts,
  latency: LatencySchema,
  read: v.nullable(DirectionSchema),
  write: v.nullable(DirectionSchema),
  /** The reads that checked the written data afterwards. */
  verify: v.nullable(DirectionSchema),
  /** I/Os really on the wire, as each completion found it. */
  meanDepth: figure,
  maxDepth: figure,
  /** Completions at depth 1, 2 to 3, 4 to 7, and so on to 64 and more. */
  depthLevels: list(figure, 7),
  /** Completions by latency, between the edges of LATENCY_LEVELS_NS. */
  latencyLevels: list(figure, 32),
});
export type BenchFigures = v.InferOutput<typeof FiguresSchema>;

const JobResultSchema = v.object({
  ...FiguresSchema.entries,
  /** As it ran: one copy, with its seed, and its span in bytes. */
  job: BenchJobSchema,
  problem,
});
export type JobResult = v.InferOutput<typeof JobResultSchema>;

/** One interval, which ends `atMs` after the start of its step's ramp. */
export const MAX_SAMPLES = 240;
const SampleSchema = v.object({ atMs: figure, iops: figure, bytesPerSecond: figure, meanLatencyMs: figure });
export type BenchSample = v.InferOutput<typeof SampleSchema>;

const BinSchema = v.object({ fromMs: figure, toMs: figure, count: figure });
export type LatencyBin = v.InferOutput<typeof BinSchema>;

/** One step. Its figures are those of all its jobs together. */
const ResultSchema = v.object({
  ...FiguresSchema.entries,
  label: text,
  protocol: ProtocolSchema,
  groupReporting: v.boolean(),
  jobs: v.pipe(list(JobResultSchema, LIMITS.jobsAtOnce), v.minLength(1)),
  ending,
  problem,
  samples: list(SampleSchema, MAX_SAMPLES),
  histogram: list(BinSchema, 512),
  /** What a reader of the figures should know, such as a depth that was not reached. */
  warnings: list(text, 4 * LIMITS.jobsAtOnce),
});
export type BenchResult = v.InferOutput<typeof ResultSchema>;

export const BenchRunSchema = v.object({
  format: v.literal(RUN_FORMAT),
  kind: v.picklist(PLAN_KINDS),
  title: text,
  startedAt: moment,
  drive: v.object({
    name: text,
    vendorId: figure,
    productId: figure,
    serial: v.nullable(text),
    speed: v.picklist(Object.keys(LINK_SPEEDS) as LinkSpeed[]),
  }),
  simulated: v.boolean(),
  ending,
  problem,
  /** Those that began. */
  steps: list(ResultSchema, LIMITS.steps),
});
export type BenchRun = v.InferOutput<typeof BenchRunSchema>;

/** What is cheap to work out while a step runs. */
export interface LiveFigures extends Pick<BenchFigures, keyof typeof amounts | 'meanDepth' | 'maxDepth'> {
  latency: Pick<LatencySummary, 'meanMs'>;
}

export interface BenchProgress {
  /** The index in the plan. */
  step: number;
  phase: 'pause' | 'ramp' | 'measure' | 'flush' | 'verify';
  /** How much of the phase is done, from 0 to 1. */
  done: number;
  /** During the ramp and the measurement. */
  sample: BenchSample | null;
  /** Since the ramp ended. */
  figures: LiveFigures | null;
}
