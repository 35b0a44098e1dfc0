<script lang="ts">
  import { viewUrl } from '../state/router.svelte.ts';
  import { type ViewId, VIEWS } from './views.ts';

  /** What the drive is; what can be done to it; what needs none. */
  const GROUP_STARTS: ViewId[] = ['units', 'bench', 'demos'];

  let { current, onChoose }: { current: ViewId; onChoose: () => void } = $props();
  let nav: HTMLElement;
  let width = $state(0);

  // Tabs that do not fit scroll, and the current one is kept in sight.
  $effect(() => {
    const tab = nav.querySelector<HTMLElement>(`[href="${viewUrl(current)}"]`);
    if (tab) nav.scrollLeft = tab.offsetLeft - (width - tab.offsetWidth) / 2;
  });
</script>

<nav class="sideways" bind:this={nav} bind:clientWidth={width} aria-label="Views">
  {#each VIEWS as { id, title } (id)}
    <a
      href={viewUrl(id)}
      class:apart={GROUP_STARTS.includes(id)}
      aria-current={id === current ? 'page' : undefined}
      onclick={onChoose}
    >
      {title}
    </a>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    grid-area: tabs;
    align-self: stretch;

    scrollbar-width: thin;
  }
  a {
    display: flex;
    align-items: center;
    padding: 0 0.45rem;
    color: var(--muted);
    font-size: 0.95rem;
    font-weight: 500;
    white-space: nowrap;
    text-decoration: none;
    outline-offset: -3px;
  }
  .apart {
    position: relative;
    margin-left: 0.6rem;
  }
  .apart::before {
    content: '';
    position: absolute;
    inset: 30% auto 30% -0.3rem;
    border-left: 1px solid var(--control-line);
  }
  a:hover {
    color: var(--text);
  }
  a[aria-current] {
    box-shadow: 0 -2px var(--accent) inset;
    color: var(--accent);
  }
</style>
