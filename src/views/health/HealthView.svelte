<script lang="ts">
  import { healthFindings } from '../../../worker/drive/findings/health.ts';
  import type { Report, UnitReport } from '../../../worker/drive/report.ts';
  import { METHOD_NAMES } from '../../../worker/health/health.ts';
  import type { OpenDrive } from '../../state/open-drive.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Findings from '../../ui/Findings.svelte';
  import HexList from '../../ui/hex/HexList.svelte';
  import Panel from '../../ui/Panel.svelte';
  import UnitAdvice from '../../ui/UnitAdvice.svelte';
  import Attributes from './Attributes.svelte';
  import Identities from './Identities.svelte';
  import SelfTests from './SelfTests.svelte';
  import Verdict from './Verdict.svelte';

  let { drive, report, unit }: { drive: OpenDrive; report: Report; unit: UnitReport } = $props();
  const health = $derived(unit.health);
  const findings = $derived(healthFindings(unit));
</script>

{#if health}
  <Verdict {drive} {health} lun={unit.lun} />
  {#if findings.length > 0}<Findings {findings} />{/if}
  <Identities usb={report.usb} {unit} {health} />
  {#if health.attributes.length > 0}<Attributes attributes={health.attributes} />{/if}
  {#if health.selfTests}<SelfTests
      {drive}
      selfTests={health.selfTests}
      lun={unit.lun}
      failing={health.verdict === 'failing'}
    />{/if}

  {#if health.refusals.length > 0}
    <Panel title="Commands that did not get through">
      <ul class="divided">
        {#each health.refusals as refusal (refusal)}
          <li>
            {refusal.command} through {METHOD_NAMES[refusal.method]}
            <p class="muted">{refusal.detail}</p>
          </li>
        {/each}
      </ul>
    </Panel>
  {/if}

  {#if health.pages.length > 0}
    <Panel title="Fields and bytes">
      <HexList structures={health.pages} />
    </Panel>
  {/if}
{:else}
  <Empty title="LUN {unit.lun} has no health data">
    <p>
      {report.incomplete
        ? 'The inspection ended before this unit was asked.'
        : (unit.benchBlocked ?? 'It holds no disk that could be asked.')}
    </p>
    <UnitAdvice {drive} />
  </Empty>
{/if}
