<script lang="ts">
  import type { OpenDrive } from '../state/open-drive.svelte.ts';
  import Note from './Note.svelte';
  import UnitAdvice from './UnitAdvice.svelte';

  let { drive }: { drive: OpenDrive } = $props();
</script>

{#if drive.unit?.benchBlocked}
  <Note tone="warning">
    <p><strong>LUN {drive.unit.lun} cannot be read.</strong> {drive.unit.benchBlocked}</p>
    <UnitAdvice {drive} />
  </Note>
{/if}
