import type { BenchEvent } from '../bench/run.ts';
import type { ConformanceProgress } from '../conformance/results.ts';
import type { CapacityProgress, ScanResult } from '../medium/types.ts';
import type { Lun } from '../scsi/lun.ts';
import type { TraceBatch } from '../trace/model.ts';
import type { Problem } from '../usb/errors.ts';
import type { HeldCommand } from './held-command.ts';

/** What the engine tells its caller unasked. Plain JSON. */
export type EngineEvent =
  | { type: 'drives-changed' }
  /** The open drive is gone and has been closed. */
  | { type: 'drive-lost'; problem: Problem }
  /** A unit has another card or disc, so the write lock has closed and the last report is out of date. */
  | { type: 'medium-changed' }
  /** A wait that `stop` cancels, such as spin-up. */
  | { type: 'waiting'; message: string; elapsedMs: number; limitMs: number }
  /** Something that the engine dealt with: a unit attention, a recovery step, a stray IU. */
  | { type: 'notice'; message: string }
  /** The latest batch of held commands, whenever one of them changes. */
  | { type: 'held'; commands: HeldCommand[] }
  /** The last events of a recording whose drive has gone. */
  | { type: 'trace-end'; batch: TraceBatch }
  | { type: 'self-test-progress'; lun: Lun; percentDone: number }
  | { type: 'scan-progress'; scan: ScanResult }
  | { type: 'capacity-progress'; progress: CapacityProgress }
  | { type: 'conformance-progress'; progress: ConformanceProgress }
  | BenchEvent;
