import { expect, test } from 'vitest';
import { doneOfRun } from './progress.ts';
import { jobOf, runOnRig } from './testing/rig.ts';

test('a run only ever gets further, through pauses, ramps, flushes and verification', async () => {
  const steps = [
    { jobs: [jobOf({ rampMs: 1000 })] },
    { pauseMs: 500, jobs: [jobOf({ rw: 'write', verify: true, rampMs: 500 }), jobOf({ offset: 2 ** 28 })] },
    { jobs: [jobOf({ runtimeMs: undefined, size: 2 ** 19 })] },
  ];
  const { progress } = await runOnRig(steps);
  const shares = progress.map((each) => doneOfRun({ steps }, each));
  expect(new Set(progress.map(({ phase }) => phase)).size).toBe(5);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares[0]).toBeCloseTo(0.25 / 2 / 3);
  expect(shares.at(-1)).toBeGreaterThan(0.95);
});
