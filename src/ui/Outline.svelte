<script lang="ts" module>
  import type { Decoded } from '../../worker/wire/layout.ts';

  export interface Entry {
    id: string;
    /** Entries of one section follow each other. */
    section: string;
    code?: string;
    label: string;
    depth?: number;
    decoded: Decoded;
  }
</script>

<script lang="ts">
  import HexView from './hex/HexView.svelte';
  import { stepByKey } from './step-by-key.ts';

  let { what, entries, first }: { what: string; entries: Entry[]; first?: string } = $props();
  let chosenId = $state<string | null>(null);
  const chosen = $derived(
    entries.find(({ id }) => id === chosenId) ?? entries.find(({ id }) => id === first) ?? entries[0],
  );
  const sections = $derived([...new Set(entries.map(({ section }) => section))]);
  const entriesOf = (section: string) => entries.filter((entry) => entry.section === section);
  let list = $state<HTMLElement>();

  /** The list is one stop for Tab, or its fields would be dozens of stops away. */
  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLButtonElement }) {
    const buttons = [...(list?.querySelectorAll('button') ?? [])];
    const target = buttons[stepByKey(event, buttons.indexOf(event.currentTarget), buttons.length) ?? -1];
    target?.focus();
    target?.click();
  }
</script>

{#if chosen}
  <div class="outline">
    <div class="list stack" role="toolbar" aria-orientation="vertical" aria-label={what} bind:this={list}>
      {#each sections as section (section)}
        <div>
          <h3 class="muted">{section}</h3>
          {#each entriesOf(section) as { id, code, label, depth = 0 }, index (index)}
            <button
              aria-pressed={id === chosen.id}
              style:padding-left="{0.5 + depth}rem"
              tabindex={id === chosen.id ? 0 : -1}
              onclick={() => (chosenId = id)}
              {onkeydown}
            >
              {#if code}<code>{code}</code>{/if}
              <span>{label}</span>
            </button>
          {/each}
        </div>
      {/each}
    </div>
    <select aria-label={what} value={chosen.id} onchange={(event) => (chosenId = event.currentTarget.value)}>
      {#each sections as section (section)}
        <optgroup label={section}>
          {#each entriesOf(section) as { id, code = '', label, depth = 0 }, index (index)}
            <option value={id}>{'\u2003'.repeat(depth)}{code} {label}</option>
          {/each}
        </optgroup>
      {/each}
    </select>
    <div class="stack tight">
      <h3>{chosen.decoded.title}</h3>
      <HexView decoded={chosen.decoded} />
    </div>
  </div>
{/if}

<style>
  .outline {
    display: grid;
    grid-template-columns: 18rem minmax(0, 1fr);
    gap: 1rem;
    align-items: start;
  }
  .list {
    gap: 0.7rem;
  }
  .list h3 {
    padding: 0.1rem 0.5rem;
    font-size: var(--small);
    font-weight: 500;
  }
  button {
    display: flex;
    gap: 0.5rem;
    align-items: baseline;
    width: 100%;
    min-height: 1.75rem;
    padding: 0.2rem 0.5rem;
    border-color: transparent;
    background: none;
    font-size: 0.9rem;
    text-align: left;
    white-space: normal;
  }
  code {
    flex: none;
    font-size: var(--small);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
    color: var(--accent);
  }
  select {
    display: none;
  }
  @media (width < 70rem) {
    .outline {
      grid-template-columns: minmax(0, 1fr);
    }
    .list {
      display: none;
    }
    select {
      display: block;
    }
  }
</style>
