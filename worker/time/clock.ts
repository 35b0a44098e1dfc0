export interface Reading {
  ms: number;
}

/** Time as the engine sees it. Tests pass a VirtualClock. */
export interface Clock {
  /** Milliseconds from an arbitrary origin. */
  now(): number;
  /** The same time, for code that runs per I/O: a number that is returned or passed on is put on the heap. */
  read?(into: Reading): void;
  /** Runs `action` once after `ms`, never within this call. Returns a function that cancels it. */
  after(ms: number, action: () => void): () => void;
  /** Processor time that the process has used, where the platform tells. */
  busyMs?(): number;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  after(ms, action) {
    const timer = setTimeout(action, ms);
    return () => clearTimeout(timer);
  },
};

export function sleep(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.after(ms, resolve));
}

/** Settles as `work` does, or rejects with `late()` when `ms` pass first. */
export function within<T>(clock: Clock, ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(late()));
    work.then(resolve, reject).finally(cancel);
  });
}
