import type { Lun } from '../scsi/lun.ts';

/** A real READ that stays in flight because its data is not being collected. */
export interface HeldCommand {
  /** Counts up from 1 per drive; tags are reused. */
  id: number;
  tag: number;
  lun: Lun;
  description: string;
  state: 'held' | 'completed' | 'aborted' | 'failed';
  /** How it ended. */
  detail: string | null;
}

export const HOLD_LIMIT_MS = 120_000;
