<script lang="ts">
  import type { BenchJob } from '../../../worker/bench/types.ts';
  import { formatBytes, formatDuration } from '../../../worker/wire/units.ts';
  import { formatCount } from '../../format.ts';
  import Badge from '../../ui/Badge.svelte';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import type { Benchmark } from './benchmark.svelte.ts';
  import Chart from './Chart.svelte';
  import { describeJob } from './describe.ts';
  import Percentiles from './Percentiles.svelte';

  const STATES = {
    running: ['info', 'Running'],
    complete: ['good', 'Complete'],
    stopped: ['neutral', 'Stopped'],
    failed: ['error', 'Failed'],
  } as const;

  let { benchmark, job, simulated }: { benchmark: Benchmark; job: BenchJob; simulated: boolean } = $props();
  const { result, samples } = $derived(benchmark);
  const totals = $derived(benchmark.totals?.ios ? benchmark.totals : null);
  const [tone, status] = $derived(
    STATES[benchmark.action.problem ? 'failed' : (result?.ending ?? 'running')],
  );
</script>

<Panel title={describeJob(job)}>
  {#snippet actions()}
    {#if totals}<span class="muted">
        {formatCount(totals.ios)} reads in {formatDuration(totals.elapsedMs)}
      </span>{/if}
    {#if simulated}<Badge tone="warning">Simulated figures</Badge>{/if}
    <span role="status"><Badge {tone}>{status}</Badge></span>
  {/snippet}
  <ProblemNote problem={result?.problem ?? benchmark.action.problem} alert />
  <dl>
    <div>
      <dt>IOPS</dt>
      <dd data-testid="iops">{totals ? formatCount(totals.iops) : '–'}</dd>
    </div>
    <div>
      <dt>Throughput</dt>
      <dd>{totals ? `${formatBytes(totals.bytesPerSecond)}/s` : '–'}</dd>
    </div>
    <div>
      <dt>Mean latency</dt>
      <dd>{totals ? formatDuration(totals.latency.meanMs) : '–'}</dd>
    </div>
    <div>
      <dt>Depth reached</dt>
      <dd data-testid="depth">
        {totals?.maxDepth ?? '–'}
        {#if totals}<small>mean {totals.meanDepth.toFixed(1)}</small>{/if}
      </dd>
    </div>
  </dl>
  {#each result?.warnings ?? [] as warning, index (index)}<Note tone="warning">{warning}</Note>{/each}
  <Chart {job} {samples} />
</Panel>

{#if totals}<Percentiles latency={totals.latency} {simulated} />{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr));
    gap: 0.6rem;
  }
  dl div {
    padding: 0.6rem 0.8rem;
    border-radius: 6px;
    background: var(--ground);
  }
  dt,
  small {
    color: var(--muted);
    font-size: 0.88rem;
    font-weight: 400;
  }
  dd {
    font-size: clamp(1.2rem, 2vw, 1.9rem);
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
</style>
