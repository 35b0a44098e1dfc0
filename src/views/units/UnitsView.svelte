<script lang="ts">
  import type { Report } from '../../../worker/drive/report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Findings from '../../ui/Findings.svelte';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import DriveFacts from './DriveFacts.svelte';
  import LinkFacts from './LinkFacts.svelte';
  import UnitFacts from './UnitFacts.svelte';
  import UnitTable from './UnitTable.svelte';

  let { drive, report }: { drive: OpenDrive; report: Report } = $props();
</script>

<p class="lead" data-testid="summary">{report.summary}</p>
{#if report.incomplete}
  <Note tone="warning">
    <strong>This report is incomplete.</strong>
    <p>
      {report.incomplete}
      {#if drive.canStart}Press “Read again” for the rest.{/if}
    </p>
  </Note>
{/if}

<Panel title="Logical units">
  {#snippet actions()}
    {#if !drive.stored}
      <button class="small" disabled={!drive.canStart} onclick={() => drive.inspect()}>Read again</button>
    {/if}
  {/snippet}
  {#if report.units.length > 0}<UnitTable {drive} />{:else}<p class="muted">The drive reported none.</p>{/if}
</Panel>

<Findings findings={report.findings} />

<div class="columns">
  {#if drive.unit}<UnitFacts unit={drive.unit} />{/if}
  <div class="stack">
    {#if drive.unit?.health?.drive}<DriveFacts identity={drive.unit.health.drive} />{/if}
    <LinkFacts {report} />
  </div>
</div>
