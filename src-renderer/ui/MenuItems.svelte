<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { ContextMenu } from 'bits-ui';
  import { invoke, isEnabled, keyCaps } from '../actions/action.ts';
  import type { ActionSection } from '../actions/action.ts';

  const { items }: { items: ActionSection['items'] } = $props();
</script>

<!-- Every kind of menu in bits-ui shares these two components. -->
{#each items as action, index (action?.id ?? index)}
  {#if action}
    <ContextMenu.Item
      class="menu-item"
      disabled={!isEnabled(action)}
      onSelect={() => setTimeout(invoke, 0, action)}
    >
      <Check size={13} style="visibility: {action.checked?.() ? 'visible' : 'hidden'}" />
      <span class="grow clip">{action.label}</span>
      <span class="muted keys" aria-hidden="true">{keyCaps(action).join(' ')}</span>
    </ContextMenu.Item>
  {:else}
    <ContextMenu.Separator class="menu-rule" />
  {/if}
{/each}

<style>
  .keys {
    margin-left: 20px;
    font-size: 11px;
    white-space: nowrap;
  }
</style>
