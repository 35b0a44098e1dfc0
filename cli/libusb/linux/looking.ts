const TRIAL_LOOKS = 64;

/** Looks for a finished transfer that found none, in the whole process. They use the processor, yet are waiting. */
export const idleLooks = { count: 0, msEach: 0 };

/** Call it before any transfer is pending. Timing every look would cost more than the looks do. */
export function timeLooks(look: () => void): void {
  look();
  const start = performance.now();
  for (let count = 0; count < TRIAL_LOOKS; count++) look();
  idleLooks.msEach = (performance.now() - start) / TRIAL_LOOKS;
}
