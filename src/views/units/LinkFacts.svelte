<script lang="ts">
  import type { Report } from '../../../worker/drive/report.ts';
  import { LINK_SPEEDS } from '../../../worker/usb/port.ts';
  import { hexCode } from '../../../worker/wire/bytes.ts';
  import { usbId } from '../../format.ts';
  import Facts from '../../ui/Facts.svelte';
  import Panel from '../../ui/Panel.svelte';

  let { report }: { report: Report } = $props();
  const { usb, transport } = $derived(report);
</script>

<Panel title="USB bridge and link">
  <Facts
    facts={[
      { name: 'Transport', value: transport.reason },
      { name: 'Link', value: LINK_SPEEDS[usb.speed].rate },
      { name: 'Streams', value: String(transport.streams || 'none') },
      { name: 'Queue depth', value: `up to ${transport.depth}` },
      {
        name: 'Pipes',
        value: transport.pipes.map(({ role, endpoint }) => `${role}\u00a0${hexCode(endpoint)}`).join(', '),
      },
      { name: 'Manufacturer', value: usb.manufacturer },
      { name: 'Product', value: usb.product },
      { name: 'USB ID', value: usbId(usb), identifier: true },
      { name: 'USB serial number', value: usb.serial, identifier: true },
      { name: 'Release', value: hexCode(usb.release, 4) },
      ...transport.quirks.map((value) => ({ name: 'Quirk', value })),
    ]}
  />
</Panel>
