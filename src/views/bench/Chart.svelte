<script lang="ts">
  import type { BenchJob, BenchSample } from '../../../worker/bench/types.ts';
  import { theme } from '../../state/theme.svelte.ts';
  import { RunPlot } from './plot.ts';

  let { job, samples }: { job: BenchJob; samples: BenchSample[] } = $props();

  function draw(host: HTMLElement) {
    const plot = new RunPlot(host, job);
    $effect(() => plot.show(samples));
    return () => plot.destroy();
  }
</script>

{#key theme.dark}
  <div role="img" aria-label="Rate and mean latency over the run" {@attach draw}></div>
{/key}

<style>
  div {
    overflow: hidden;
  }
  div :global(.uplot) {
    font: inherit;
  }
  div :global(tr) {
    border: 0;
  }
</style>
