<script lang="ts">
  import type { Workbench } from '../../state/workbench.svelte.ts';
  import Panel from '../../ui/Panel.svelte';
  import DriveRow from './DriveRow.svelte';
  import RealDrives from './RealDrives.svelte';
  import RouteTable from './RouteTable.svelte';

  let { workbench }: { workbench: Workbench } = $props();
  const finder = $derived(workbench.finder);
</script>

<!-- Unmounting a drive in a terminal raises no USB event, so look again when the user comes back. -->
<svelte:window onfocus={() => finder.refresh()} />

<div class="stack tight">
  <p class="lead">See what a USB drive is, whether it really queues commands, and how fast it reads.</p>
  <p class="muted">This page never writes to a drive, and nothing leaves this machine.</p>
</div>

<label class="row">
  Open drives with
  <select bind:value={workbench.transport}>
    <option value={undefined}>the best transport</option>
    <option value="uas">UAS only</option>
    <option value="bot">Bulk-Only</option>
  </select>
</label>

<RealDrives {workbench} />

{#if finder.simulated.length > 0}
  <Panel title="Simulated drives">
    <ul class="divided">
      {#each finder.simulated as listing (listing.id)}<DriveRow {workbench} {listing} />{/each}
    </ul>
  </Panel>
{/if}

<RouteTable {finder} />
