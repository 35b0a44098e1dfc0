<script lang="ts">
  import type { LatencySummary } from '../../../worker/bench/types.ts';
  import { formatDuration } from '../../../worker/wire/units.ts';
  import Panel from '../../ui/Panel.svelte';

  const SHOWN = [50, 90, 95, 99, 99.9];

  let { latency, simulated }: { latency: LatencySummary; simulated: boolean } = $props();
  const points = $derived([
    { name: 'min', ms: latency.minMs },
    ...latency.percentiles
      .filter(({ percent }) => SHOWN.includes(percent))
      .map(({ percent, ms }) => ({ name: `p${percent}`, ms })),
    { name: 'max', ms: latency.maxMs },
  ]);
</script>

<Panel title={simulated ? 'Latency percentiles (simulated)' : 'Latency percentiles'}>
  <dl>
    {#each points as { name, ms } (name)}
      <dt class="muted">{name}</dt>
      <dd>
        <span>{formatDuration(ms)}</span><span class="bar" style:width="{(100 * ms) / (latency.maxMs || 1)}%"
        ></span>
      </dd>
    {/each}
  </dl>
</Panel>

<style>
  dl {
    display: grid;
    grid-template-columns: 3.5rem 1fr;
    font-variant-numeric: tabular-nums;
  }
  dd {
    display: grid;
    grid-template-columns: 5rem 1fr;
    gap: 1rem;
    align-items: center;
    text-align: right;
  }
  .bar {
    min-width: 2px;
    height: 0.55rem;
    border-radius: 2px;
    background: var(--accent);
    opacity: 0.75;
  }
</style>
