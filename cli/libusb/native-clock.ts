import type { Reading } from '../../worker/time/clock.ts';
import type { Libusb, Pointer } from './library.ts';

const MONOTONIC = 0;

/** A `uv_timespec64_t`. The lower half of its seconds lasts for 68 years. */
const time = new Int32Array(4);
let native: { getTime(clock: number, into: Pointer): number; into: Pointer; origin: number } | undefined;

/** Goes on from `performance.now()`, which leaves a number on the heap at each call. */
export function readClock(reading: Reading): void {
  if (!native) return void (reading.ms = performance.now());
  native.getTime(MONOTONIC, native.into);
  reading.ms = 1000 * (time[0] ?? 0) + (time[2] ?? 0) / 1e6 - native.origin;
}

export function now(): number {
  const reading = { ms: 0 };
  readClock(reading);
  return reading.ms;
}

export function bindClock(koffi: Libusb['koffi']): void {
  try {
    const getTime = koffi.load(null).func('int uv_clock_gettime(int, void *)');
    native = { getTime, into: koffi.address(time), origin: 0 };
    // In this order the clock cannot step back.
    native.origin = now() - performance.now();
  } catch {
    // This build of Node does not export libuv, and its own clock stays in use.
  }
}
