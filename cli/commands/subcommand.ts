import type { JournalStore } from '../../worker/medium/journal-store.ts';
import type { Clock } from '../../worker/time/clock.ts';
import type { DriveSource } from '../../worker/usb/source.ts';
import type { Terminal } from './terminal.ts';

export const Exit = { done: 0, failed: 1, usage: 2 } as const;
export type ExitCode = (typeof Exit)[keyof typeof Exit];

/** What a command needs of the process that it runs in. */
export interface Host {
  /** Aborted when the user or the system asks the process to end. */
  signal: AbortSignal;
  clock: Clock;
  /** Called only when real drives are wanted, so that simulated ones work without libusb. */
  createUsbSource: () => DriveSource;
  journals: JournalStore;
  pageDir: string;
}

export interface Context extends Host {
  terminal: Terminal;
}

export interface Subcommand {
  /** What follows the command's name. */
  synopsis: string;
  summary: string;
  /** Each with what it does. */
  options?: string[][];
  /** The rest of its help. A paragraph is one line, which is wrapped when it is shown. */
  details?: string[];
  examples: string[];
  run(args: string[], context: Context): Promise<ExitCode>;
}
