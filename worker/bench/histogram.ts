import type { LatencySummary } from './types.ts';

/** fio's default list. */
const PERCENTS = [1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 99.5, 99.9, 99.95, 99.99];

export const NS_PER_MS = 1e6;
/** Each power of two is split into 64 buckets, as in fio, so a bucket's middle is within 0.8% of its values. */
const GROUP_BITS = 6;
const GROUP_SIZE = 2 ** GROUP_BITS;
/** Reaches 2^41 ns, over half an hour. */
const BUCKETS = 36 * GROUP_SIZE;

function bucketOf(ns: number): number {
  if (ns < GROUP_SIZE) return Math.floor(ns);
  const shift = Math.floor(Math.log2(ns)) - GROUP_BITS;
  return Math.min(BUCKETS - 1, shift * GROUP_SIZE + Math.floor(ns / 2 ** shift));
}

function middleOf(bucket: number): number {
  const shift = Math.max(0, Math.floor(bucket / GROUP_SIZE) - 1);
  return (bucket - shift * GROUP_SIZE + 0.5) * 2 ** shift;
}

/** Latencies in constant memory. */
export class LatencyHistogram {
  count = 0;
  readonly #buckets = new Float64Array(BUCKETS);
  #min = Infinity;
  #max = 0;
  #mean = 0;
  /** Welford's sum of squared deviations, which stays accurate over long runs. */
  #squares = 0;

  add(ms: number): void {
    const bucket = bucketOf(ms * NS_PER_MS);
    this.#buckets[bucket] = (this.#buckets[bucket] ?? 0) + 1;
    this.#min = Math.min(this.#min, ms);
    this.#max = Math.max(this.#max, ms);
    const deviation = ms - this.#mean;
    this.#mean += deviation / ++this.count;
    this.#squares += deviation * (ms - this.#mean);
  }

  summary(): LatencySummary {
    const minMs = this.count > 0 ? this.#min : 0;
    let bucket = -1;
    let seen = 0;
    const percentiles = PERCENTS.map((percent) => {
      while (seen < (percent * this.count) / 100) seen += this.#buckets[++bucket] ?? Infinity;
      return { percent, ms: Math.min(this.#max, Math.max(minMs, middleOf(bucket) / NS_PER_MS)) };
    });
    return {
      minMs,
      maxMs: this.#max,
      meanMs: this.#mean,
      stddevMs: this.count > 1 ? Math.sqrt(this.#squares / (this.count - 1)) : 0,
      percentiles,
    };
  }
}
