<script lang="ts">
  import { theme } from '../../state/theme.svelte.ts';
  import { stepByKey } from '../../ui/step-by-key.ts';
  import { align, type ChartSpec, penOf, Plot, type Points } from './plot.ts';

  let { spec, points }: { spec: ChartSpec; points: Points[] } = $props();
  let plot: Plot | undefined;
  /** The point that the pointer or the keys are on. */
  let index = $state<number | null>(null);
  const hidden = $state<Record<string, boolean>>({});

  const table = $derived(align(points));
  const last = $derived(Math.max(0, table[0].length - 1));
  const reading = $derived.by(() => {
    const [x, ...ys] = table.map((column) => (index === null ? null : column[index]));
    if (typeof x !== 'number') return null;
    const values = spec.lines.map(({ format = spec.format }, line) => {
      const y = ys[line];
      return typeof y === 'number' ? format(y) : '–';
    });
    const where = `${spec.x.label}: ${spec.x.format(x)}`;
    const spoken = [where, ...spec.lines.map(({ label }, line) => `${label}: ${values[line]}`)].join(', ');
    return { where, values, spoken };
  });

  function draw(host: HTMLElement) {
    // A plot reads its colours once.
    void theme.dark;
    const drawn = (plot = new Plot(host, spec, (point) => (index = point)));
    $effect(() => drawn.show(table));
    $effect(() => spec.lines.forEach(({ label }, line) => drawn.showLine(line, !hidden[label])));
    return () => drawn.destroy();
  }

  function onkeydown(event: KeyboardEvent) {
    const to = stepByKey(event, index ?? -1, table[0].length, 'across');
    if (to !== null) plot?.pointAt(table[0][to]);
  }
</script>

<figure aria-label={spec.title}>
  <figcaption class="row"><b>{spec.title}</b> <span class="muted">{reading?.where}</span></figcaption>

  <div
    role="slider"
    tabindex="0"
    aria-label="Point on {spec.title}"
    aria-valuemin={0}
    aria-valuemax={last}
    aria-valuenow={index ?? 0}
    aria-valuetext={reading?.spoken ?? 'The arrow keys go from point to point'}
    {onkeydown}
    onblur={() => plot?.pointAt(undefined)}
    {@attach draw}
  ></div>

  {#if spec.lines.length > 1}
    <div class="row legend">
      {#each spec.lines as { label }, line (line)}
        {@const { color, dash } = penOf(line)}
        <label>
          <input type="checkbox" bind:checked={() => !hidden[label], (shown) => (hidden[label] = !shown)} />
          <svg viewBox="0 -2 32 4" aria-hidden="true">
            <path d="M0 0h32" style:stroke="var({color})" stroke-dasharray={dash.join(' ') || null} />
          </svg>
          {label} <b>{reading?.values[line]}</b>
        </label>
      {/each}
    </div>
  {:else}
    <p class="legend">{spec.lines[0]?.label} <b>{reading?.values[0]}</b></p>
  {/if}
</figure>

<style>
  figure {
    min-width: 0;
    font-variant-numeric: tabular-nums;
  }
  figcaption {
    justify-content: space-between;
  }
  [role='slider'] {
    margin-block: 0.25rem;
    overflow: hidden;
    border-radius: 4px;
  }
  .legend {
    column-gap: 1rem;
    justify-content: center;
    font-size: var(--small);
    text-align: center;
  }
  svg {
    width: 32px;
    stroke-width: 2;
  }
</style>
