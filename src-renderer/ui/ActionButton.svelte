<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import { invoke, isEnabled, keyCaps } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';

  /** With no `text`, the button is its icon alone. */
  const {
    id,
    icon: Icon,
    text,
    look = '',
  }: { id: string; icon?: LucideIcon; text?: string; look?: string } = $props();
  const action = $derived(registry.get(id));
</script>

<button
  class={['button', look, !text && 'icon']}
  disabled={!isEnabled(action)}
  aria-label={text ? undefined : action.label}
  title={action.keys ? `${action.label} (${keyCaps(action).join(' ')})` : action.label}
  onclick={() => invoke(action)}
>
  {#if Icon}<Icon size={text ? 13 : 15} />{/if}
  {text}
</button>
