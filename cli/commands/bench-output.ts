import { bestPasses, describeConnection, verdictOf, warningsOfRun } from '../../worker/bench/describe.ts';
import type { BenchPlan } from '../../worker/bench/job.ts';
import type { BenchProgress, BenchResult, BenchRun } from '../../worker/bench/results.ts';
import {
  amountsOf,
  FIGURE_HEADINGS,
  figureCells,
  formatDepth,
  formatIops,
  formatRate,
  formatRates,
  jobRows,
  latencyPoints,
  PHASE_NAMES,
  stepLabel,
} from '../../worker/bench/summary.ts';
import type { Fact } from '../../worker/report/blocks.ts';
import { facts, indent, table } from '../../worker/wire/columns.ts';
import { formatDuration } from '../../worker/wire/units.ts';

export function progressLine({ step, phase, done, sample }: BenchProgress, plan: BenchPlan): string {
  const place = plan.steps.length > 1 ? [`${step + 1}/${plan.steps.length} ${plan.steps[step]?.label}`] : [];
  if (!sample)
    return [...place, PHASE_NAMES[phase] + (done ? `, ${Math.floor(100 * done)}%` : '')].join('  ');
  const figures = [
    `${(sample.atMs / 1000).toFixed(1)} s`.padStart(8),
    `${formatIops(sample.iops)} IOPS`.padStart(13),
    formatRate(sample.bytesPerSecond).padStart(10),
    formatDuration(sample.meanLatencyMs).padStart(8),
  ];
  return [...place, ...figures, ...(phase === 'ramp' ? ['ramp'] : [])].join('  ');
}

function stepFacts(step: BenchResult): Fact[] {
  if (step.ios === 0) return [];
  const points = [{ name: 'mean', ms: step.latency.meanMs }, ...latencyPoints(step.latency)];
  return [
    ...amountsOf(step),
    ['Depth reached', formatDepth(step)],
    ['Latency', points.map(({ name, ms }) => `${name} ${formatDuration(ms)}`).join(', ')],
  ];
}

function stepRows(step: BenchResult): string[][] {
  const jobs = jobRows(step).map(({ label, figures }) => [`  ${label}`, ...figureCells(figures)]);
  return [[stepLabel(step), ...figureCells(step)], ...jobs];
}

export function describeRun(run: BenchRun): string[] {
  const steps = bestPasses(run);
  const only = run.kind === 'job' ? steps[0] : undefined;
  const answer = only ? formatRates(only) : (verdictOf(run) ?? run.title);
  const rows = only && jobRows(only).length === 0 ? [] : steps.flatMap(stepRows);
  const warnings = warningsOfRun(run).map((warning): Fact => ['Warning', warning]);
  return [
    run.simulated ? `${answer} (simulated)` : answer,
    ...facts([
      ['Drive', describeConnection(run)],
      ['Job', answer === run.title ? null : run.title],
      ['Shown', steps.length < run.steps.length ? 'The best pass of each test' : null],
      ...(only ? stepFacts(only) : []),
      ...(rows.length === 0 ? warnings : []),
    ]),
    ...(rows.length > 0 ? ['', ...indent(table([['', ...FIGURE_HEADINGS], ...rows]))] : []),
    ...(rows.length > 0 && warnings.length > 0 ? ['', ...facts(warnings)] : []),
  ];
}
