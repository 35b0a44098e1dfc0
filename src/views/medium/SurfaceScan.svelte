<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { hasTestableMedium } from '../../../worker/drive/unit-report.ts';
  import { scanFacts, scanProgressText } from '../../../worker/medium/describe.ts';
  import { rangeText } from '../../../worker/medium/ranges.ts';
  import { scanPace } from '../../../worker/medium/scan-map.ts';
  import type { ScanResult } from '../../../worker/medium/types.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import CopyButton from '../../ui/CopyButton.svelte';
  import Note from '../../ui/Note.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Progress from '../../ui/Progress.svelte';
  import type { Tone } from '../../ui/tone.ts';
  import type { MediumTests } from './medium.svelte.ts';
  import ScanMap from './ScanMap.svelte';
  import Verdict from './Verdict.svelte';

  let { drive, unit, tests }: { drive: OpenDrive; unit: UnitReport; tests: MediumTests } = $props();
  const scan = $derived(tests.scans.find(({ lun }) => lun === unit.lun));
  const running = $derived(tests.scanning.running);
  const unfinished = $derived(scan && scan.ending !== 'complete' ? scan : undefined);
  const blocked = $derived(!drive.canStart || !hasTestableMedium(unit));

  function badgeOf({ ending, badBlocks }: ScanResult): [Tone, string] {
    if (badBlocks > 0) return ['error', 'Bad blocks'];
    if (ending === 'complete') return ['good', 'Readable'];
    return ['neutral', ending === 'running' ? 'Scanning' : 'Unfinished'];
  }
</script>

<Panel title="Surface scan of LUN {unit.lun}">
  {#snippet actions()}
    {#if unfinished && !running}
      <button disabled={blocked} onclick={() => tests.scan(unit.lun)}>Scan from the start</button>
    {/if}
    <button
      class:primary={!running}
      disabled={!running && blocked}
      onclick={() => (running ? drive.stop() : tests.scan(unit.lun, unfinished))}
    >
      {#if running}Stop the scan{:else if unfinished}Resume the scan{:else if scan}Scan again{:else}Start the
        scan{/if}
    </button>
  {/snippet}

  {#if tests.scannedLun === unit.lun}
    <ProblemNote problem={tests.scanning.problem} alert />
  {:else if running}
    <p>LUN {tests.scannedLun} is being scanned.</p>
  {/if}
  {#if scan}
    {#if scan.ending === 'running'}<Progress done={scanPace(scan).done} text={scanProgressText(scan)} />{/if}
    <Verdict result={scan} badge={badgeOf(scan)} facts={scanFacts(scan)}>
      {#if scan.badBlocks > 0}
        <Note tone="error">
          <div class="row">
            <p>
              Copy your data off now, with a tool that skips bad blocks, such as ddrescue. Then replace the
              drive.
            </p>
            <CopyButton
              text={scan.badRanges.map(rangeText).join('\n')}
              what="the bad blocks"
              label="Copy the bad blocks"
            />
          </div>
        </Note>
      {/if}
      <ScanMap {scan} />
    </Verdict>
  {:else}
    <p class="muted">
      Reads every block and maps the slow and the unreadable ones. Nothing is written. A large disk takes
      hours; you can stop and resume. If you think that the drive is failing, copy your data off first.
    </p>
  {/if}
</Panel>
