<script lang="ts">
  import { CHECKS } from '../../../worker/conformance/checks/index.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import { viewUrl } from '../../state/router.svelte.ts';
  import type { Workbench } from '../../state/workbench.svelte.ts';
  import { download } from '../../ui/download.ts';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Progress from '../../ui/Progress.svelte';
  import Simulated from '../../ui/Simulated.svelte';
  import Unavailable from '../../ui/Unavailable.svelte';
  import CheckList from './CheckList.svelte';
  import { Conformance } from './conformance.svelte.ts';
  import Evidence from './Evidence.svelte';

  const RISKY_COUNT = CHECKS.filter(({ hazard }) => hazard).length;
  const SECTIONS = [
    { clause: '4', title: 'Clause 4: the model' },
    { clause: '5', title: 'Clause 5: descriptors' },
    { clause: '6', title: 'Clause 6: the transport' },
  ];

  let { workbench, drive }: { workbench: Workbench; drive: OpenDrive } = $props();
  const conformance = $derived(drive.keep(Conformance));
  const { report, progress, action } = $derived(conformance);
  const outcomes = $derived(report?.results ?? progress?.outcomes ?? []);
  const failed = $derived(
    CHECKS.filter(({ id }) =>
      report?.results.some((result) => result.id === id && result.verdict === 'fail'),
    ),
  );
  const shown = $derived(report?.results.find(({ id }) => id === workbench.router.detail));

  /** The check whose evidence was last shown. Its link gets the focus back. */
  let visited = $state<string>();
  $effect(() => {
    if (shown) visited = shown.id;
    else if (!report) visited = undefined;
  });

  const save = () => download('conformance.json', 'application/json', JSON.stringify(report, null, 2));
</script>

{#if shown}
  <p><a href={viewUrl('conformance')}>Back to all checks</a></p>
  {#key shown}<Evidence result={shown} />{/key}
{:else}
  <Panel title="Conformance to the UAS standard">
    {#snippet actions()}
      <Simulated when={drive.simulated} />
      {#if report}<button class="small" onclick={save}>Save as JSON</button>{/if}
    {/snippet}
    <p class={report ? 'lead' : 'muted'} role="status">
      {#if report}
        {report.summary}
      {:else if action.running}
        Checking…
      {:else}
        Holds the drive to each requirement of ISO/IEC 14776-251 that a host can observe. It takes about ten
        seconds and writes nothing, but it aborts its own reads and resets logical units.
      {/if}
    </p>
    {#if report?.incomplete}<Note tone="warning">{report.incomplete}</Note>{/if}
    {#if progress}
      <Progress
        done={progress.outcomes.length / progress.total}
        text="Check {progress.outcomes.length + 1} of {progress.total}"
      />
    {/if}
    <div class="row">
      <button
        class:primary={!action.running}
        disabled={!action.running && !drive.canStart}
        onclick={() => (action.running ? drive.stop() : conformance.run({ risky: conformance.risky }))}
      >
        {action.running ? 'Stop' : 'Run the checks'}
      </button>
      <label>
        <input type="checkbox" disabled={action.running} bind:checked={conformance.risky} />
        Include the {RISKY_COUNT} checks that may hang a bridge
      </label>
    </div>
    {#if conformance.risky}
      <Note tone="warning">
        A bridge that hangs has to be unplugged and plugged in again. Its data is not touched.
      </Note>
    {/if}
    <Unavailable {drive} unless={action.running} />
    <ProblemNote problem={action.problem} alert>
      {#if drive.connection.transport.protocol === 'bot'}<p>
          The <a href={viewUrl('usb')}>USB</a> view says why UAS is not in use.
        </p>{/if}
    </ProblemNote>
    <p class="muted">This is not a USB-IF compliance test, and passing it certifies nothing.</p>
  </Panel>

  {#if failed.length > 0}<CheckList title="Failed" checks={failed} {outcomes} {visited} linked />{/if}
  {#each SECTIONS as { clause, title } (clause)}
    {@const checks = CHECKS.filter((check) => check.clause.startsWith(clause) && !failed.includes(check))}
    {#if checks.length > 0}<CheckList
        {title}
        {checks}
        {outcomes}
        {visited}
        running={progress?.running.id}
        linked={!!report}
      />{/if}
  {/each}
{/if}
