import { expect, it } from 'vitest';
import { MAX_SAMPLES } from './results.ts';
import { withSample } from './samples.ts';

it('keeps a bounded number of even intervals over a day, which still add up', () => {
  let samples = [];
  let ios = 0;
  let most = 0;
  for (let tick = 1; tick <= 4 * 24 * 3600; tick++) {
    const iops = 400 + 40 * (tick % 7);
    ios += iops / 4;
    samples = withSample(samples, { atMs: 250 * tick, iops, bytesPerSecond: 4096 * iops, meanLatencyMs: 2 });
    most = Math.max(most, samples.length);
  }
  const widths = samples.map(({ atMs }, index) => atMs - (samples[index - 1]?.atMs ?? 0));
  expect(most).toBe(MAX_SAMPLES);
  expect(samples.length).toBeGreaterThanOrEqual(MAX_SAMPLES / 2);
  expect(Math.max(...widths)).toBeLessThan(2 * Math.min(...widths.slice(0, -1)));
  expect(samples.reduce((sum, { iops }, index) => sum + (iops * widths[index]) / 1000, 0) / ios).toBeCloseTo(
    1,
    6,
  );
  expect(samples[0].meanLatencyMs).toBeCloseTo(2, 6);
});
