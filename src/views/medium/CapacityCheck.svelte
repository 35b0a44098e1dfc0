<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { hasTestableMedium } from '../../../worker/drive/unit-report.ts';
  import { capacityFacts, capacityProgressText } from '../../../worker/medium/describe.ts';
  import { CACHE_BYTES } from '../../../worker/medium/types.ts';
  import { formatSize } from '../../../worker/wire/units.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Progress from '../../ui/Progress.svelte';
  import type { Tone } from '../../ui/tone.ts';
  import WriteLock from '../../ui/WriteLock.svelte';
  import type { MediumTests } from './medium.svelte.ts';
  import Verdict from './Verdict.svelte';

  const CACHE_SIZES = [CACHE_BYTES.usual / 8, CACHE_BYTES.usual, CACHE_BYTES.most];
  const BADGES: Record<string, [Tone, string]> = {
    passed: ['good', 'Passed'],
    damaged: ['error', 'Faulty'],
    fake: ['error', 'Fake'],
  };

  let { drive, unit, tests }: { drive: OpenDrive; unit: UnitReport; tests: MediumTests } = $props();
  const result = $derived(tests.capacityChecks.find(({ lun }) => lun === unit.lun));
  const running = $derived(tests.checking.running);
  const problem = $derived(tests.checkedLun === unit.lun ? tests.checking.problem : null);
  const progress = $derived(tests.capacityProgress);

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void (running ? drive.stop() : tests.checkCapacity(unit.lun));
  }
</script>

<Panel title="Fake-capacity check of LUN {unit.lun}">
  {#if result && !running && !problem}
    <Verdict
      {result}
      badge={BADGES[result.verdict ?? ''] ?? ['neutral', 'No verdict']}
      facts={capacityFacts(result)}
    />
    {#if result.caveats.length > 0}
      <h3>What this does not prove</h3>
      <ul class="stack tight">
        {#each result.caveats as caveat (caveat)}<li>{caveat}</li>{/each}
      </ul>
    {/if}
    <h3>Check again</h3>
  {/if}
  <p class="muted">
    Finds the real size of a drive that claims more than it holds. It writes marks over a few hundred samples
    and the last {formatSize(2 * tests.cacheBytes)}, and then puts their content back from a journal. After an
    unplug or a crash it does that when you next open the drive here. Back the drive up first.
  </p>
  {#if !drive.stored}<WriteLock {drive} />{/if}
  <form class="controls" {onsubmit}>
    <label class="field">
      <span>Cache to defeat</span>
      <select bind:value={tests.cacheBytes} disabled={running}>
        {#each CACHE_SIZES as size (size)}<option value={size}>{formatSize(size)}</option>{/each}
      </select>
    </label>
    <button
      class:primary={!running}
      disabled={!running && (!drive.canStart || !drive.writable || !hasTestableMedium(unit))}
    >
      {running ? 'Stop and put the blocks back' : 'Check the capacity'}
    </button>
  </form>

  {#if running}
    <Progress done={progress?.done ?? 0} text={progress ? capacityProgressText(progress) : 'Starting'} />
    <p>LUN {tests.checkedLun} is being checked. Keep the drive plugged in and this page open.</p>
  {:else}
    <ProblemNote {problem} alert />
  {/if}
</Panel>
