<script lang="ts">
  import { TASK_FUNCTIONS } from '../../../worker/scsi/task-management.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Functions from './Functions.svelte';
  import HeldCommands from './HeldCommands.svelte';
  import ResponseLog from './ResponseLog.svelte';
  import { TaskConsole } from './task-console.svelte.ts';

  let { drive }: { drive: OpenDrive } = $props();
  // Every target has a LUN 0, and a drive that cannot be inspected is the one that most needs a reset.
  const lun = $derived(drive.unit?.lun ?? 0);
  const tasks = $derived(drive.keep(TaskConsole));
  const latest = $derived(tasks.log[0]);
</script>

{#if drive.connection.transport.protocol === 'bot'}
  <Empty title="Bulk-Only has no task management">
    <p>
      It carries one command at a time, so there is no queue to manage. {drive.connection.transport.reason}
    </p>
    <p>
      To see task management at work, <a href="#/connect">open a UAS drive</a> or play the
      <a href="#/demos">guided demos</a>.
    </p>
  </Empty>
{:else}
  <ProblemNote problem={tasks.sending.problem} alert />
  <div class="columns">
    <div class="stack">
      <HeldCommands {drive} {lun} />
      <Functions {drive} {lun} />
      {#if latest}
        <p class="latest" aria-hidden="true">
          <b>{TASK_FUNCTIONS[latest.function].name}:</b>
          {latest.meaning}
        </p>
      {/if}
    </div>
    <div class="stack">
      <ResponseLog {tasks} simulated={drive.simulated} />
      {#if drive.notices.length > 0}
        <Panel title="Events, newest first">
          <ol class="stack tight muted">
            {#each drive.notices as notice, index (index)}<li>{notice}</li>{/each}
          </ol>
        </Panel>
      {/if}
    </div>
  </div>
{/if}

<style>
  .columns {
    container-type: inline-size;
  }
  .latest {
    position: sticky;
    bottom: 0.5rem;
    padding: 0.5rem 0.85rem;
    border-radius: 6px;
    background: var(--text);
    color: var(--surface);
    pointer-events: none;
  }
  .columns :global(:is(button, input)) {
    scroll-margin-bottom: 6rem;
  }
  /* In one column the responses are out of sight of the buttons. In two, they are beside them. */
  @container (width >= 53rem) {
    .latest {
      display: none;
    }
  }
</style>
