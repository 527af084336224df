<script lang="ts">
  import { keyOf, keysOf } from '../../src-shared/drawing/refs.ts';
  import { showCell } from '../../src-shared/result-words.ts';
  import type { ResultRow, ResultTable } from '../../src-shared/results.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Grid from '../tables/Grid.svelte';
  import type { Column } from '../tables/grid.ts';
  import { findInResult } from './find.ts';

  const { table, filter }: { table: ResultTable; filter: string } = $props();
  const violated = $derived(
    keysOf(results.shown?.solution?.violations.flatMap(({ elements }) => elements) ?? []),
  );
  const breaksLimit = ({ elements, without }: ResultRow): boolean =>
    !results.other && !without && elements.length === 1 && violated.has(keyOf(elements[0]));
  const columns = $derived(
    table.columns.map(({ label, unit, decimals }, index): Column<ResultRow> => ({
      label,
      unit,
      numeric:
        table.rows.some(({ cells }) => typeof cells[index] === 'number') || (index > 0 && !!results.other),
      value: ({ cells }) => cells[index],
      text: ({ cells }) => showCell(cells[index], decimals),
      tone: (row) => (index === 0 && breaksLimit(row) ? 'bad' : undefined),
    })),
  );

  function isSelected({ elements, without }: ResultRow): boolean {
    if (without && results.outage) return keyOf(without) === keyOf(results.outage.without);
    return (
      results.drawn && elements.length > 0 && elements.every((ref) => workspace.selected.has(keyOf(ref)))
    );
  }

  function onselect(rows: ResultRow[]): void {
    findInResult(rows.length === 1 ? rows[0] : { elements: rows.flatMap(({ elements }) => elements) });
  }
</script>

{#if table.rows.length}
  <Grid label={table.title} rows={table.rows} {columns} {filter} {isSelected} {onselect} />
{:else}
  <p class="empty">There are none.</p>
{/if}
