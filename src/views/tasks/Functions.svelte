<script lang="ts">
  import type { Lun } from '../../../worker/scsi/lun.ts';
  import { TASK_FUNCTIONS, type TaskFunction } from '../../../worker/scsi/task-management.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Panel from '../../ui/Panel.svelte';
  import { TaskConsole } from './task-console.svelte.ts';

  const FUNCTIONS = Object.keys(TASK_FUNCTIONS) as TaskFunction[];

  let { drive, lun }: { drive: OpenDrive; lun: Lun } = $props();
  let tags = $state<Partial<Record<TaskFunction, number>>>({ 'abort-task': 1, 'query-task': 1 });

  function send(event: SubmitEvent, id: TaskFunction) {
    event.preventDefault();
    void drive.keep(TaskConsole).send({ function: id, lun, tag: tags[id] });
  }
</script>

<Panel title="Send a function to LUN {lun}">
  <div>
    {#each FUNCTIONS as id (id)}
      {@const { name, scope, purpose } = TASK_FUNCTIONS[id]}
      <form onsubmit={(event) => send(event, id)}>
        <p><b>{name}</b><span class="muted">{purpose}</span></p>
        {#if scope === 'task'}
          <label class="muted">
            Tag <span class="hidden-label">for {name}</span>
            <input class="small" type="number" required min="0" max="65535" bind:value={tags[id]} />
          </label>
        {/if}
        <button class="small" aria-label="Send {name}" disabled={!!drive.lost || drive.stored}>Send</button>
      </form>
    {/each}
  </div>
</Panel>

<style>
  form {
    display: flex;
    gap: 0.5rem;
    align-items: center;
    padding: 0.3rem 0;
    border-top: 1px solid var(--line);
    font-size: 0.9rem;
  }
  p {
    display: grid;
    flex: 1;
  }
  input {
    width: 5rem;

    color: var(--text);
  }
</style>
