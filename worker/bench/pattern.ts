import type { BenchJob } from './types.ts';

/** Chris Doty-Humphrey's Small Fast Counting generator: 32 bits a call. */
function sfc32(seed: number): () => number {
  let [a, b, c, counter] = [0, seed | 0, (seed / 2 ** 32) | 0, 1];
  const next = () => {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  };
  for (let round = 0; round < 12; round++) next();
  return next;
}

/** Returns a function that picks which of `slots` I/O-sized pieces of a unit to read next. */
export function accessPattern(rw: BenchJob['rw'], slots: number, seed: number): () => number {
  if (rw === 'read') {
    let slot = -1;
    return () => (slot = (slot + 1) % slots);
  }
  const random = sfc32(seed);
  // 53 bits, because 32 would not reach the end of a large disk.
  return () => ((random() >>> 11) * 2 ** 32 + random()) % slots;
}
