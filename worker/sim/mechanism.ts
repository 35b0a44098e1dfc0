import type { Random } from './random.ts';

/** The part of the medium that a command touches, in bytes. Approximate beyond 8 PiB, which timing can bear. */
export interface Extent {
  start: number;
  length: number;
}

/** How long a medium takes. */
export interface Mechanism {
  /** Accesses that run at the same time. */
  readonly channels: number;
  /** The wait before the first byte, were the access to start now. The task set serves the shortest first. */
  reachMs(extent: Extent, now: number): number;
  /** Starts the access and returns its duration. */
  access(extent: Extent, now: number): number;
}

export type Timing =
  | { kind: 'flash'; channels: number; accessMs: number; bytesPerMs: number }
  | { kind: 'disk'; rpm: number; settleMs: number; fullSeekMs: number; bytesPerMs: number };

export function createMechanism(timing: Timing, capacity: number): Mechanism {
  return timing.kind === 'flash' ? flash(timing) : disk(timing, capacity);
}

function flash({ channels, accessMs, bytesPerMs }: Timing & { kind: 'flash' }): Mechanism {
  return { channels, reachMs: () => accessMs, access: ({ length }) => accessMs + length / bytesPerMs };
}

function disk(
  { rpm, settleMs, fullSeekMs, bytesPerMs }: Timing & { kind: 'disk' },
  capacity: number,
): Mechanism {
  const turnMs = 60_000 / rpm;
  let head = 0;
  const reachMs = ({ start }: Extent, now: number) => {
    // Read-ahead spares a sequential reader the turn that it would miss.
    if (start === head) return 0;
    const seekMs = settleMs + (fullSeekMs - settleMs) * Math.sqrt(Math.abs(start - head) / capacity);
    const untilSector = (start / bytesPerMs - (now + seekMs)) % turnMs;
    return seekMs + ((untilSector + turnMs) % turnMs);
  };
  return {
    channels: 1,
    reachMs,
    access(extent, now) {
      const ms = reachMs(extent, now) + extent.length / bytesPerMs;
      head = extent.start + extent.length;
      return ms;
    },
  };
}

/** Serves commands in any order and at any pace, to shake out races in an initiator. */
export function erraticMechanism(random: Random, maxLatencyMs: number): Mechanism {
  return { channels: 4, reachMs: random, access: () => maxLatencyMs * random() ** 3 };
}
