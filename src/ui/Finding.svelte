<script lang="ts">
  import type { Finding } from '../../worker/drive/report.ts';
  import Badge from './Badge.svelte';
  import CommandLine from './CommandLine.svelte';

  const SEVERITIES = { error: 'Error', warning: 'Warning', info: 'Note' };

  let { finding }: { finding: Finding } = $props();
</script>

<div class="stack" data-testid="finding">
  <div>
    <Badge tone={finding.severity}>{SEVERITIES[finding.severity]}</Badge>
    <h3>{finding.title}</h3>
    {#if finding.lun !== undefined}<span class="muted">LUN {finding.lun}</span>{/if}
  </div>
  <p>{finding.evidence}</p>
  <p class="muted">{finding.advice}</p>
  {#if finding.command}<CommandLine command={finding.command} />{/if}
</div>

<style>
  .stack {
    gap: 0.2rem;
  }
  h3 {
    display: inline;
    margin-inline: 0.3rem;
  }
  span {
    white-space: nowrap;
  }
</style>
