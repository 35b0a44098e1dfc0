import type { Lun } from '../scsi/lun.ts';
import type { Problem } from '../usb/errors.ts';

export interface BenchJob {
  lun: Lun;
  /** fio's names for sequential and random reads. */
  rw: 'read' | 'randread';
  /** Bytes per I/O: a multiple of the unit's block size. */
  bs: number;
  iodepth: number;
  runtimeMs: number;
}

/** One interval of a run. */
export interface BenchSample {
  /** The interval's end, from the start of the run. */
  atMs: number;
  iops: number;
  bytesPerSecond: number;
  meanLatencyMs: number;
}

export interface LatencySummary {
  minMs: number;
  maxMs: number;
  meanMs: number;
  stddevMs: number;
  /** fio's default list, which has 50, 90, 99 and 99.9. */
  percentiles: { percent: number; ms: number }[];
}

export interface BenchTotals {
  elapsedMs: number;
  ios: number;
  bytes: number;
  iops: number;
  bytesPerSecond: number;
  latency: LatencySummary;
  /** Commands really on the wire, averaged over the completions. */
  meanDepth: number;
  maxDepth: number;
}

export interface BenchProgress {
  sample: BenchSample;
  totals: BenchTotals;
}

export interface BenchResult extends BenchTotals {
  job: BenchJob;
  startedAt: string;
  simulated: boolean;
  /** A stopped or failed run keeps its figures so far. */
  ending: 'complete' | 'stopped' | 'failed';
  problem: Problem | null;
  samples: BenchSample[];
  /** What a reader of the figures should know, such as a depth that was not reached. */
  warnings: string[];
}
