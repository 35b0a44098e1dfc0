<script lang="ts">
  import { HOLD_LIMIT_MS } from '../../../worker/drive/held-command.ts';
  import type { Lun } from '../../../worker/scsi/lun.ts';
  import { formatDuration } from '../../../worker/wire/units.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Badge from '../../ui/Badge.svelte';
  import NumberField from '../../ui/NumberField.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Unavailable from '../../ui/Unavailable.svelte';
  import UnreadableUnit from '../../ui/UnreadableUnit.svelte';
  import { TaskConsole } from './task-console.svelte.ts';

  const TONES = { held: 'info', completed: 'good', aborted: 'warning', failed: 'error' } as const;
  const PER_TASK = [
    ['abort-task', 'Abort'],
    ['query-task', 'Query'],
  ] as const;

  let { drive, lun }: { drive: OpenDrive; lun: Lun } = $props();
  const tasks = $derived(drive.keep(TaskConsole));
  const depth = $derived(drive.connection.transport.depth);
  const unreadable = $derived(drive.unit?.benchBlocked);
  let count = $derived(Math.min(4, depth));

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void tasks.hold(lun, count);
  }
</script>

<Panel title="Commands in flight">
  <p class="muted">
    Send real reads and leave their data uncollected for up to {formatDuration(HOLD_LIMIT_MS)}, so that there
    is something to abort or query.
  </p>
  <form class="controls" {onsubmit}>
    <NumberField label="Reads to hold" min="1" max={depth} bind:value={count} />
    <button class="primary" disabled={!drive.canStart || tasks.holding.running || !!unreadable}>
      Hold reads
    </button>
    <button type="button" disabled={tasks.inFlight.length === 0 || !!drive.lost} onclick={() => drive.stop()}>
      Let them finish
    </button>
  </form>
  <Unavailable {drive} unless={tasks.holding.running || tasks.inFlight.length > 0} />
  <UnreadableUnit {drive} />
  <ProblemNote problem={tasks.holding.problem} alert />
  {#if tasks.held.length > 0}
    <ul aria-label="Held commands">
      {#each tasks.held as { id, tag, lun, description, state, detail } (id)}
        <li class="row">
          <b>Tag {tag}</b>
          <Badge tone={TONES[state]}>{state}</Badge>
          <span class="what">
            {description}
            {#if detail}<span class="muted">· {detail}</span>{/if}
          </span>
          {#if state === 'held' && !drive.lost}
            {#each PER_TASK as [name, verb] (name)}
              <button
                class="small"
                aria-label="{verb} tag {tag}"
                onclick={() => tasks.send({ function: name, lun, tag })}
              >
                {verb}
              </button>
            {/each}
          {/if}
        </li>
      {/each}
    </ul>
  {/if}
</Panel>

<style>
  li {
    min-height: 2.5rem;
    padding: 0.3rem 0;
    border-top: 1px solid var(--line);
  }
  b {
    min-width: 3.4rem;
  }
  .what {
    flex: 1 1 11rem;
    font-size: 0.9rem;
  }
</style>
