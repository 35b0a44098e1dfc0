<script lang="ts">
  import type { Check } from '../../../worker/conformance/checks/check.ts';
  import type { CheckOutcome } from '../../../worker/conformance/results.ts';
  import { viewUrl } from '../../state/router.svelte.ts';
  import Badge from '../../ui/Badge.svelte';
  import Panel from '../../ui/Panel.svelte';
  import VerdictBadge from './VerdictBadge.svelte';

  interface Props {
    title: string;
    checks: Check[];
    outcomes: CheckOutcome[];
    /** The check under way. */
    running?: string | undefined;
    /** Whether the evidence has arrived. */
    linked: boolean;
    /** The check that the user is coming back from. */
    visited: string | undefined;
  }
  let { title, checks, outcomes, running, linked, visited }: Props = $props();
</script>

<Panel {title}>
  <ul aria-label={title}>
    {#each checks as check (check.id)}
      {@const outcome = outcomes.find(({ id }) => id === check.id)}
      {@const evidence = 'examine' in check ? 'Descriptors' : 'Trace'}
      <li>
        <span>
          {#if outcome}
            <VerdictBadge verdict={outcome.verdict} />
          {:else if check.id === running}
            <Badge tone="info">running</Badge>
          {:else}
            <span class="muted">Not run</span>
          {/if}
        </span>
        <span class="muted mono">{check.clause}</span>
        <div>
          <p>{check.requirement} <code class="muted">{check.id}</code></p>
          {#if outcome}
            <p class="detail" class:muted={outcome.verdict !== 'fail'}>{outcome.observed}</p>
          {:else if check.hazard}
            <p class="detail muted">May hang a bridge. {check.hazard}</p>
          {/if}
        </div>
        {#if outcome && linked}
          <a
            href={viewUrl('conformance', check.id)}
            aria-label="{evidence} of {check.id}"
            {@attach check.id === visited && ((link) => link.focus())}
          >
            {evidence}
          </a>
        {/if}
      </li>
    {/each}
  </ul>
</Panel>

<style>
  li {
    display: grid;
    grid-template-columns: 8.2rem 4.2rem minmax(0, 1fr) auto;
    gap: 0.2rem 0.6rem;
    align-items: baseline;
    padding: 0.45rem 0;
    border-top: 1px solid var(--line);
  }
  code {
    font-size: 0.8rem;
    white-space: nowrap;
  }
  .detail {
    font-size: 0.9rem;
  }
  @media (width < 40rem) {
    li {
      grid-template-columns: auto minmax(0, 1fr) auto;
    }
    div {
      grid-area: 2 / 1 / auto / -1;
    }
  }
</style>
