import type { Clock } from './clock.ts';

export const TICK_MS = 100;

/**
 * One timer for any number of deadlines. Owners count ticks instead of reading the clock, so a
 * suspended process or a throttled tab does not wake up to find every command overdue.
 */
export class Watchdog {
  #cancel: (() => void) | undefined;

  /** `onTick` returns whether anything is still being watched. */
  constructor(
    private readonly clock: Clock,
    private readonly onTick: () => boolean,
  ) {}

  wake(): void {
    this.#cancel ??= this.clock.after(TICK_MS, this.#tick);
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  readonly #tick = (): void => {
    this.#cancel = undefined;
    if (this.onTick()) this.wake();
  };
}
