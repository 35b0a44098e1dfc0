<script lang="ts">
  import type { BenchResult } from '../../../worker/bench/types.ts';
  import { formatBytes, formatDuration } from '../../../worker/wire/units.ts';
  import { formatCount } from '../../format.ts';
  import Panel from '../../ui/Panel.svelte';
  import { describeJob } from './describe.ts';

  let { runs, simulated }: { runs: BenchResult[]; simulated: boolean } = $props();
</script>

<Panel title={simulated ? 'Earlier runs (simulated)' : 'Earlier runs'}>
  <table>
    <thead><tr><th>Job</th><th>IOPS</th><th>Speed</th><th>Mean latency</th></tr></thead>
    <tbody>
      {#each runs as run (run)}
        <tr>
          <td>{describeJob(run.job)}{run.ending === 'complete' ? '' : ` (${run.ending})`}</td>
          <td>{formatCount(run.iops)}</td>
          <td>{formatBytes(run.bytesPerSecond)}/s</td>
          <td>{formatDuration(run.latency.meanMs)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
