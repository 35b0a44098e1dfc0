<script lang="ts">
  import { unitCapacity, unitName } from '../format.ts';
  import type { OpenDrive } from '../state/open-drive.svelte.ts';

  let { drive }: { drive: OpenDrive } = $props();
</script>

<fieldset>
  <legend class="muted">Logical unit</legend>
  <div class="units">
    {#each drive.units as unit (unit.lun)}
      <label>
        <input
          type="radio"
          name="lun"
          value={unit.lun}
          checked={unit === drive.unit}
          onchange={() => (drive.chosenLun = unit.lun)}
        />
        <b>LUN {unit.lun}</b>
        <span>{unitCapacity(unit) ?? (unit.state === 'no-medium' ? 'empty' : unit.kind)}</span>
        <span class="name muted">{unitName(unit)}</span>
      </label>
    {/each}
  </div>
</fieldset>

<style>
  legend {
    padding: 0 0 0.3rem;
    font-size: var(--small);
  }
  .units {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(11rem, 1fr));
    gap: 2px;
  }
  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 0 0.5rem;
    align-items: center;
    padding: 0.45rem 0.6rem;
    border-radius: 6px;
    cursor: pointer;
  }
  label:hover {
    background: var(--ground);
  }
  label:has(:checked) {
    background: var(--accent-wash);
  }

  .name {
    grid-column: 2 / -1;
    font-size: var(--small);
  }
  @media (width < 52rem) {
    .name {
      display: none;
    }
  }
</style>
