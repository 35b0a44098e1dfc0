<script lang="ts">
  import { GPT_COPY_TEXTS } from '../../../worker/contents/describe.ts';
  import { contentsFindings } from '../../../worker/drive/findings/contents.ts';
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Facts from '../../ui/Facts.svelte';
  import Findings from '../../ui/Findings.svelte';
  import HexList from '../../ui/hex/HexList.svelte';
  import Panel from '../../ui/Panel.svelte';
  import UnitAdvice from '../../ui/UnitAdvice.svelte';
  import PartitionBar from './PartitionBar.svelte';
  import PartitionFacts from './PartitionFacts.svelte';
  import { volumeFacts } from './volume-facts.ts';

  let { drive, unit }: { drive: OpenDrive; unit: UnitReport } = $props();
  const findings = $derived(contentsFindings(unit));
</script>

{#if !unit.contents}
  <Empty title="The contents of LUN {unit.lun} were not read">
    <p>{unit.benchBlocked ?? 'The inspection ended before it came to them.'}</p>
    <UnitAdvice {drive} />
  </Empty>
{:else}
  {@const { summary, table, volume, structures } = unit.contents}
  <Panel title="Contents of LUN {unit.lun}">
    <p class="lead">{summary}</p>
    {#if table}
      <PartitionBar {table} bytes={Number(unit.blocks) * Number(unit.blockSize)} />
      {@const { gpt } = table}
      <Facts
        facts={[
          { name: gpt ? 'Disk GUID' : 'Disk signature', value: table.id, identifier: true },
          { name: 'Sector size', value: `${table.sectorSize} bytes` },
          { name: 'Primary GPT', value: gpt && `It ${GPT_COPY_TEXTS[gpt.primary]}.` },
          { name: 'Backup GPT', value: gpt && `It ${GPT_COPY_TEXTS[gpt.backup]}.` },
          { name: 'MBR', value: gpt && gpt.mbr },
        ]}
      />
    {:else if !volume}
      <p class="muted">The unit may be new, wiped, or encrypted as a whole.</p>
    {/if}
    {#if volume}<Facts facts={volumeFacts(volume)} />{/if}
  </Panel>
  {#if findings.length > 0}<Findings {findings} />{/if}
  {#if table && table.partitions.length > 0}
    <div class="columns">
      {#each table.partitions as partition (partition)}<PartitionFacts {partition} {table} />{/each}
    </div>
  {/if}
  {#if structures.length > 0}
    <Panel title="Fields and bytes"><HexList {structures} /></Panel>
  {/if}
{/if}
