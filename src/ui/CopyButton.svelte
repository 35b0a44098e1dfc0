<script lang="ts">
  const FEEDBACK_MS = 1500;

  let { text, what, label }: { text: string; what: string; label?: string } = $props();
  let outcome = $state<string | null>(null);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      outcome = 'Copied';
    } catch {
      outcome = 'Not allowed';
    }
    setTimeout(() => (outcome = null), FEEDBACK_MS);
  }
</script>

<button class="small" aria-label="{outcome ?? 'Copy'} {what}" aria-live="polite" onclick={copy}>
  {outcome ?? label ?? 'Copy'}
</button>

<style>
  button {
    flex: none;
    border-color: transparent;
    background: none;
    color: var(--accent);
  }
</style>
