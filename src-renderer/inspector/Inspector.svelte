<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import { keyOf } from '../../src-shared/drawing/refs.ts';
  import { ELEMENT_TABLES, rowsOf } from '../../src-shared/editing/edit.ts';
  import { TABLE_WORDS } from '../../src-shared/editing/fields.ts';
  import { describeElement } from '../../src-shared/elements.ts';
  import type { ElementTable } from '../../src-shared/elements.ts';
  import { capitalize, count } from '../../src-shared/text.ts';
  import { editableSelection, selectedBuses } from '../state/editing.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import Equipment from './Equipment.svelte';
  import Fields from './Fields.svelte';
  import Overview from './Overview.svelte';
  import Readings from './Readings.svelte';
  import Windings from './Windings.svelte';

  let wanted = $state<ElementTable>('buses');
  const { selection } = $derived(results);
  // What only a result has, such as a unit that it builds, can be read but not edited.
  const readOnly = $derived(editableSelection().length === 0);
  const network = $derived(readOnly ? results.view.network : project.network);
  const tabs = $derived(
    ELEMENT_TABLES.map((id) => ({
      id,
      title: TABLE_WORDS[id].title,
      count: rowsOf(network, id, selection).length,
    })).filter((tab) => tab.count),
  );
  const table = $derived(tabs.find(({ id }) => id === wanted)?.id ?? tabs.at(0)?.id);
  const only = $derived(selection.length === 1 ? selection[0] : null);
  const title = $derived.by(() => {
    if (only) return capitalize(describeElement(network, only));
    return table && tabs.length === 1
      ? count(tabs[0].count, TABLE_WORDS[table].noun, TABLE_WORDS[table].plural)
      : count(selection.length, 'item');
  });
</script>

{#if table}
  <header class="strip">
    <h2 class="grow clip" {title} aria-live="polite">{title}</h2>
    {#if only && results.view.marks.get(keyOf(only)) === 'chosen'}<span class="badge good">Chosen</span>{/if}
    <ActionButton id="delete" icon={Trash} />
  </header>
  {#if tabs.length > 1}
    <div class="strip">
      <Tabs label="Kind of element" {tabs} current={table} onchoose={(id) => (wanted = id)} />
    </div>
  {/if}
  {#if readOnly}<p class="section muted">This belongs to a result, so it cannot be edited here.</p>{/if}
  {#if only}<Readings element={only} />{/if}
  {#key only ? keyOf(only) : table}
    <Fields {network} {table} {readOnly} rows={rowsOf(network, table, selection)}>
      {#if table === 'buses' && !readOnly}
        {@const buses = selectedBuses().filter((bus) => !bus.starPoint)}
        {#if buses.length}<Equipment {buses} />{:else if only}<Windings star={selectedBuses()[0]} />{/if}
      {/if}
    </Fields>
  {/key}
{:else}
  <Overview />
{/if}

<style>
  header {
    position: sticky;
    z-index: 1;
    top: 0;
    padding-left: 14px;
    background: var(--panel);
  }
</style>
