<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { hasTestableMedium } from '../../../worker/drive/unit-report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Note from '../../ui/Note.svelte';
  import Unavailable from '../../ui/Unavailable.svelte';
  import CapacityCheck from './CapacityCheck.svelte';
  import { MediumTests } from './medium.svelte.ts';
  import SurfaceScan from './SurfaceScan.svelte';

  let { drive, unit }: { drive: OpenDrive; unit: UnitReport } = $props();
  const tests = $derived(drive.keep(MediumTests));
</script>

{#if !hasTestableMedium(unit)}
  <Note tone="warning">{unit.benchBlocked} Choose another logical unit.</Note>
{/if}
<Unavailable {drive} unless={tests.scanning.running || tests.checking.running} />
<SurfaceScan {drive} {unit} {tests} />
<CapacityCheck {drive} {unit} {tests} />
