<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { hasTestableMedium } from '../../../worker/drive/unit-report.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Unavailable from '../../ui/Unavailable.svelte';
  import UnreadableUnit from '../../ui/UnreadableUnit.svelte';
  import CapacityCheck from './CapacityCheck.svelte';
  import { MediumTests } from './medium.svelte.ts';
  import SurfaceScan from './SurfaceScan.svelte';

  let { drive, unit }: { drive: OpenDrive; unit: UnitReport } = $props();
  const tests = $derived(drive.keep(MediumTests));
</script>

{#if !hasTestableMedium(unit)}
  <UnreadableUnit {drive} />
{/if}
<Unavailable {drive} unless={tests.scanning.running || tests.checking.running} />
<SurfaceScan {drive} {unit} {tests} />
<CapacityCheck {drive} {unit} {tests} />
