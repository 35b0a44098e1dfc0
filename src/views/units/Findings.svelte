<script lang="ts">
  import type { Finding } from '../../../worker/drive/report.ts';
  import Badge from '../../ui/Badge.svelte';
  import Panel from '../../ui/Panel.svelte';

  let { findings }: { findings: Finding[] } = $props();
</script>

<Panel title="Findings">
  {#if findings.length === 0}
    <p class="muted">Nothing stands out in what the drive answered.</p>
  {:else}
    <ul class="divided">
      {#each findings as finding (finding)}
        <li>
          <div class="row">
            <Badge tone={finding.severity}>{finding.severity}</Badge>
            <h3>{finding.title}</h3>
            {#if finding.lun !== undefined}<span class="muted">LUN {finding.lun}</span>{/if}
          </div>
          <p>{finding.evidence}</p>
          <p class="muted">{finding.advice}</p>
        </li>
      {/each}
    </ul>
  {/if}
</Panel>
