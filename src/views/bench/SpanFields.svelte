<script lang="ts">
  import { LIMITS } from '../../../worker/bench/job.ts';
  import { SIMULATED_WRITE_BYTES } from '../../../worker/bench/span.ts';
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import NumberField from '../../ui/NumberField.svelte';
  import type { BenchForm } from './form.svelte.ts';

  interface Props {
    form: BenchForm;
    /** The other units that can be measured. */
    others: UnitReport[];
    writing: boolean;
    simulated: boolean;
  }
  let { form = $bindable(), others, writing, simulated }: Props = $props();
  const defaultSpan = $derived.by(() => {
    if (writing && simulated) return String(SIMULATED_WRITE_BYTES / 2 ** 20);
    return form.kind === 'crystal' ? '1024' : 'all';
  });
  let open = $state(false);

  // The span of a write is not to be overlooked.
  $effect(() => {
    if (writing) open = true;
  });
</script>

<details bind:open>
  <summary>More options</summary>
  <div class="controls">
    <NumberField label="Offset (MiB)" min="0" placeholder="0" bind:value={form.offsetMib} />
    <NumberField label="Span (MiB)" min="1" placeholder={defaultSpan} bind:value={form.spanMib} />
    <NumberField label="Seed" min="0" placeholder="new" bind:value={form.seed} />
    <NumberField label="Jobs" min="1" max={LIMITS.jobsAtOnce} placeholder="1" bind:value={form.numjobs} />
    {#if writing}<label>
        <input type="checkbox" bind:checked={form.verify} />Verify what was written
      </label>{/if}
    {#each others as { lun } (lun)}
      <label>
        <input type="checkbox" value={lun} bind:group={form.otherLuns} />LUN {lun} too
      </label>
    {/each}
  </div>
</details>

<style>
  div {
    margin-top: 0.5rem;
  }
  label {
    padding-block: 0.375rem;
  }
</style>
