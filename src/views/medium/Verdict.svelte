<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Fact } from '../../../worker/medium/describe.ts';
  import type { CapacityResult, ScanResult } from '../../../worker/medium/types.ts';
  import Badge from '../../ui/Badge.svelte';
  import Facts from '../../ui/Facts.svelte';
  import ProblemNote from '../../ui/ProblemNote.svelte';
  import Simulated from '../../ui/Simulated.svelte';
  import type { Tone } from '../../ui/tone.ts';

  interface Props {
    result: ScanResult | CapacityResult;
    badge: [tone: Tone, word: string];
    facts: Fact[];
    children?: Snippet;
  }
  let { result, badge, facts, children }: Props = $props();
</script>

<div class="row">
  <p class="lead" role={result.ending === 'running' ? undefined : 'status'}>{result.summary}</p>
  <Badge tone={badge[0]}>{badge[1]}</Badge>
  <Simulated when={result.simulated} />
</div>
<ProblemNote problem={result.problem} alert />
{@render children?.()}
<Facts {facts} />
