<script lang="ts">
  import { on } from 'svelte/events';
  import { plannedMs } from '../../../worker/bench/job.ts';
  import { PRESETS } from '../../../worker/bench/presets.ts';
  import { geometriesOf } from '../../../worker/bench/span.ts';
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { formatDuration, plural } from '../../../worker/wire/units.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Unavailable from '../../ui/Unavailable.svelte';
  import UnitAdvice from '../../ui/UnitAdvice.svelte';
  import WriteLock from '../../ui/WriteLock.svelte';
  import type { Benchmark } from './benchmark.svelte.ts';
  import JobFields from './JobFields.svelte';
  import JobFileField from './JobFileField.svelte';
  import SpanFields from './SpanFields.svelte';

  let { drive, unit, benchmark }: { drive: OpenDrive; unit: UnitReport; benchmark: Benchmark } = $props();
  let form = $derived(benchmark.form);
  const running = $derived(benchmark.action.running);
  const draft = $derived(form.draft(unit.lun, geometriesOf(drive.units, drive.simulated)));
  const plan = $derived('plan' in draft ? draft.plan : null);
  const destroys = $derived('plan' in draft ? draft.destroys : []);
  const writing = $derived(destroys.length > 0);
  const others = $derived(drive.units.filter((other) => other !== unit && !other.benchBlocked));
  const ready = $derived(plan && drive.canStart && (!writing || drive.writable));

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    if (plan && ready) void benchmark.start(plan);
  }

  /** Enter in a field must not be what destroys data. */
  function onkeydown(event: KeyboardEvent) {
    if (writing && event.key === 'Enter' && event.target instanceof HTMLInputElement) event.preventDefault();
  }
</script>

<Panel title="Benchmark of LUN {unit.lun}">
  <form id="bench-form" {onsubmit} {@attach (element) => on(element, 'keydown', onkeydown)}>
    <fieldset class="stack tight" disabled={running}>
      <div class="controls">
        <label class="field">
          <span>Test</span>
          <select bind:value={form.kind}>
            <option value="job">One workload</option>
            {#each Object.entries(PRESETS) as [kind, { title }] (kind)}<option value={kind}>
                {title}
              </option>{/each}
            <option value="job-file">fio job file</option>
          </select>
        </label>
        {#if form.kind !== 'job-file'}<JobFields bind:form blockSize={unit.blockSize || 512} />{/if}
      </div>
      {#if form.kind === 'job-file'}
        <JobFileField bind:file={form.jobFile} />
      {:else}
        <SpanFields bind:form {others} {writing} simulated={drive.simulated} />
      {/if}
    </fieldset>
  </form>
  {#if 'problem' in draft}
    <ProblemNote problem={draft.problem}>
      {#if unit.benchBlocked}<UnitAdvice {drive} />{/if}
    </ProblemNote>
  {:else}
    {#each draft.notes as note (note)}<Note tone="info">{note}</Note>{/each}
  {/if}
  {#if writing}
    <Note tone="error">
      <strong>This destroys the data in:</strong>
      <ul data-testid="destroys">
        {#each destroys as stretch (stretch)}<li>{stretch}</li>{/each}
      </ul>
    </Note>
    <WriteLock {drive} />
  {/if}
  <div class="row">
    <!-- One element for both, so that it keeps the keyboard's focus. -->
    <button
      form="bench-form"
      type={running ? 'button' : 'submit'}
      class:primary={!running}
      disabled={!running && !ready}
      onclick={() => running && drive.stop()}
    >
      {running ? 'Stop' : writing ? 'Start and overwrite' : 'Start'}
    </button>
    {#if plan && plan.steps.length > 1}
      {@const ms = plannedMs(plan)}
      <span class="muted">
        {plural(plan.steps.length, 'step')}{Number.isFinite(ms) ? `, about ${formatDuration(ms)}` : ''}
      </span>
    {/if}
    <Unavailable {drive} unless={running} />
  </div>
</Panel>

<style>
  button {
    min-width: 6rem;
  }
</style>
