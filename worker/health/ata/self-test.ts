import type { SatForm } from '../../scsi/ata-pass-through.ts';
import { DriveError } from '../../usb/errors.ts';
import type { SelfTestStatus } from '../health.ts';
import type { Passage } from '../passage.ts';
import { askAta } from './read.ts';
import { decodeSmartData } from './smart.ts';

/** Asking also keeps the bridge from spinning an idle disk down, which would end the test. */
const POLL_MS = 2000;
/** A drive that struggles takes longer than it said. */
const PATIENCE = 5;
const LEAST_LIMIT_MINUTES = 10;

export interface SelfTestRun {
  passage: Passage;
  form: SatForm;
  /** Resolves with false, and at once, when the user stops the test. */
  wait: (ms: number) => Promise<boolean>;
  onProgress: (percentDone: number) => void;
}

function lastRefusal({ refusals }: Passage, what: string): DriveError {
  return new DriveError('drive-failed', [what, refusals.at(-1)?.detail].filter(Boolean).join(' '));
}

async function readState({ passage, form }: SelfTestRun) {
  const answer = await askAta(passage, form, 'SMART READ DATA');
  const data = answer && decodeSmartData(answer.data);
  if (!data?.selfTest || data.decoded.problems.length > 0) {
    throw lastRefusal(passage, 'The drive does not say how its self-test stands.');
  }
  return data.selfTest;
}

async function abort(run: SelfTestRun, text: string, lastSeenLeft: number): Promise<SelfTestStatus> {
  if (!(await askAta(run.passage, run.form, 'SMART ABORT SELF-TEST'))) {
    throw lastRefusal(run.passage, 'The self-test could not be stopped, and may still be running.');
  }
  const after = await readState(run).catch(() => null);
  return { state: 'aborted', text, percentLeft: after?.status.percentLeft || lastSeenLeft };
}

/** Has the drive run its short self-test, and follows it. `seenRunning` is false if it was over by the first look. */
export async function runShortSelfTest(
  run: SelfTestRun,
): Promise<{ status: SelfTestStatus; seenRunning: boolean }> {
  const before = await readState(run);
  if (before.status.state === 'running') {
    throw new DriveError(
      'busy',
      `The drive is already running a self-test, with ${before.status.percentLeft}% left.`,
      {
        remedy: 'Starting another would abort it. Wait for it to end.',
      },
    );
  }
  if (!(await askAta(run.passage, run.form, 'SMART SHORT SELF-TEST'))) {
    throw lastRefusal(run.passage, 'The self-test did not start.');
  }
  const limitMinutes = Math.max(LEAST_LIMIT_MINUTES, PATIENCE * before.shortMinutes);
  let percentLeft = 100;
  for (let waitedMs = 0; waitedMs < limitMinutes * 60_000; waitedMs += POLL_MS) {
    run.onProgress(100 - percentLeft);
    if (!(await run.wait(POLL_MS)))
      return { status: await abort(run, 'Stopped', percentLeft), seenRunning: true };
    const { status } = await readState(run);
    if (status.state !== 'running') return { status, seenRunning: waitedMs > 0 };
    percentLeft = status.percentLeft;
  }
  return {
    status: await abort(run, `Given up after ${limitMinutes} minutes`, percentLeft),
    seenRunning: true,
  };
}
