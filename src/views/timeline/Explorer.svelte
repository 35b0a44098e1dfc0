<script lang="ts">
  import type { Snippet } from 'svelte';
  import { summarise } from '../../../worker/trace/summary.ts';
  import { formatCount } from '../../format.ts';
  import Details from './Details.svelte';
  import Lanes from './Lanes.svelte';
  import type { Geometry } from './lanes.ts';
  import Legend from './Legend.svelte';
  import Overview from './Overview.svelte';
  import Sequence from './Sequence.svelte';
  import Toolbar from './Toolbar.svelte';
  import type { Viewer } from './viewer.svelte.ts';

  interface Props {
    viewer: Viewer;
    live?: boolean;
    dropped: number;
    overlay?: Snippet<[Geometry]>;
    /** Goes under the lanes. */
    children?: Snippet;
  }
  let { viewer, live = false, dropped, overlay, children }: Props = $props();
</script>

<div class="explorer stack">
  <div class="stack tight">
    <p class="lead" data-testid="trace-summary">
      {viewer.filtered ? 'Matching: ' : ''}{summarise(viewer.tasks)}
      {#if dropped > 0}<span class="muted">{formatCount(dropped)} earlier events have made way.</span>{/if}
    </p>
    <Toolbar {viewer} {live} />
    <Overview {viewer} />
    <Lanes {viewer} {...overlay && { overlay }} />
    <Legend />
    {@render children?.()}
  </div>
  <div class="halves">
    <div class="beside"><Sequence {viewer} tail={viewer.following && !viewer.chosen} /></div>
    {#if viewer.chosen}
      <Details {viewer} message={viewer.chosen} />
    {:else}
      <div class="hint stack tight muted">
        <p>Choose a bar or an arrow to see its IU, CDB and sense data, field by field.</p>
        <p>
          In the lanes, drag or use <kbd>←</kbd> <kbd>→</kbd> to move, and Ctrl with the wheel or <kbd>+</kbd>
          <kbd>−</kbd> to zoom. <kbd>↑</kbd> <kbd>↓</kbd> go from command to command, and <kbd>Enter</kbd> or a
          double click zooms to one.
        </p>
      </div>
    {/if}
  </div>
</div>

<style>
  .explorer {
    container-type: inline-size;
  }
  .explorer > .stack {
    gap: 0.6rem;
  }
  .lead span {
    font-size: 0.9rem;
    font-weight: 400;
  }
  .halves {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 1.25rem;
    align-items: start;
  }
  .hint {
    padding: 1rem;
    border: 1px dashed var(--line);
    border-radius: 8px;
  }
  kbd {
    padding: 0 0.3rem;
    border: 1px solid var(--line);
    border-radius: 4px;
    font: inherit;
  }
  @container (width > 62rem) {
    .halves {
      grid-template-columns: minmax(0, 4fr) minmax(0, 3fr);
    }
    .beside {
      position: sticky;
      top: calc(var(--bar-height) + 1rem);
    }
  }
</style>
