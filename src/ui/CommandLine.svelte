<script lang="ts">
  import CopyButton from './CopyButton.svelte';

  let { command }: { command: string } = $props();
</script>

<div>
  <pre>{command}</pre>
  <CopyButton text={command} what="command" />
</div>

<style>
  div {
    display: flex;
    gap: 0.5rem;
    align-items: start;
    padding: 0.3rem 0.3rem 0.3rem 0.7rem;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
  }
  pre {
    flex: 1;
    align-self: center;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
