<script lang="ts">
  import CommandLine from '../../ui/CommandLine.svelte';
  import type { DriveFinder } from './drive-finder.svelte.ts';

  let { finder }: { finder: DriveFinder } = $props();
</script>

{#if finder.fromServer}
  <p>Ordinary drives need no chooser: the local server lists them here, marked “Local server”.</p>
{:else}
  <p>
    The local server can reach it. Run this in your uascope checkout, and open the address that it prints:
  </p>
  <CommandLine command="npm start" />
{/if}
