<script lang="ts">
  import type { BenchRun } from '../../../worker/bench/results.ts';
  import { formatIops, formatRate } from '../../../worker/bench/summary.ts';
  import { plural } from '../../../worker/wire/units.ts';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import WideTable from '../../ui/WideTable.svelte';
  import type { Benchmark } from './benchmark.svelte.ts';
  import Comparison from './Comparison.svelte';
  import { formatStart, saveCsv } from './export.ts';
  import { runHistory } from './history.svelte.ts';
  import { RUNS_KEPT } from './saved-runs.ts';

  const MOST_COMPARED = 4;

  let { benchmark, onShow }: { benchmark: Benchmark; onShow: (run: BenchRun) => void } = $props();
  let ticked = $state.raw<BenchRun[]>([]);
  const { runs, unreadable, unsaved } = $derived(runHistory);
  const compared = $derived(ticked.filter((run) => runs.includes(run)));

  const peak = ({ steps }: BenchRun, key: 'iops' | 'bytesPerSecond') =>
    Math.max(0, ...steps.map((step) => step[key]));

  function toggle(run: BenchRun): void {
    ticked = compared.includes(run) ? compared.filter((other) => other !== run) : [...compared, run];
  }
</script>

{#if runs.length > 0 || unreadable > 0}
  <Panel title="Saved runs">
    {#snippet actions()}
      <button class="small" disabled={runs.length === 0} onclick={() => saveCsv(runs)}>
        Save all as CSV
      </button>
    {/snippet}
    <p class="muted">
      This browser keeps the last {RUNS_KEPT}, of any drive. Tick up to {MOST_COMPARED} to compare them.
    </p>
    {#if unsaved}
      <Note tone="warning">
        The browser's storage is full or switched off, so the last run will be gone with this page. Save it as
        a file.
      </Note>
    {/if}
    {#if unreadable > 0}
      <Note tone="info">Not shown: {plural(unreadable, 'run')} that this version cannot read.</Note>
    {/if}
    <WideTable label="Saved runs">
      <thead>
        <tr>
          <th>Run</th><th>Drive</th><th>Best IOPS</th><th>Best throughput</th>
          <th><span class="hidden-label">Actions</span></th>
        </tr>
      </thead>
      <tbody>
        {#each runs as run (run)}
          {@const checked = compared.includes(run)}
          <tr>
            <td>
              <label>
                <input
                  type="checkbox"
                  {checked}
                  disabled={!checked && compared.length >= MOST_COMPARED}
                  onchange={() => toggle(run)}
                />
                <span>
                  {run.title}{run.ending === 'complete' ? '' : ` (${run.ending})`}
                  <small class="muted">{formatStart(run)}</small>
                </span>
              </label>
            </td>
            <td>
              {run.drive.name}{#if run.simulated}<small class="muted">simulated figures</small>{/if}
            </td>
            <td>{formatIops(peak(run, 'iops'))}</td>
            <td>{formatRate(peak(run, 'bytesPerSecond'))}</td>
            <td class="actions">
              <button
                class="small"
                disabled={benchmark.action.running || benchmark.shown === run}
                onclick={() => onShow(run)}
              >
                Show
              </button>
              <button class="small" onclick={() => runHistory.remove(run)}>Delete</button>
            </td>
          </tr>
        {/each}
      </tbody>
    </WideTable>
  </Panel>
{/if}
{#if compared.length > 1}<Comparison runs={compared} />{/if}

<style>
  label {
    min-width: 14rem;
    white-space: normal;
  }
  small {
    display: block;
    font-size: var(--small);
  }
  .actions {
    padding-right: 0;
    text-align: right;
  }
</style>
