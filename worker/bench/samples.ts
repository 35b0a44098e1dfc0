import { type BenchSample, MAX_SAMPLES } from './results.ts';

function join(fromMs: number, first: BenchSample, second: BenchSample): BenchSample {
  const share = (first.atMs - fromMs) / (second.atMs - fromMs || 1);
  const mix = (a: number, b: number) => share * a + (1 - share) * b;
  const iops = mix(first.iops, second.iops);
  return {
    atMs: second.atMs,
    iops,
    bytesPerSecond: mix(first.bytesPerSecond, second.bytesPerSecond),
    meanLatencyMs: mix(first.iops * first.meanLatencyMs, second.iops * second.meanLatencyMs) / (iops || 1),
  };
}

function halve(samples: BenchSample[]): BenchSample[] {
  return samples.flatMap((sample, index) => {
    if (index % 2 === 1) return [];
    const next = samples[index + 1];
    return next ? join(samples[index - 1]?.atMs ?? 0, sample, next) : sample;
  });
}

/** Adds an interval. A long run gets longer intervals instead of more of them. */
export function withSample(samples: BenchSample[], sample: BenchSample): BenchSample[] {
  const last = samples.at(-1);
  const lastFromMs = samples.at(-2)?.atMs ?? 0;
  const usualMs = lastFromMs / (samples.length - 1);
  if (last && samples.length > MAX_SAMPLES / 2 && last.atMs - lastFromMs < 0.9 * usualMs) {
    return [...samples.slice(0, -1), join(lastFromMs, last, sample)];
  }
  return [...(samples.length < MAX_SAMPLES ? samples : halve(samples)), sample];
}
