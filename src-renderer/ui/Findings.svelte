<script lang="ts" generics="Item extends Finding">
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Info from '@lucide/svelte/icons/info';
  import Warning from '@lucide/svelte/icons/triangle-exclamation-point';
  import type { Finding } from '../../src-shared/results.ts';
  import { formatNumber } from '../../src-shared/text.ts';

  interface Props {
    label: string;
    items: readonly Item[];
    tone(item: Item): keyof typeof ICONS;
    onfind(item: NoInfer<Item>): void;
  }

  const ICONS = { bad: CircleX, warn: Warning, muted: Info };
  const PAGE = 100;
  const { label, items, tone, onfind }: Props = $props();
  let shown = $state(PAGE);
</script>

<ul aria-label={label}>
  {#each items.slice(0, shown) as item, index (index)}
    {@const Icon = ICONS[tone(item)]}
    <li>
      {#if item.elements.length}
        <button class="item" onclick={() => onfind(item)}>
          <Icon size={14} class={tone(item)} />
          <span class="grow">{item.message}</span>
          <span class="show" aria-hidden="true">Show</span>
        </button>
      {:else}
        <p class="item"><Icon size={14} class={tone(item)} /><span class="grow">{item.message}</span></p>
      {/if}
    </li>
  {/each}
  {#if items.length > shown}
    <li>
      <button class="item muted" onclick={() => (shown += PAGE)}>
        Show more of the other {formatNumber(items.length - shown)}
      </button>
    </li>
  {/if}
</ul>

<style>
  .item {
    align-items: start;
    min-height: 26px;
    overflow-wrap: anywhere;
  }
  .item :global(svg) {
    margin-top: 2px;
  }
  p.item:hover {
    background: none;
  }
  .show {
    color: var(--accent);
    font-weight: 500;
  }
</style>
