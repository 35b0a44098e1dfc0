<script lang="ts">
  import type { BenchPlan } from '../../../worker/bench/job.ts';
  import { doneOfRun } from '../../../worker/bench/progress.ts';
  import { PHASE_NAMES } from '../../../worker/bench/summary.ts';
  import type { Problem } from '../../../worker/usb/errors.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Progress from '../../ui/Progress.svelte';
  import type { Live } from './benchmark.svelte.ts';
  import Chart from './Chart.svelte';
  import { timePoints, timeSpec } from './charts.ts';
  import Headline from './Headline.svelte';
  import RunBadges from './RunBadges.svelte';
  import StepTable from './StepTable.svelte';

  let {
    drive,
    plan,
    live,
    problem,
  }: { drive: OpenDrive; plan: BenchPlan; live: Live; problem: Problem | null } = $props();
  const { progress, samples, steps } = $derived(live);
  const index = $derived(progress?.step ?? 0);
  const step = $derived(plan.steps[index]);
  const doing = $derived.by(() => {
    const which = plan.steps.length > 1 ? `Step ${index + 1} of ${plan.steps.length}: ${step?.label}. ` : '';
    const phase = progress ? PHASE_NAMES[progress.phase] : 'Beginning';
    return which + phase + (progress?.done ? `, ${Math.floor(100 * progress.done)}%` : '');
  });
  const spec = $derived(timeSpec(step?.jobs ?? [], drive.connection.usb.speed, true));
</script>

<Panel title={plan.title}>
  {#snippet actions()}<RunBadges
      state={problem ? 'failed' : 'running'}
      simulated={drive.simulated}
    />{/snippet}
  <ProblemNote {problem} alert />
  {#if !problem}<Progress done={progress ? doneOfRun(plan, progress) : 0} text={doing} />{/if}
  <Headline figures={progress?.figures} />
  <Chart {spec} points={timePoints(samples)} />
  {#if plan.steps.length > 1 && steps.length > 0}<StepTable {steps} />{/if}
</Panel>
