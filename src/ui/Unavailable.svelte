<script lang="ts">
  import type { OpenDrive } from '../state/open-drive.svelte.ts';

  /** Says why a start button is disabled, `unless` the work under way is that button's own. */
  let { drive, unless = false }: { drive: OpenDrive; unless?: boolean | undefined } = $props();
</script>

{#if drive.stored}
  <p class="muted">A saved report has no drive to ask. Open one from <a href="#/connect">Connect</a>.</p>
{:else if drive.activity && !unless}
  <p class="row">
    <span class="muted">The drive is busy with {drive.activity}. Wait, or stop that first.</span>
    <button type="button" class="small" onclick={() => drive.stop()}>Stop it</button>
  </p>
{/if}
