<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Problem } from '../../worker/usb/errors.ts';
  import CommandLine from './CommandLine.svelte';
  import Note from './Note.svelte';

  interface Props {
    problem: Problem | null | undefined;
    /** For something that has just failed, as against a standing condition. */
    alert?: boolean;
    children?: Snippet;
  }
  let { problem, alert = false, children }: Props = $props();
</script>

{#if problem}
  <Note tone={alert ? 'error' : 'warning'} {alert}>
    <strong>{problem.message}</strong>
    {#if problem.remedy}<p>{problem.remedy}</p>{/if}
    {#if problem.command}<CommandLine command={problem.command} />{/if}
    {@render children?.()}
  </Note>
{/if}
