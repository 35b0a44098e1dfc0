import { LatencyHistogram } from './histogram.ts';
import type { BenchSample, BenchTotals } from './types.ts';

/** Turns completed I/Os into totals and samples. Times count from the start of the run. */
export class Meter {
  readonly samples: BenchSample[] = [];
  readonly #latency = new LatencyHistogram();
  #depthSum = 0;
  #maxDepth = 0;
  #intervalIos = 0;
  #intervalLatencyMs = 0;

  constructor(private readonly bytesPerIo: number) {}

  get sampledUntilMs(): number {
    return this.samples.at(-1)?.atMs ?? 0;
  }

  record(latencyMs: number, depth: number): void {
    this.#latency.add(latencyMs);
    this.#depthSum += depth;
    this.#maxDepth = Math.max(this.#maxDepth, depth);
    this.#intervalIos++;
    this.#intervalLatencyMs += latencyMs;
  }

  /** Ends the current interval. */
  sample(atMs: number): BenchSample {
    const sample = {
      atMs,
      ...this.#rates(this.#intervalIos, atMs - this.sampledUntilMs),
      meanLatencyMs: this.#intervalLatencyMs / Math.max(1, this.#intervalIos),
    };
    this.samples.push(sample);
    this.#intervalIos = this.#intervalLatencyMs = 0;
    return sample;
  }

  totals(elapsedMs: number): BenchTotals {
    const ios = this.#latency.count;
    return {
      elapsedMs,
      ios,
      bytes: ios * this.bytesPerIo,
      ...this.#rates(ios, elapsedMs),
      latency: this.#latency.summary(),
      meanDepth: this.#depthSum / Math.max(1, ios),
      maxDepth: this.#maxDepth,
    };
  }

  #rates(ios: number, ms: number): { iops: number; bytesPerSecond: number } {
    const iops = ms > 0 ? (1000 * ios) / ms : 0;
    return { iops, bytesPerSecond: iops * this.bytesPerIo };
  }
}
