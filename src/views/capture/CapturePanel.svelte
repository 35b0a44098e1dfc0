<script lang="ts">
  import { describeDrive } from '../../../worker/capture/device.ts';
  import { MAX_CAPTURE_BYTES, partsOf } from '../../../worker/capture/import.ts';
  import { formatSize, plural } from '../../../worker/wire/units.ts';
  import FilePicker from '../../ui/FilePicker.svelte';
  import Panel from '../../ui/Panel.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Progress from '../../ui/Progress.svelte';
  import TraceViewer from '../timeline/TraceViewer.svelte';
  import { openedCapture as capture } from './opened-capture.svelte.ts';
</script>

<Panel title={capture.shown ? `Capture: ${capture.shown.file.name}` : 'A capture from another machine'}>
  {#snippet actions()}
    {#if capture.shown}<button class="small" onclick={() => capture.close()}>Close capture</button>{/if}
  {/snippet}
  {#if !capture.shown}
    <p class="muted">
      A pcap or pcapng file of up to {formatSize(MAX_CAPTURE_BYTES)}, from usbmon (Linux) or USBPcap
      (Windows). It stays on this machine.
    </p>
  {/if}
  <FilePicker label="Open a capture" onFile={(file) => capture.open(file)} />
  {#if capture.reading.running}<Progress done={capture.progress} text="Reading the capture" />{/if}
  <ProblemNote problem={capture.reading.problem} alert />
  {#if capture.shown}
    {@const { drives, drive, part, trace } = capture.shown}
    {@const parts = partsOf(drive)}
    <div class="controls">
      {#if drives.length > 1}
        <label class="field">
          <span>Drive ({drives.length} in this capture)</span>
          <select bind:value={() => drive, (chosen) => capture.choose(chosen, 0)}>
            {#each drives as each (each.id)}
              <option value={each}>{describeDrive(each)}: {plural(each.commands, 'command')}</option>
            {/each}
          </select>
        </label>
      {:else}
        <p>{describeDrive(drive)}: {plural(drive.commands, 'command')}</p>
      {/if}
      {#if parts > 1}
        <label class="field">
          <span>Part</span>
          <select bind:value={() => part, (chosen) => capture.choose(drive, chosen)}>
            {#each { length: parts }, index}<option value={index}>{index + 1} of {parts}</option>{/each}
          </select>
        </label>
      {/if}
    </div>
    <TraceViewer {trace} />
  {/if}
</Panel>
