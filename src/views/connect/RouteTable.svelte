<script lang="ts">
  import { isIsolatedApp } from '../../state/hosting.ts';
  import Badge from '../../ui/Badge.svelte';
  import Panel from '../../ui/Panel.svelte';
  import type { DriveFinder } from './drive-finder.svelte.ts';

  const REACH = [
    {
      drive: 'An ordinary UAS drive or enclosure',
      server: 'Yes',
      webUsb: 'No: the browser does not list it',
    },
    {
      drive: 'UAS beside another USB function',
      server: 'Yes',
      webUsb: isIsolatedApp ? 'Yes, once the system lets go of it' : 'Only from the Isolated Web App',
    },
    { drive: 'UAS pipes on a vendor-class interface', server: 'Yes', webUsb: 'Yes, on a USB 2 link' },
    {
      drive: 'UAS at 5 Gb/s and up, which needs streams',
      server: 'Yes',
      webUsb: 'No streams: Bulk-Only at best',
    },
    { drive: 'A drive without UAS, like most flash sticks', server: 'Yes, by Bulk-Only', webUsb: 'No' },
  ];

  let { finder }: { finder: DriveFinder } = $props();
</script>

<Panel title="Which route reaches which drive">
  <table>
    <thead>
      <tr>
        <th>Drive</th>
        <th>
          Local server
          {#if !finder.fromServer}<Badge>not connected</Badge>
          {:else if finder.route('libusb')?.problem === null}<Badge tone="good">connected</Badge>
          {:else if finder.list}<Badge tone="warning">see above</Badge>{/if}
        </th>
        <th>
          WebUSB <Badge tone={finder.hasWebUsb ? 'good' : 'neutral'}>
            {finder.hasWebUsb ? 'available' : 'missing'}
          </Badge>
        </th>
      </tr>
    </thead>
    <tbody>
      {#each REACH as { drive, server, webUsb } (drive)}
        <tr>
          <th scope="row">{drive}</th>
          {#each [server, webUsb] as answer, column (column)}
            <td class={answer.startsWith('Yes') ? 'yes' : 'muted'}>{answer}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  .yes {
    color: var(--good);
    font-weight: 600;
  }
  /* Three columns of prose do not fit, so the drive goes above its two answers. */
  @media (width < 36rem) {
    tr {
      display: grid;
      grid-template-columns: 1fr 1fr;
    }
    thead th:first-child {
      position: absolute;
      clip-path: inset(50%);
    }
    tbody th {
      grid-column: 1 / -1;
      padding-bottom: 0;
    }
    td {
      padding-top: 0.15rem;
    }
  }
</style>
