import { NS_PER_MS } from './histogram.ts';
import type { BenchResult, BenchTotals } from './types.ts';
import { Meter } from './meter.ts';

/** fio reports a failed job by its errno. */
const EIO = 5;

function spread(values: number[]): { min: number; max: number; mean: number; stddev: number } {
  if (values.length === 0) return { min: 0, max: 0, mean: 0, stddev: 0 };
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return {
    min: Math.round(values.reduce((a, b) => Math.min(a, b))),
    max: Math.round(values.reduce((a, b) => Math.max(a, b))),
    mean,
    stddev: Math.sqrt(squares / Math.max(1, values.length - 1)),
  };
}

function direction(totals: BenchTotals, samples: BenchResult['samples']): Record<string, unknown> {
  const { latency } = totals;
  const wholeNs = (ms: number) => Math.round(ms * NS_PER_MS);
  const latencyNs = {
    min: wholeNs(latency.minMs),
    max: wholeNs(latency.maxMs),
    mean: latency.meanMs * NS_PER_MS,
    stddev: latency.stddevMs * NS_PER_MS,
    N: totals.ios,
  };
  const percentile = Object.fromEntries(
    latency.percentiles.map(({ percent, ms }) => [percent.toFixed(6), wholeNs(ms)]),
  );
  const bandwidth = spread(samples.map(({ bytesPerSecond }) => bytesPerSecond / 1024));
  const iops = spread(samples.map((sample) => sample.iops));
  return {
    io_bytes: totals.bytes,
    io_kbytes: Math.floor(totals.bytes / 1024),
    bw_bytes: Math.round(totals.bytesPerSecond),
    bw: Math.round(totals.bytesPerSecond / 1024),
    iops: totals.iops,
    runtime: Math.round(totals.elapsedMs),
    total_ios: totals.ios,
    // Submission is not timed apart, so both of fio's latencies are the whole of it.
    clat_ns: { ...latencyNs, percentile },
    lat_ns: latencyNs,
    bw_min: bandwidth.min,
    bw_max: bandwidth.max,
    bw_mean: bandwidth.mean,
    bw_dev: bandwidth.stddev,
    bw_samples: samples.length,
    iops_min: iops.min,
    iops_max: iops.max,
    iops_mean: iops.mean,
    iops_stddev: iops.stddev,
    iops_samples: samples.length,
  };
}

/** A result in the shape of `fio --output-format=json`, so that scripts written for fio can read it. */
export function toFioJson(result: BenchResult, version: string): Record<string, unknown> {
  const { job } = result;
  const started = new Date(result.startedAt);
  const idle = direction(new Meter(job.bs).totals(0), []);
  return {
    'fio version': `uascope-${version}`,
    timestamp: Math.floor(started.getTime() / 1000),
    timestamp_ms: started.getTime(),
    time: result.startedAt,
    simulated: result.simulated,
    jobs: [
      {
        jobname: result.simulated ? `${job.rw} (simulated)` : job.rw,
        groupid: 0,
        error: result.ending === 'failed' ? EIO : 0,
        'job options': {
          rw: job.rw,
          bs: String(job.bs),
          iodepth: String(job.iodepth),
          runtime: String(job.runtimeMs / 1000),
          time_based: '',
          ...(job.rw === 'randread' && { norandommap: '', randrepeat: '0' }),
        },
        job_runtime: Math.round(result.elapsedMs),
        read: direction(result, result.samples),
        write: idle,
        trim: idle,
        uascope: {
          lun: job.lun,
          ending: result.ending,
          problem: result.problem,
          warnings: result.warnings,
          meanDepth: result.meanDepth,
          maxDepth: result.maxDepth,
        },
      },
    ],
  };
}
