<script lang="ts">
  import { TASK_FUNCTIONS, wasCarriedOut } from '../../../worker/scsi/task-management.ts';
  import { hexCode } from '../../../worker/wire/bytes.ts';
  import { formatDuration } from '../../../worker/wire/units.ts';
  import Badge from '../../ui/Badge.svelte';
  import HexList from '../../ui/hex/HexList.svelte';
  import Panel from '../../ui/Panel.svelte';
  import Simulated from '../../ui/Simulated.svelte';
  import type { TaskConsole } from './task-console.svelte.ts';

  let { tasks, simulated }: { tasks: TaskConsole; simulated: boolean } = $props();
</script>

<Panel title="Responses, newest first">
  {#snippet actions()}
    <span class="muted" role="status">{tasks.sending.running ? 'Waiting for the drive…' : ''}</span>
    <Simulated when={simulated} />
    {#if tasks.log.length > 0}<button class="small" onclick={() => (tasks.log = [])}>Clear</button>{/if}
  {/snippet}
  {#if tasks.log.length === 0}
    <p class="muted">Send a function, and the drive’s answer appears here with both information units.</p>
  {/if}
  <ol class="divided" aria-label="Responses" aria-live="polite">
    {#each tasks.log as result (result)}
      {@const { name, scope } = TASK_FUNCTIONS[result.function]}
      {@const code = result.responseCode}
      <li>
        <div class="row">
          <h3>{name}</h3>
          <span class="muted">
            {scope === 'nexus' ? 'all units' : `LUN ${result.lun}`}{scope === 'task'
              ? `, tag ${result.tag}`
              : ''} · {formatDuration(result.elapsedMs)}
          </span>
        </div>
        <p>{result.meaning}</p>
        <p class="code">
          <Badge tone={code !== null && wasCarriedOut(code) ? 'good' : 'warning'}>
            {code === null ? 'silent' : hexCode(code)}
          </Badge>
          <span class="muted" data-testid="response">{result.response}</span>
        </p>
        <HexList structures={result.ius} />
      </li>
    {/each}
  </ol>
</Panel>

<style>
  .code {
    margin: 0.3rem 0;
    font-size: 0.9rem;
  }
</style>
