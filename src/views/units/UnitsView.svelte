<script lang="ts">
  import type { Report } from '../../../worker/drive/report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import CopyButton from '../../ui/CopyButton.svelte';
  import HexDetails from '../../ui/hex/HexDetails.svelte';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import Findings from './Findings.svelte';
  import LinkFacts from './LinkFacts.svelte';
  import UnitFacts from './UnitFacts.svelte';
  import UnitTable from './UnitTable.svelte';

  let { drive, report }: { drive: OpenDrive; report: Report } = $props();
</script>

<p class="lead" data-testid="summary">{report.summary}</p>
{#if report.incomplete}
  <Note tone="warning">
    <strong>This report is incomplete.</strong>
    <p>{report.incomplete}</p>
  </Note>
{/if}

<Panel title="Logical units">
  {#snippet actions()}
    <CopyButton text={JSON.stringify(report, null, 2)} what="report as JSON" label="Copy report" />
    <button class="small" disabled={!drive.canStart} onclick={() => drive.inspect()}>Read again</button>
  {/snippet}
  {#if report.units.length > 0}<UnitTable {drive} />{:else}<p class="muted">The drive reported none.</p>{/if}
</Panel>

<Findings findings={report.findings} />

<div class="columns">
  {#if drive.unit}<UnitFacts unit={drive.unit} />{/if}
  <LinkFacts {report} />
</div>

<Panel title="Descriptors and LUN list">
  <div>
    {#each report.usb.descriptors as decoded (decoded)}<HexDetails {decoded} />{/each}
    {#if report.lunList}<HexDetails decoded={report.lunList} />{/if}
  </div>
</Panel>
