<script lang="ts">
  import { LINK_SPEEDS } from '../../worker/usb/port.ts';
  import { PROTOCOL_NAMES } from '../../worker/usb/source.ts';
  import { ROUTE_NAMES } from '../format.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Badge from '../ui/Badge.svelte';
  import UnitPicker from './UnitPicker.svelte';

  let { workbench }: { workbench: Workbench } = $props();
  const drive = $derived(workbench.drive);
</script>

<aside aria-label="Drive">
  <div class="stack">
    {#if drive}
      {@const { drive: listing, usb, transport } = drive.connection}
      <section class="stack tight">
        <div class="spread">
          <h2>{listing.name}</h2>
          <button class="small" aria-label="Close drive" onclick={() => workbench.close()}>Close</button>
        </div>
        <p class="row">
          <Badge tone={drive.simulated ? 'warning' : 'info'}>{ROUTE_NAMES[listing.route]}</Badge>
          {#if drive.lost}
            <Badge tone="error">Disconnected</Badge>
          {:else}
            {#if drive.stored}<Badge>Saved report</Badge>{/if}
            {#if drive.writable}<Badge tone="error">Writes allowed</Badge>{/if}
            <Badge>{PROTOCOL_NAMES[transport.protocol]}</Badge>
            <Badge>{LINK_SPEEDS[usb.speed].rate}</Badge>
          {/if}
        </p>
      </section>
      {#if drive.units.length > 0}<UnitPicker {drive} />{/if}
    {:else}
      <p class="muted">No drive is open.</p>
    {/if}
  </div>
</aside>

<style>
  aside {
    border-right: 1px solid var(--line);
    background: var(--surface);
    outline-offset: -4px;
  }
  aside > div {
    position: sticky;
    top: var(--bar-height);
    max-height: calc(100dvh - var(--bar-height));
    padding: 1.25rem 1rem;
    overflow-y: auto;
  }
  h2 {
    min-width: 0;
  }
  .row {
    gap: 0.3rem;
  }
  .spread {
    display: flex;
    gap: 0.5rem;
    align-items: start;
    justify-content: space-between;
  }
  @media (width < 52rem) {
    aside {
      border-right: 0;
      border-bottom: 1px solid var(--line);
    }
    aside > div {
      position: static;
      gap: 0.5rem;
      max-height: none;
      padding: 0.6rem;
    }
  }
</style>
