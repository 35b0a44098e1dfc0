<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Tone } from './tone.ts';

  let { tone = 'neutral', children }: { tone?: Tone; children: Snippet } = $props();
</script>

<span data-tone={tone}>{@render children()}</span>

<style>
  span {
    display: inline-block;
    padding: 0.05rem 0.45rem;
    border-radius: 4px;
    background: var(--tone-wash);
    color: var(--tone);
    font-size: var(--small);
    font-weight: 600;
    white-space: nowrap;
  }
  span::first-letter {
    text-transform: uppercase;
  }
</style>
