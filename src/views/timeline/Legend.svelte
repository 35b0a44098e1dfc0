<script lang="ts">
  import { COLOURS } from './canvas.ts';
  import { MARKS } from './marks.ts';

  const PHASES = [
    { name: 'Queued', fill: COLOURS.queued },
    {
      name: 'Ready',
      fill: `repeating-linear-gradient(135deg, ${COLOURS.ready} 0 1px, ${COLOURS.readyWash} 1px 4px)`,
    },
    { name: 'Data in', fill: COLOURS.dataIn },
    {
      name: 'Data out',
      fill: `linear-gradient(${COLOURS.dataOut} 12%, transparent 0 22%, ${COLOURS.dataOut} 0 78%, transparent 0 88%, ${COLOURS.dataOut} 0)`,
    },
    { name: 'Status', fill: `linear-gradient(${COLOURS.good} 0 0) center / 100% 3px no-repeat` },
    { name: 'Task management', fill: COLOURS.function, edged: true },
    { name: 'Too brief: zoom in', fill: `linear-gradient(${COLOURS.depth} 0 0) center / 100% 50% no-repeat` },
  ];
</script>

<ul class="muted" aria-label="Key to the lanes">
  {#each PHASES as { name, fill, edged } (name)}
    <li><span class:edged style:background={fill}></span>{name}</li>
  {/each}
  {#each Object.values(MARKS) as { name, colour, path } (name)}
    <li>
      <svg viewBox="-7 -7 14 14" aria-hidden="true"><path d={path} style:fill={COLOURS[colour]} /></svg>{name}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0.2rem 0.75rem;
    font-size: 0.82rem;
  }
  li {
    display: flex;
    gap: 0.3rem;
    align-items: center;
  }
  span {
    width: 1.3rem;
    height: 0.8rem;
    border-radius: 2px;
  }
  .edged {
    border: 1px solid var(--muted);
  }
  svg {
    width: 0.9rem;
  }
</style>
