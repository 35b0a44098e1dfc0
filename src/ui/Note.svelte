<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Tone } from './tone.ts';

  const RING = 'M1 8a7 7 0 1 0 14 0A7 7 0 1 0 1 8';
  /** A tone is told by its sign as well as its colour. */
  const SIGNS: Record<Tone, string> = {
    neutral: `${RING}M5 8h6`,
    info: `${RING}M8 7.5v4M8 4.8v.1`,
    good: `${RING}M5 8.3l2 2 4-4.4`,
    warning: 'M8 1.5 15 14H1zM8 6.3v3M8 11.7v.1',
    error: 'M5 1h6l4 4v6l-4 4H5l-4-4V5zM5.7 5.7l4.6 4.6M10.3 5.7l-4.6 4.6',
  };

  let { tone, alert = false, children }: { tone: Tone; alert?: boolean; children: Snippet } = $props();
</script>

<div class="note" data-tone={tone} role={alert ? 'alert' : undefined}>
  <svg viewBox="0 0 16 16" aria-hidden="true"><path d={SIGNS[tone]} /></svg>
  <div class="stack tight">{@render children()}</div>
</div>

<style>
  .note {
    display: grid;
    grid-template-columns: 1.15rem minmax(0, 1fr);
    gap: 0.6rem;
    align-items: baseline;
    padding: 0.65rem 0.85rem;
    border-radius: 6px;
    background: var(--tone-wash);
  }
  .note :global(strong) {
    color: var(--tone);
  }
  svg {
    translate: 0 0.2rem;
    fill: none;
    stroke: var(--tone);
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.5;
  }
</style>
