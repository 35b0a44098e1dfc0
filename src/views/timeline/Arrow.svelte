<script lang="ts" module>
  export const ROW_HEIGHT = 32;
  /** From the host outward. */
  export const LIFELINES = ['command', 'dataOut', 'dataIn', 'status'] as const;
</script>

<script lang="ts">
  import { messageDetail, messageName, PIPE_NAMES, tagOf } from '../../../worker/trace/describe.ts';
  import type { Message } from '../../../worker/trace/task.ts';
  import { COLOURS } from './canvas.ts';
  import { markOf } from './marks.ts';
  import { formatMoment } from './range.ts';
  import type { Viewer } from './viewer.svelte.ts';

  let { viewer, message, id, place }: { viewer: Viewer; message: Message; id: string; place: number } =
    $props();

  const { pipe, kind, task } = $derived(message);
  const tag = $derived(tagOf(message));
  const toHost = $derived(pipe === 'status' || pipe === 'dataIn');
  const lifeline = $derived((LIFELINES as readonly string[]).indexOf(pipe));
  const mark = $derived(task?.end === message ? markOf(task) : null);
  const colour = $derived.by(() => {
    if (kind === 'fault') return COLOURS[message.status === 'cancelled' ? 'muted' : 'error'];
    if (pipe === 'dataIn' || pipe === 'dataOut') return COLOURS[pipe];
    return COLOURS[mark?.colour ?? (kind === 'ready' ? 'ready' : 'muted')];
  });
  const detail = $derived(messageDetail(message));
</script>

<div
  {id}
  role="option"
  tabindex="-1"
  aria-selected={viewer.chosen === message}
  aria-posinset={place}
  aria-setsize={viewer.messages.length}
  class:related={task && viewer.chosen?.task === task}
  style:height="{ROW_HEIGHT}px"
  style:--colour={colour}
  onmousedown={(event) => {
    // The row may scroll out of existence, so the focus goes to the list.
    event.preventDefault();
    event.currentTarget.closest<HTMLElement>('[role=listbox]')?.focus({ preventScroll: true });
    viewer.choose(message);
  }}
>
  <span class="time muted">{formatMoment(message.at)}<span class="hidden-label"> ms,</span></span>
  <span class="words" title={detail}>
    {#if tag !== null}<span class="tag"><span class="hidden-label">tag </span>{tag}</span>{/if}
    <b>{messageName(message)}</b>
    {#if mark}<svg viewBox="-7 -7 14 14" aria-hidden="true"><path d={mark.path} /></svg>{/if}
    <span class="detail" class:notable={mark && mark.colour !== 'good'}>{detail}</span>
    <span class="hidden-label">, {PIPE_NAMES[pipe]} pipe</span>
  </span>
  <span
    class="arrow"
    class:back={toHost}
    class:faint={kind === 'data-begin' || kind === 'fault'}
    class:heavy={kind === 'data'}
    class:across={lifeline < 0}
    style:--beyond={lifeline < 0 ? 0 : LIFELINES.length - lifeline - 0.5}
  ></span>
</div>

<style>
  div {
    position: relative;
    display: grid;
    grid-template-columns: var(--time-width) minmax(0, 1fr);
    background: var(--surface);
    font-size: var(--small);
    cursor: pointer;
  }
  div:hover,
  .related {
    background: var(--ground);
  }
  [aria-selected='true'],
  [aria-selected='true']:hover {
    box-shadow: 3px 0 var(--accent) inset;
    background: var(--accent-wash);
  }
  .time {
    align-self: center;
    padding-right: 0.6rem;
    overflow: hidden;
    font-size: 0.8rem;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  .words {
    display: flex;
    gap: 0.4rem;
    align-items: center;
    z-index: 2;
    width: fit-content;
    max-width: calc(100% - 0.6rem);
    height: 18px;
    margin: 3px 0 0 0.6rem;
    padding: 0 0.2rem;
    background: inherit;
    white-space: nowrap;
  }
  .tag {
    min-width: 1.3rem;
    padding: 0 0.25rem;
    border: 1px solid var(--control-line);
    border-radius: 4px;
    font-size: 0.8rem;
    line-height: 1.15;
    text-align: center;
  }
  svg {
    flex: none;
    width: 0.8rem;
    fill: var(--colour);
  }
  .detail {
    overflow: hidden;
    color: var(--muted);
    text-overflow: ellipsis;
  }
  .notable {
    color: var(--colour);
  }
  .arrow {
    z-index: 2;
    position: absolute;
    inset: 25px calc(var(--beyond) * var(--pipe-width) + 7px) auto var(--time-width);
    border-top: 1.5px solid var(--colour);
  }
  .arrow::after {
    content: '';
    position: absolute;
    top: -5.25px;
    right: -7px;
    width: 9px;
    height: 9px;
    background: var(--colour);
    clip-path: polygon(0 0, 100% 50%, 0 100%);
  }
  .back {
    translate: 7px;
  }
  .back::after {
    right: auto;
    left: -6px;
    scale: -1;
  }
  .heavy {
    margin-top: -1px;
    border-top-width: 3px;
  }
  .heavy::after {
    top: -6px;
  }
  .faint,
  .across {
    border-top-style: dashed;
  }
  .across::after {
    content: none;
  }
  @container (width < 36rem) {
    .time {
      padding: 0;
      white-space: nowrap;
      opacity: 0;
    }
  }
</style>
