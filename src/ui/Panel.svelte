<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, actions, children }: { title: string; actions?: Snippet; children: Snippet } = $props();
</script>

<section class="card stack">
  <div class="row">
    <h2>{title}</h2>
    {#if actions}<div class="row">{@render actions()}</div>{/if}
  </div>
  {@render children()}
</section>

<style>
  section {
    gap: 0.7rem;
  }
  h2 {
    flex: 1 1 auto;
    max-width: 100%;
  }
</style>
