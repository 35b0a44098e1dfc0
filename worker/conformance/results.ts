import type { Trace } from '../trace/model.ts';
import type { Decoded } from '../wire/layout.ts';
import { plural } from '../wire/units.ts';
import type { CheckInfo } from './checks/check.ts';
import { type Verdict, VERDICT_NAMES } from './verdict.ts';

export interface CheckOutcome extends CheckInfo {
  verdict: Verdict;
  /** What was seen, in a sentence or two. */
  observed: string;
  /** What it took to bring the drive back to idle; null when it needed no help. */
  recoveredBy: string | null;
}

export interface CheckResult extends CheckOutcome {
  /** The traffic behind the verdict, without the recovery that followed; null when there was none. */
  trace: Trace | null;
  /** For a check of descriptors. */
  descriptors: Decoded[];
}

/** Plain JSON. */
export interface ConformanceReport {
  name: string;
  simulated: boolean;
  summary: string;
  /** Why the run ended early; null when it ran to its end. */
  incomplete: string | null;
  /** By clause. */
  results: CheckResult[];
  /** The checks that may hang a bridge, when they were not asked for. */
  leftOut: CheckInfo[];
}

export interface ConformanceProgress {
  outcomes: CheckOutcome[];
  running: CheckInfo;
  total: number;
}

export function summarize(outcomes: CheckOutcome[]): string {
  const count = (verdict: Verdict) => outcomes.filter((outcome) => outcome.verdict === verdict).length;
  const failed = count('fail');
  const rest = (['pass', 'inconclusive', 'not-applicable'] as const)
    .filter(count)
    .map((verdict) => `${count(verdict)} ${verdict === 'pass' ? 'passed' : VERDICT_NAMES[verdict]}`);
  const lone = outcomes.length === 1 && failed === 0;
  const head = lone
    ? 'The check did not fail'
    : `${failed || 'None'} of ${plural(outcomes.length, 'check')} failed`;
  return rest.length > 0 ? `${head}; ${rest.join(', ')}.` : `${head}.`;
}
