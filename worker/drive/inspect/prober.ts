import { type CommandSink, DEFAULT_TIMEOUT_MS } from '../../scsi/command.ts';
import { execute, isGone, type Outcome } from '../../scsi/execute.ts';
import type { Lun } from '../../scsi/lun.ts';
import type { Clock } from '../../time/clock.ts';
import type { Identity } from '../../usb/identify.ts';
import type { Bytes } from '../../wire/bytes.ts';
import type { EngineEvent } from '../events.ts';
import type { Quirk } from '../quirks.ts';

export interface ProbeContext {
  commands: CommandSink;
  clock: Clock;
  signal: AbortSignal;
  onEvent: (event: EngineEvent) => void;
  usb: Pick<Identity, 'vendorId' | 'productId' | 'release'>;
  quirks?: ReadonlySet<Quirk>;
  /** Bulk-Only drives are tested against little more than what Windows asks, so they are asked no more. */
  cautious?: boolean;
  /** The user has asked for everything, also for what may hang a bridge. */
  thorough?: boolean;
}

/** Ends an inspection early. The message becomes the report's `incomplete`. */
export class Interrupted extends Error {}

/** Settles as `start` does, but throws at once on a stop, even while a drive sits on a command. */
export async function unlessStopped<T>(signal: AbortSignal, start: () => Promise<T>): Promise<T> {
  const stopped = () => new Interrupted('The inspection was stopped.');
  if (signal.aborted) throw stopped();
  return new Promise((resolve, reject) => {
    const onAbort = () => reject(stopped());
    signal.addEventListener('abort', onAbort, { once: true });
    start()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Puts questions to one logical unit. Throws Interrupted on a stop, or when the drive has gone. */
export class Prober {
  /** Whether a command has ended without a status. Such a bridge is spared what can be done without. */
  upset = false;

  constructor(
    readonly context: ProbeContext,
    readonly lun: Lun,
  ) {}

  async ask(cdb: Bytes, dataInLength = 0, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<Outcome> {
    const { commands, signal } = this.context;
    const outcome = await unlessStopped(signal, () =>
      execute(commands, { lun: this.lun, cdb, dataInLength, timeoutMs }),
    );
    this.heed(outcome);
    return outcome;
  }

  /** Takes note of how a command to this unit ended. */
  heed(outcome: Outcome): void {
    if (outcome.kind !== 'failure') return;
    if (isGone(outcome)) throw new Interrupted(outcome.message || 'The drive has gone.');
    this.upset = true;
  }

  /** Asks for little first, since bridges choke on lengths that they do not expect, then for the rest. */
  async askWhole(
    cdb: (length: number) => Bytes,
    firstLength: number,
    wholeLength: (data: Bytes) => number,
    timeoutMs?: number,
  ): Promise<Outcome> {
    const first = await this.ask(cdb(firstLength), firstLength, timeoutMs);
    if (first.kind !== 'good' || first.data.length < firstLength) return first;
    const length = wholeLength(first.data);
    if (length <= firstLength) return first;
    const second = await this.ask(cdb(length), length, timeoutMs);
    return second.kind === 'good' && second.data.length > firstLength ? second : first;
  }

  async pause(ms: number): Promise<void> {
    const { clock, signal } = this.context;
    let cancel: (() => void) | undefined;
    try {
      await unlessStopped(signal, () => new Promise<void>((resolve) => (cancel = clock.after(ms, resolve))));
    } finally {
      cancel?.();
    }
  }
}
