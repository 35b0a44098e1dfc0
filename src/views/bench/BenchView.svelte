<script lang="ts">
  import { tick } from 'svelte';
  import type { BenchRun } from '../../../worker/bench/results.ts';
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import { Benchmark } from './benchmark.svelte.ts';
  import JobForm from './JobForm.svelte';
  import LiveRun from './LiveRun.svelte';
  import Run from './Run.svelte';
  import SavedRuns from './SavedRuns.svelte';

  let { drive, unit }: { drive: OpenDrive; unit: UnitReport } = $props();
  const benchmark = $derived(drive.keep(Benchmark));
  const { plan, live, shown, action } = $derived(benchmark);
  let result = $state<HTMLElement>();

  async function show(run: BenchRun) {
    benchmark.show(run);
    await tick();
    result?.focus({ preventScroll: true });
    result?.scrollIntoView();
  }
</script>

<JobForm {drive} {unit} {benchmark} />
{#if shown}
  <div bind:this={result} tabindex="-1"><Run run={shown} /></div>
{:else if plan && live}
  <LiveRun {drive} {plan} {live} problem={action.problem} />
{:else if action.problem}
  <ProblemNote problem={action.problem} alert />
{:else if drive.canStart && !unit.benchBlocked}
  <Empty title="Nothing is measured yet">
    <p>
      Press Start to measure. To see whether the drive really queues, choose the depth sweep, or UAS against
      Bulk-Only.
    </p>
  </Empty>
{/if}
<SavedRuns {benchmark} onShow={show} />
