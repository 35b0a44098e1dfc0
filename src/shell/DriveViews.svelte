<script lang="ts">
  import type { OpenDrive } from '../state/open-drive.svelte.ts';
  import type { ViewId } from '../state/router.svelte.ts';
  import Panel from '../ui/Panel.svelte';
  import ProblemNote from '../ui/ProblemNote.svelte';
  import BenchView from '../views/bench/BenchView.svelte';
  import TasksView from '../views/tasks/TasksView.svelte';
  import UnitsView from '../views/units/UnitsView.svelte';
  import VpdView from '../views/vpd/VpdView.svelte';
  import Inspection from './Inspection.svelte';

  let { drive, view }: { drive: OpenDrive | null; view: Exclude<ViewId, 'connect'> } = $props();
</script>

{#if !drive}
  <Panel title="This view needs a drive">
    <p><a href="#/connect">Choose a drive</a>, or try a simulated one there.</p>
  </Panel>
{:else}
  <Inspection {drive} />
  <ProblemNote problem={drive.stopping.problem} alert />
  {#if view === 'tasks' && drive.connection.transport.protocol === 'bot'}
    <Panel title="Bulk-Only has no task management">
      <p>
        It carries one command at a time, so there is no queue to manage. {drive.connection.transport.reason}
      </p>
    </Panel>
  {:else if view === 'tasks'}
    <TasksView {drive} />
  {:else if drive.report}
    {#if view === 'units'}
      <UnitsView {drive} report={drive.report} />
    {:else if !drive.unit}
      <Panel title="The drive reported no logical unit">
        <p>The findings under <a href="#/units">Logical units</a> say why.</p>
      </Panel>
    {:else if view === 'vpd'}
      <VpdView unit={drive.unit} />
    {:else}
      <BenchView {drive} unit={drive.unit} />
    {/if}
  {/if}
{/if}
