<script lang="ts">
  import { stepByKey } from '../step-by-key.ts';
  import type { Highlight } from './highlight.svelte.ts';
  import { position } from '../../../worker/wire/field-rows.ts';

  let { title, highlight }: { title: string; highlight: Highlight } = $props();
  const id = $props.id();

  function onkeydown(event: KeyboardEvent) {
    const target = stepByKey(event, highlight.cursor, highlight.rows.length);
    if (target !== null) highlight.chooseRow(target);
  }

  $effect(() => document.getElementById(`${id}-${highlight.cursor}`)?.scrollIntoView({ block: 'nearest' }));
</script>

<ul
  role="listbox"
  tabindex="0"
  aria-label="Fields of {title}"
  aria-activedescendant={highlight.cursor < 0 ? undefined : `${id}-${highlight.cursor}`}
  {onkeydown}
  onpointerleave={() => (highlight.hovered = [])}
>
  {#each highlight.rows as row, index (row)}
    <li
      id="{id}-{index}"
      role="option"
      aria-selected={index === highlight.cursor}
      class:lit={highlight.fields.includes(row)}
      class:group={row.children}
      onpointermove={() => (highlight.hovered = [row])}
      onpointerup={() => highlight.chooseRow(index)}
    >
      <span class="position muted">{position(row)}</span>
      <span class="field" style:--indent="{0.8 * row.depth}rem">
        <span class="name">{row.name}</span>
        <span><code>{row.value}</code> <span class="muted">{row.meaning}</span></span>
      </span>
    </li>
  {/each}
</ul>

<style>
  li {
    display: grid;
    grid-template-columns: 5.2rem minmax(0, 1fr);
    column-gap: 0.6rem;
    align-items: baseline;
    padding: 0.15rem 0.4rem;
    border-radius: 4px;
    font-size: 0.9rem;
    scroll-margin: 4rem;
  }
  .field {
    display: grid;
    grid-template-columns: minmax(0, 4fr) minmax(0, 5fr);
    column-gap: 0.6rem;
    align-items: baseline;
  }
  .name {
    padding-left: var(--indent);
  }
  code {
    margin-right: 0.3rem;
  }
  .position {
    font: 0.82rem var(--mono);
  }
  .group {
    font-weight: 650;
  }
  .group:not(:first-child) {
    margin-top: 0.35rem;
  }
  .lit {
    box-shadow: 3px 0 var(--accent) inset;
    background: var(--accent-wash);
  }
  @container (width < 32rem) {
    li {
      grid-template-columns: 4.6rem minmax(0, 1fr);
    }
    .field {
      display: flex;
      flex-wrap: wrap;
      padding-left: var(--indent);
    }
    .field > * {
      max-width: 100%;
      padding: 0;
    }
  }
</style>
