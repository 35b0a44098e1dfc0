<script lang="ts">
  import type { OpenDrive } from '../state/open-drive.svelte.ts';

  /** What to do when the chosen unit has nothing to offer a view. */
  let { drive }: { drive: OpenDrive } = $props();
</script>

<p>
  {drive.units.length > 1 ? 'Choose another logical unit, or see' : 'See'}
  <a href="#/units">the findings</a>{drive.stored ? '' : ' and read the drive again from there'}.
</p>
