<script lang="ts">
  import type { UnitReport } from '../../../worker/drive/report.ts';
  import { formatSize } from '../../../worker/wire/units.ts';
  import { formatCount, unitCapacity } from '../../format.ts';
  import Facts from '../../ui/Facts.svelte';
  import Panel from '../../ui/Panel.svelte';

  let { unit }: { unit: UnitReport } = $props();
  const size = (bytes: number | null) => (bytes === null ? null : formatSize(bytes));
</script>

<Panel title="LUN {unit.lun}">
  <Facts
    facts={[
      { name: 'State', value: unit.stateText },
      { name: 'Type', value: unit.removable ? `${unit.kind}, removable` : unit.kind },
      { name: 'Vendor', value: unit.vendor },
      { name: 'Product', value: unit.product },
      { name: 'Revision', value: unit.revision },
      { name: 'Serial number', value: unit.serial, identifier: true },
      ...unit.naa.map((value) => ({ name: 'NAA', value, identifier: true })),
      {
        name: 'Capacity',
        value: unit.blocks && `${unitCapacity(unit)}, ${formatCount(BigInt(unit.blocks))} blocks`,
      },
      { name: 'Logical block', value: size(unit.blockSize) },
      { name: 'Physical block', value: size(unit.physicalBlockSize) },
    ]}
  />
</Panel>
