import { type BenchPlan, writes } from './job.ts';
import type { BenchProgress } from './results.ts';

/** Stands in for the length of a job that ends by its size. */
const UNKNOWN_MS = 10_000;

/** How far a whole run has come, from 0 to 1. Each step has an equal part, which its phases share by their time. */
export function doneOfRun({ steps }: BenchPlan, { step, phase, done }: BenchProgress): number {
  const jobs = steps[step]?.jobs ?? [];
  const ramp = Math.min(...jobs.map(({ rampMs = 0 }) => rampMs));
  const measure = Math.max(...jobs.map(({ runtimeMs = UNKNOWN_MS }) => runtimeMs));
  const verify = jobs.some((job) => job.verify && writes(job)) ? measure : 0;
  const passedMs = {
    pause: 0,
    ramp: done * ramp,
    measure: ramp + done * measure,
    flush: ramp + measure,
    verify: ramp + measure + done * verify,
  };
  return (step + passedMs[phase] / (ramp + measure + verify)) / steps.length;
}
