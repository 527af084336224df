<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { tick } from 'svelte';
  import type { ElementRef } from '../../src-shared/elements.ts';
  import { invoke, isEnabled, keyCaps } from '../actions/action.ts';
  import type { Action } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import { focusDrawing, reveal } from '../canvas/navigate.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Keys from '../ui/Keys.svelte';
  import Modal from '../ui/Modal.svelte';
  import { elementEntries, entryOf, search } from './search.ts';

  const MOST_FOUND = 60;
  const { onclose }: { onclose(): void } = $props();
  let query = $state('');
  let active = $state(0);

  const actions = $derived(
    registry.menus.flatMap(({ items }) =>
      items.flatMap((item) =>
        item && item.id !== 'palette' && isEnabled(item) ? [entryOf(item, item.label)] : [],
      ),
    ),
  );
  const elements = $derived(elementEntries(results.view.network));
  const found = $derived(
    search<Action | ElementRef>(query.trim() ? [...actions, ...elements] : actions, query).slice(
      0,
      MOST_FOUND,
    ),
  );

  async function choose(item: Action | ElementRef, extend: boolean): Promise<void> {
    onclose();
    await tick();
    if ('run' in item) return invoke(item);
    reveal(extend ? [...workspace.selection, item] : [item]);
    focusDrawing();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!found.length || !(step || event.key === 'Enter')) return;
    event.preventDefault();
    if (!step) return void choose(found[active].item, event.shiftKey);
    active = (active + step + found.length) % found.length;
    document.getElementById(`found-${active}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Modal title="Search and commands" width={540} bare {onclose}>
  <div class="row query">
    <Search size={16} class="muted" />
    <input
      class="grow"
      data-first
      role="combobox"
      aria-label="Search"
      aria-expanded="true"
      aria-controls="found"
      aria-activedescendant={found.length ? `found-${active}` : undefined}
      placeholder="A command, or a name or number on the drawing"
      bind:value={query}
      oninput={() => (active = 0)}
      {onkeydown}
    />
  </div>
  <div id="found" role="listbox" aria-label="Found" tabindex="-1">
    {#each found as { item, title }, index (item)}
      <button
        id="found-{index}"
        class="item"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        onpointermove={() => (active = index)}
        onclick={(event) => choose(item, event.shiftKey)}
      >
        <span class="grow clip">{title}</span>
        {#if 'run' in item}<Keys caps={keyCaps(item)} />{:else}<span class="muted" aria-hidden="true">
            Show
          </span>{/if}
      </button>
    {/each}
  </div>
  <p class="muted">
    {found.length ? 'Enter chooses. Shift Enter adds an element to the selection.' : 'Nothing matches.'}
  </p>
</Modal>

<style>
  .item:hover:not([aria-selected='true']) {
    background: none;
  }
  .query {
    gap: 10px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }
  input {
    height: 46px;
    outline: 0;
    font-size: 14px;
  }
  #found {
    max-height: 340px;
    padding: 6px;
    overflow: auto;
  }
  .item {
    height: 32px;
    padding: 0 10px;
  }
  p {
    padding: 8px 16px;
    border-top: 1px solid var(--line);
    font-size: 11px;
  }
</style>
