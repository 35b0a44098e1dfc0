<script lang="ts" module>
  /** Outlives the view: a choice for privacy must not undo itself on a change of tab. */
  const choices = $state({ redact: false, results: true });
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { reportHtml } from '../../../worker/report/html.ts';
  import { redactReport } from '../../../worker/report/redact.ts';
  import { mediumSections } from '../../../worker/report/result-sections.ts';
  import { fileStem, type SavedReport } from '../../../worker/report/saved-report.ts';
  import { bugReportText } from '../../../worker/report/text.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import CopyButton from '../../ui/CopyButton.svelte';
  import { download } from '../../ui/download.ts';
  import Panel from '../../ui/Panel.svelte';
  import RunResults from '../bench/RunResults.svelte';
  import Blocks from './Blocks.svelte';
  import { countResults, resultsOf } from './results.ts';

  let { drive, report, opener }: { drive: OpenDrive; report: SavedReport; opener: Snippet } = $props();

  const results = $derived(drive.stored ? report.results : resultsOf(drive));
  const counted = $derived(results ? countResults(results) : '');
  const saved = $derived.by(() => {
    const whole: SavedReport = { ...report };
    if (results && counted && choices.results) whole.results = results;
    else delete whole.results;
    return choices.redact ? redactReport(whole) : whole;
  });
  const text = $derived(bugReportText(saved));

  const FORMS = [
    {
      name: 'HTML',
      use: 'One page for people to read or print. It needs nothing else, and opens here again.',
      type: 'text/html',
      extension: 'html',
      content: () => reportHtml(saved),
    },
    {
      name: 'JSON',
      use: 'Every field and every raw byte, for scripts. It opens here again.',
      type: 'application/json',
      extension: 'json',
      content: () => `${JSON.stringify(saved, null, 2)}\n`,
    },
    {
      name: 'text',
      use: 'The diagnosis and the raw bytes, to paste into a bug report or a mail.',
      type: 'text/plain',
      extension: 'txt',
      content: () => `${text}\n`,
    },
  ];
</script>

<div class="columns">
  <Panel title="Save this report">
    <div class="stack tight">
      <label>
        {#if report.redacted}
          <input type="checkbox" checked disabled />
        {:else}
          <input type="checkbox" bind:checked={choices.redact} />
        {/if}
        <span>
          Remove serial numbers and world wide names
          <span class="muted">
            {#if report.redacted}They were removed when this report was saved.
            {:else}From the raw bytes too, along with partition and volume names and IDs.{/if}
          </span>
        </span>
      </label>
      {#if counted}
        <label><input type="checkbox" bind:checked={choices.results} /><span>Include {counted}</span></label>
      {/if}
    </div>
    <ul class="divided">
      {#each FORMS as { name, use, type, extension, content }, index (name)}
        <li>
          <button
            class:primary={index === 0}
            onclick={() => download(`${fileStem(saved)}.${extension}`, type, content())}
          >
            Save {name}
          </button>
          <span class="muted">{use}</span>
        </li>
      {/each}
    </ul>
  </Panel>
  {@render opener()}
</div>

{#if drive.stored && results}
  {#each results.benchmarks as run (run)}
    <Panel title="Benchmark: {run.title}{run.simulated ? ' (simulated)' : ''}"><RunResults {run} /></Panel>
  {/each}
  {#each mediumSections(results) as section (section)}
    <Panel title={section.title}><Blocks blocks={section.blocks} /></Panel>
  {/each}
{/if}

<Panel title="Text for a bug report">
  {#snippet actions()}<CopyButton {text} what="text for a bug report" label="Copy text" />{/snippet}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <pre tabindex="0" role="group" aria-label="The report as text">{text}</pre>
</Panel>

<style>
  label .muted {
    display: block;
  }
  li {
    display: grid;
    grid-template-columns: 8rem minmax(0, 1fr);
    gap: 0.75rem;
    align-items: center;
  }
  @media (width < 30rem) {
    li {
      grid-template-columns: minmax(0, 1fr);
      gap: 0.3rem;
    }
  }
  pre {
    max-height: 34rem;
    padding: 0.6rem 0.8rem;
    overflow: auto;
    border-radius: 6px;
    background: var(--ground);
  }
</style>
