<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import Badge from '../../ui/Badge.svelte';
  import HexView from '../../ui/hex/HexView.svelte';
  import Panel from '../../ui/Panel.svelte';
  import Identifiers from './Identifiers.svelte';

  let { unit }: { unit: UnitReport } = $props();
  let chosenId = $state('vpd-83');
  const page = $derived(unit.pages.find(({ id }) => id === chosenId) ?? unit.pages[0]);
</script>

<Identifiers {unit} />

{#if page}
  <Panel title="Pages">
    <div class="row" role="group" aria-label="Page">
      {#each unit.pages as { id, title } (id)}
        <button class="small" aria-pressed={id === page.id} onclick={() => (chosenId = id)}>{title}</button>
      {/each}
    </div>
    <HexView decoded={page} />
  </Panel>
{/if}

{#if unit.missing.length > 0}
  <Panel title="Pages that were not read">
    <ul class="divided">
      {#each unit.missing as entry (entry)}
        <li>
          {entry.title}
          <Badge tone={entry.cause === 'failed' ? 'error' : 'neutral'}>{entry.cause}</Badge>
          <p class="muted">{entry.detail}</p>
        </li>
      {/each}
    </ul>
  </Panel>
{/if}

<style>
  button {
    white-space: normal;
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
    color: var(--accent);
  }
</style>
