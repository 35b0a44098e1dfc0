<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { TASK_FUNCTIONS } from '../../../worker/scsi/task-management.ts';
  import { Action } from '../../state/action.svelte.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';

  let { drive, unit }: { drive: OpenDrive; unit: UnitReport } = $props();
  const asking = new Action();

  const page = (id: string) => unit.pages.find((candidate) => candidate.id === id);
  const absence = (id: string) => unit.missing.find((candidate) => candidate.id === id);

  const commands = $derived(
    page('opcodes')?.fields.flatMap(({ name, children }) => (children ? [name] : [])),
  );
  const functions = $derived(page('functions')?.fields.flatMap(({ meaning }) => meaning ?? []));
  const lacking = $derived(
    Object.values(TASK_FUNCTIONS).flatMap(({ name }) =>
      functions && !functions.includes(name) ? [name] : [],
    ),
  );
  const asked = $derived(Boolean(page('opcodes') ?? absence('opcodes')));

  function ask() {
    const { lun } = unit;
    return drive.perform(
      'an inspection',
      asking,
      async () => (drive.report = await drive.engine.inspectFurther({ lun })),
    );
  }
</script>

{#snippet list(title: string, id: string, names: string[] | undefined)}
  <div class="stack tight">
    <h3 class="muted">{title}{names ? ` (${names.length})` : ''}</h3>
    {#if names}
      <ul>
        {#each names as name, index (index)}<li>{name}</li>{/each}
      </ul>
    {:else}
      <p>Not known. {absence(id)?.detail ?? 'The unit was not asked.'}</p>
    {/if}
  </div>
{/snippet}

<Panel title="Supported commands">
  {#if asked}
    <div class="stack" data-testid="support">
      {@render list('Commands', 'opcodes', commands?.toSorted())}
      {@render list('Task management functions', 'functions', functions)}
      {#if lacking.length > 0}<p class="muted">It lacks {lacking.join(', ')}.</p>{/if}
    </div>
  {:else if drive.stored}
    <p class="muted">The drive was not asked for them when this report was made.</p>
  {:else}
    <p class="muted">
      This asks the unit which commands and task management functions it has, and for all that the inspection
      left out. It changes nothing, but some bridges hang when asked and are then reset.
    </p>
    <div class="row">
      {#if asking.running}
        <button onclick={() => drive.stop()}>Stop asking</button>
        <span role="status">Asking the drive…</span>
      {:else}
        <button disabled={!drive.canStart || unit.deviceType === null} onclick={ask}>Ask the drive</button>
      {/if}
    </div>
  {/if}
  <ProblemNote problem={asking.problem} alert />
</Panel>

<style>
  h3 {
    font-size: var(--small);
    font-weight: 500;
  }
  ul {
    columns: 17rem;
    font-size: 0.9rem;
  }
  li {
    padding-left: 1rem;
    text-indent: -1rem;
    break-inside: avoid;
  }
</style>
