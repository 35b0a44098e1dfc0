import type { Problem } from '../usb/errors.ts';
import type { DriveListing, Route } from '../usb/source.ts';
import type { DriveMethods } from './activities/index.ts';
import type { Connection, Protocol } from './report.ts';

// Callers take the whole interface from here.
export type { ManageRequest, ManageResult } from './activities/manage.ts';
export type { EngineEvent } from './events.ts';
export type { HeldCommand } from './held-command.ts';
export type { Connection };

export interface DriveList {
  drives: DriveListing[];
  /** The routes that this engine has, each with the reason if it does not work. */
  routes: { route: Route; problem: Problem | null }[];
}

export interface OpenRequest {
  id: string;
  /** Left out, the best that the drive and the route allow. */
  transport?: Protocol | undefined;
}

/**
 * What the page and the command line can ask. An engine has at most one drive open. Arguments and
 * results are plain JSON; a refusal is a DriveError.
 */
export interface Engine extends DriveMethods {
  /** Touches no drive. */
  list(): Promise<DriveList>;
  /** Closes the drive that is open, if any. */
  open(request: OpenRequest): Promise<Connection>;
  close(): Promise<void>;
  /** Ends the running activity early, and lets held commands finish. */
  stop(): Promise<void>;
  /** Opens the write lock until the drive is closed. `name` must be the drive's name. */
  unlockWrites(request: { name: string }): Promise<void>;
  lockWrites(): Promise<void>;
}
