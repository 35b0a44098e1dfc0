const TRIAL_LOOKS = 64;

/** Time spent in looks for a finished transfer that found none, in the whole process. It is waiting, not work. */
export const idleLooks = { ms: 0 };

/** What one look takes. Call it before any transfer is pending. Timing every look would cost more than the looks do. */
export function timeLooks(look: () => void): number {
  look();
  const start = performance.now();
  for (let count = 0; count < TRIAL_LOOKS; count++) look();
  return (performance.now() - start) / TRIAL_LOOKS;
}
