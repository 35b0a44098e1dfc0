<script lang="ts">
  import { decodeMessage } from '../../../worker/trace/decode.ts';
  import { messageDetail, messageName, outcomeText, taskText } from '../../../worker/trace/describe.ts';
  import { lengthOf, phasesOf, spanOf, timeAxis } from '../../../worker/trace/phases.ts';
  import type { Message, TaskOutcome } from '../../../worker/trace/task.ts';
  import { formatDuration, formatSize } from '../../../worker/wire/units.ts';
  import HexView from '../../ui/hex/HexView.svelte';
  import Note from '../../ui/Note.svelte';
  import type { Tone } from '../../ui/tone.ts';
  import { formatMoment } from './range.ts';
  import type { Viewer } from './viewer.svelte.ts';

  const TONES: Record<TaskOutcome, Tone> = {
    pending: 'info',
    good: 'good',
    failed: 'error',
    refused: 'warning',
    aborted: 'error',
    unanswered: 'neutral',
  };
  /** Data can come in any number of transfers; the rest are in the sequence diagram. */
  const MOST_PARTS = 8;

  let { viewer, message }: { viewer: Viewer; message: Message } = $props();

  // A task changes in place, so it is read again with each frame.
  const task = $derived.by(() => {
    const { speed, now } = viewer.frame;
    const { task } = message;
    if (!task) return null;
    const axis = timeAxis(speed, now);
    const [from, to] = spanOf(task, axis);
    const phases = phasesOf(task, axis)
      .filter(({ from, to }) => to > from)
      .slice(0, MOST_PARTS);
    const withBytes = task.messages.filter(({ data, kind }) => data && kind !== 'data-begin');
    return {
      title: `Tag ${task.tag}: ${taskText(task)}`,
      outcome: outcomeText(task),
      tone: TONES[task.outcome],
      total: formatDuration(to - from) + (task.end ? '' : ' so far'),
      phases: phases.map(({ name, from, to, estimated }) =>
        `${name} ${estimated ? 'at least ' : ''}${formatDuration(to - from)}`.replaceAll(' ', '\u00a0'),
      ),
      parts: withBytes.filter((_, index) => index < MOST_PARTS - 1 || index === withBytes.length - 1),
    };
  });
  const pages = $derived(decodeMessage(message));
  const kept = $derived(message.data.length / 2);
</script>

<div class="stack tight" data-testid="details">
  {#if task}
    <h3>{task.title}</h3>
    <Note tone={task.tone}>
      <strong>{task.outcome}</strong>
      <p>{task.total}{task.phases.length > 1 ? `: ${task.phases.join(', ')}` : ''}</p>
    </Note>
    <div class="row" role="group" aria-label="Its messages">
      {#each task.parts as part (part)}
        <button class="small" aria-pressed={part === message} onclick={() => viewer.choose(part)}>
          {messageName(part)}
        </button>
      {/each}
    </div>
  {:else}
    <h3>{messageName(message)}</h3>
    <p>{messageDetail(message)}</p>
  {/if}
  <p class="muted">
    {messageName(message)} at {formatMoment(message.at)} ms.
    {#if kept === 0}
      It carries no bytes.
    {:else if kept < lengthOf(message)}
      The first {kept} bytes of {formatSize(lengthOf(message))} were kept.
    {/if}
  </p>
  {#each pages as decoded (decoded)}<HexView {decoded} />{/each}
</div>
