<script lang="ts">
  import { untrack } from 'svelte';
  import { TASK_FUNCTIONS } from '../../../worker/scsi/task-management.ts';
  import { BURST } from '../../../worker/trace/burst.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Badge from '../../ui/Badge.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Simulated from '../../ui/Simulated.svelte';
  import Unavailable from '../../ui/Unavailable.svelte';
  import UnreadableUnit from '../../ui/UnreadableUnit.svelte';
  import ExportCapture from '../capture/ExportCapture.svelte';
  import { TaskConsole } from '../tasks/task-console.svelte.ts';
  import Explorer from './Explorer.svelte';
  import LaneActions from './LaneActions.svelte';
  import { Recording } from './recording.svelte.ts';

  const HELD_READS = 4;

  let { drive }: { drive: OpenDrive } = $props();
  const recording = $derived(drive.keep(Recording));
  const tasks = $derived(drive.keep(TaskConsole));
  const lun = $derived(drive.unit?.lun ?? 0);
  const unreadable = $derived(drive.unit?.benchBlocked);
  const queues = $derived(drive.connection.transport.protocol === 'uas');
  const empty = $derived(recording.frame.analysis.messages.length === 0);
  /** Answers from before this view was shown, or was cleared, belong to the Tasks view. */
  let earlierAnswer = $state.raw(untrack(() => tasks.log[0]));
  const answer = $derived(tasks.log[0] === earlierAnswer ? undefined : tasks.log[0]);

  $effect(() => {
    const watched = recording;
    return untrack(() => watched.watch());
  });

  const burst = () =>
    recording.showing(() =>
      drive.perform('a burst of reads', recording.bursting, () => drive.engine.burst({ lun })),
    );

  function clear() {
    earlierAnswer = tasks.log[0];
    recording.clear();
  }
</script>

<Panel title="Timeline">
  {#snippet actions()}
    <Simulated when={drive.simulated} />
    <Badge tone={recording.on ? 'error' : 'neutral'}>{recording.on ? '● Recording' : 'Not recording'}</Badge>
    <button class="small" disabled={!!drive.lost} onclick={() => recording.switch(!recording.on)}>
      {recording.on ? 'Stop recording' : 'Record'}
    </button>
    <button
      class="small"
      title="Holds the picture still; recording goes on"
      onclick={() => (recording.paused = !recording.paused)}
    >
      {recording.paused ? 'Resume' : 'Pause'}
    </button>
    <button class="small" disabled={empty} onclick={clear}>Clear</button>
  {/snippet}

  <div class="row" role="group" aria-label="Make traffic">
    <button class="primary" disabled={!drive.canStart || !!unreadable} onclick={burst}>
      Send a burst of reads
    </button>
    {#if queues && tasks.inFlight.length > 0}
      <button disabled={!!drive.lost} onclick={() => drive.stop()}>Let them finish</button>
    {:else if queues}
      <button
        disabled={!drive.canStart || !!unreadable}
        onclick={() => recording.showing(() => tasks.hold(lun, HELD_READS))}
      >
        Hold {HELD_READS} reads
      </button>
    {/if}
    <button disabled={!drive.canStart} onclick={() => recording.showing(() => drive.inspect())}>
      Inspect again
    </button>
    {#if drive.activity}<Unavailable {drive} />{:else}<p class="muted">These only read.</p>{/if}
  </div>
  <UnreadableUnit {drive} />
  {#each [recording.switching, recording.bursting, tasks.holding, tasks.sending] as { problem }, index (index)}
    <ProblemNote {problem} alert />
  {/each}

  {#if empty && drive.lost}
    <p class="muted">Nothing was recorded before the drive went.</p>
  {:else if empty}
    <Empty title={recording.on ? 'Nothing has crossed the wire yet' : 'Nothing is recorded'}>
      <p>
        Send a burst to see {BURST.reads} reads {queues ? 'share the queue' : 'go one at a time'}{#if queues},
          or hold some and abort one from its lane{/if}. While recording is on, whatever you do in the other
        views shows here too. New to UAS? Start with the <a href="#/demos">guided demos</a>.
      </p>
    </Empty>
  {:else}
    <Explorer viewer={recording.viewer} live dropped={recording.dropped}>
      {#snippet overlay(geometry)}
        {#if !recording.paused && recording.on}
          <LaneActions viewer={recording.viewer} {geometry} send={(request) => tasks.send(request)} />
        {/if}
      {/snippet}
      <p role="status" class:hidden-label={!answer}>
        {#if answer}
          <b>{TASK_FUNCTIONS[answer.function].name}{answer.tag === null ? '' : ` of tag ${answer.tag}`}:</b>
          {answer.meaning}
        {/if}
      </p>
    </Explorer>
    <ExportCapture trace={() => recording.replica.trace()} name={drive.connection.drive.name} />
  {/if}
</Panel>
