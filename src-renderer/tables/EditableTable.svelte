<script lang="ts" generics="T extends Table">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash';
  import { tick } from 'svelte';
  import type { Snippet } from 'svelte';
  import { remove } from '../../src-shared/changes.ts';
  import { keyOf } from '../../src-shared/drawing/refs.ts';
  import { ELEMENT_TABLES, refsTo } from '../../src-shared/editing/edit.ts';
  import { showValue, unitOf } from '../../src-shared/editing/field.ts';
  import type { Field } from '../../src-shared/editing/field.ts';
  import { FIELDS, TABLE_WORDS } from '../../src-shared/editing/fields.ts';
  import type { EditableTable as Table } from '../../src-shared/editing/fields.ts';
  import { addRow, writeCells } from '../../src-shared/editing/write.ts';
  import { InputError } from '../../src-shared/errors.ts';
  import type { Row } from '../../src-shared/network.ts';
  import { count } from '../../src-shared/text.ts';
  import { reveal } from '../canvas/navigate.ts';
  import { perform } from '../state/editing.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Filter from './Filter.svelte';
  import Grid from './Grid.svelte';
  import type { Column, Written } from './grid.ts';

  const { table, advice, children }: { table: T; advice: string; children: Snippet } = $props();
  let filter = $state('');
  let grid = $state<{ deleteRows(): void; focusRow(row: Row<T>): void }>();

  const { network } = $derived(project);
  const { title, noun, plural } = $derived(TABLE_WORDS[table]);
  const rows = $derived(network[table] as Row<T>[]);
  const fields = $derived(
    (FIELDS[table] as Field<Row<T>>[]).filter(
      (field) => field.group !== 'Tap changer' || rows.some((row) => field.applies?.(row, network)),
    ),
  );
  const drawn = $derived(ELEMENT_TABLES.find((each) => each === table));
  const columns = $derived(fields.map(columnOf));

  function columnOf(field: Field<Row<T>>): Column<Row<T>> {
    const text = (row: Row<T>): string => showValue(field, row, network);
    const numeric = field.kind === 'number';
    const options = (row: Row<T>): string[] =>
      field.choices?.(row, network).map(({ label }) => label) ?? ['Yes', 'No'];
    return {
      label: field.label,
      unit: unitOf(field, network),
      numeric,
      text,
      value: (row) => (text(row) === '' ? null : numeric ? (field.get(row, network) as number) : text(row)),
      options: field.kind === 'boolean' || field.kind === 'choice' ? options : undefined,
      tone: (row) => (field.origin?.(row, network) === 'derived' ? 'muted' : undefined),
    };
  }

  function onselect(chosen: Row<T>[]): void {
    if (!drawn) return;
    if (results.frozen) results.leave();
    reveal(refsTo(drawn, chosen));
  }

  function onwrite(written: Written<Row<T>>[]): void {
    const lines = written.map(({ row, column, texts }) => {
      if (column + texts.length > fields.length)
        throw new InputError(`${count(texts.length, 'column')} do not fit from ${fields[column].label} on.`);
      return { row, cells: texts.map((text, index) => ({ field: fields[column + index], text })) };
    });
    perform(writeCells(network, table, lines));
  }

  function ondelete(gone: Row<T>[]): void {
    perform({
      label: `Delete ${count(gone.length, noun, plural)}`,
      changes: gone.map(({ id }) => remove(table, id)),
    });
  }

  async function add(): Promise<void> {
    filter = '';
    perform(addRow(network, table));
    await tick();
    grid?.focusRow(rows[rows.length - 1]);
  }
</script>

<div class="strip">
  {@render children()}
  <Filter bind:text={filter} />
  <button class="button icon" aria-label="Add {noun}" title="Add a {noun}" onclick={() => attempt(add)}>
    <Plus size={15} />
  </button>
  <button
    class="button icon"
    aria-label="Delete rows"
    title="Delete the selected rows (Shift Del)"
    disabled={!rows.length}
    onclick={() => grid?.deleteRows()}
  >
    <Trash size={14} />
  </button>
</div>
<div class="body">
  {#key table}
    <Grid
      bind:this={grid}
      label={title}
      isSelected={drawn &&
        (({ id }) => !results.frozen && workspace.selected.has(keyOf({ table: drawn, id })))}
      {rows}
      {columns}
      {filter}
      {onselect}
      {onwrite}
      {ondelete}
    />
  {/key}
  {#if !rows.length}
    <div class="empty">
      <p>{advice}</p>
      <button class="button outlined" onclick={() => attempt(add)}>Add a {noun}</button>
    </div>
  {/if}
</div>

<style>
  .body {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .empty {
    position: absolute;
    inset: 26px 0 0;
    pointer-events: none;
  }
  .empty .button {
    color: var(--text);
    pointer-events: auto;
  }
</style>
