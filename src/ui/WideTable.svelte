<script lang="ts">
  import type { Snippet } from 'svelte';

  let { label, children }: { label: string; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (The keyboard must be able to scroll it.) -->
<div class="sideways" role="group" aria-label={label} tabindex="0"><table>{@render children()}</table></div>

<style>
  div {
    white-space: nowrap;
  }
</style>
