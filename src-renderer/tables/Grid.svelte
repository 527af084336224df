<script lang="ts" generics="R">
  import { untrack } from 'svelte';
  import type { Cell } from './grid.ts';
  import { Sheet } from './sheet.svelte.ts';
  import type { SheetSource } from './sheet.svelte.ts';
  import { columnWidth } from './widths.ts';

  const ROW_HEIGHT = 26;
  const source: SheetSource<R> = $props();
  const id = $props.id();
  const sheet = untrack(() => new Sheet(source));
  let grid: HTMLElement;
  let scrollTop = $state(0);
  let height = $state(0);

  const widths = $derived(source.columns.map((column) => columnWidth(column, source.rows)));
  const page = $derived(Math.ceil(height / ROW_HEIGHT));
  const first = $derived(
    Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), sheet.rows.length - page) - 4),
  );
  const visible = $derived(sheet.rows.slice(first, first + page + 8));
  const cursorVisible = $derived(sheet.cursor.row >= first && sheet.cursor.row < first + visible.length);

  export const deleteRows = (): void => source.ondelete?.(sheet.rowsInRange);

  export function focusRow(row: R): void {
    grid.focus();
    sheet.moveTo({ row: sheet.rows.indexOf(row), column: 0 }, false);
    scrollToCursor();
  }

  function scrollToCursor(): void {
    const { row, column } = sheet.cursor;
    const left = widths.slice(0, column).reduce((a, b) => a + b, 0);
    grid.scrollTop = Math.min(
      row * ROW_HEIGHT,
      Math.max(grid.scrollTop, (row + 2) * ROW_HEIGHT - grid.clientHeight),
    );
    grid.scrollLeft = Math.min(left, Math.max(grid.scrollLeft, left + widths[column] - grid.clientWidth));
  }

  const firstSelected = $derived(source.isSelected ? sheet.rows.findIndex(source.isSelected) : -1);
  $effect(() => {
    if (firstSelected < 0 || grid.contains(document.activeElement)) return;
    untrack(() => {
      sheet.follow(firstSelected);
      scrollToCursor();
    });
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== grid) return;
    // The browser must see these, to raise its copy and paste events.
    if ((event.ctrlKey || event.metaKey) && 'cvx'.includes(event.key)) return event.stopPropagation();
    if (!sheet.press(event, page - 2)) return;
    event.preventDefault();
    scrollToCursor();
  }

  function onEditorKey(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    if (key !== 'Enter' && key !== 'Tab' && key !== 'Escape') return;
    event.preventDefault();
    if (key === 'Escape') sheet.draft = null;
    sheet.commit();
    grid.focus();
    const step = shiftKey ? -1 : 1;
    const { row, column } = sheet.cursor;
    if (key !== 'Escape')
      sheet.moveTo(key === 'Enter' ? { row: row + step, column } : { row, column: column + step }, false);
    scrollToCursor();
  }

  function cellAt({ target }: Event): Cell | null {
    const data =
      target instanceof HTMLInputElement
        ? null
        : (target as HTMLElement).closest<HTMLElement>('[data-row]')?.dataset;
    return data ? { row: Number(data.row), column: Number(data.column) } : null;
  }

  function point(event: PointerEvent, extend: boolean): void {
    const cell = cellAt(event);
    if (!cell || event.buttons !== 1 || (event.type === 'pointerover' && document.activeElement !== grid))
      return;
    grid.focus();
    sheet.moveTo(cell, extend);
  }

  function onClipboard(event: ClipboardEvent): void {
    if (document.activeElement !== grid) return;
    event.preventDefault();
    if (event.type === 'copy') event.clipboardData?.setData('text/plain', sheet.copy());
    else sheet.paste(event.clipboardData?.getData('text/plain') ?? '');
  }
</script>

<svelte:document oncopy={onClipboard} onpaste={onClipboard} />

<div
  bind:this={grid}
  bind:clientHeight={height}
  class="grid"
  role="grid"
  tabindex="0"
  aria-label={source.label}
  aria-rowcount={sheet.rows.length + 1}
  aria-readonly={!source.onwrite}
  aria-multiselectable="true"
  aria-activedescendant={cursorVisible ? `${id}-${sheet.cursor.row}-${sheet.cursor.column}` : undefined}
  style:--columns={widths.map((width) => `${width}px`).join(' ')}
  style:--row="{ROW_HEIGHT}px"
  {onkeydown}
  onscroll={() => (scrollTop = grid.scrollTop)}
  onpointerdown={(event) => point(event, event.shiftKey)}
  onpointerover={(event) => point(event, true)}
  ondblclick={(event) => cellAt(event) && sheet.open()}
>
  <div class="line head" role="row" aria-rowindex={1}>
    {#each source.columns as { label, unit, numeric }, column (column)}
      {@const order =
        sheet.sort?.column !== column ? undefined : sheet.sort.descending ? 'descending' : 'ascending'}
      <div role="columnheader" aria-sort={order}>
        <button class="clip" class:numeric onclick={() => sheet.sortBy(column)}>
          {#if order}<span class="order" aria-hidden="true">{order === 'ascending' ? '↑' : '↓'}</span>{/if}
          {label}
          <span class="unit">{unit}</span>
        </button>
      </div>
    {/each}
  </div>
  <div
    role="rowgroup"
    style:height="{sheet.rows.length * ROW_HEIGHT}px"
    style:padding-top="{first * ROW_HEIGHT}px"
  >
    {#each visible as item, offset (first + offset)}
      {@const row = first + offset}
      <div class="line" role="row" aria-rowindex={row + 2} aria-selected={source.isSelected?.(item) ?? false}>
        {#each source.columns as { label, numeric, text, tone, options }, column (column)}
          {@const cursor = sheet.cursor.row === row && sheet.cursor.column === column}
          <div
            id="{id}-{row}-{column}"
            role="gridcell"
            class={['cell clip', tone?.(item), { numeric, cursor, range: sheet.inRange({ row, column }) }]}
            data-row={row}
            data-column={column}
          >
            {#if cursor && sheet.draft !== null}
              <input
                aria-label={label}
                list={options && `${id}-options`}
                placeholder={options && text(item)}
                bind:value={sheet.draft}
                onkeydown={onEditorKey}
                onblur={() => untrack(() => sheet.commit())}
                {@attach (input) => input.focus()}
              />
              <datalist id="{id}-options">
                {#each options?.(item) ?? [] as value, index (index)}<option {value}></option>{/each}
              </datalist>
            {:else}
              {text(item)}
            {/if}
          </div>
        {/each}
      </div>
    {/each}
  </div>
</div>

<style>
  .grid {
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline: 0;
    user-select: none;
  }
  .line {
    display: grid;
    grid-template-columns: var(--columns);
    width: max-content;
    min-width: 100%;
    height: var(--row);
    border-bottom: 1px solid var(--line);
    line-height: calc(var(--row) - 1px);
  }
  .line:not(.head):hover {
    background: var(--sunken);
  }
  .line.line[aria-selected='true'] {
    background: var(--accent-soft);
  }
  .head {
    position: sticky;
    z-index: 1;
    top: 0;
    background: var(--panel);
    font-size: 11px;
    font-weight: 500;
  }
  .head button {
    display: block;
    width: 100%;
    padding: 0 10px;
  }
  .head button:hover {
    background: var(--sunken);
  }
  /* In the padding, so that sorting does not cut the heading short. */
  .order {
    display: inline-block;
    width: 7px;
    margin-left: -10px;
  }
  .unit {
    color: var(--muted);
    font-weight: 400;
  }
  .cell {
    position: relative;
    padding: 0 10px;
  }
  .cell.bad {
    font-weight: 600;
  }
  .numeric {
    text-align: right;
  }
  .grid:focus-within .range {
    background: color-mix(in srgb, var(--accent) 9%, transparent);
  }
  .grid:focus-within .cursor {
    box-shadow: inset 0 0 0 1.5px var(--accent);
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    padding: 0 10px;
    background: var(--panel);
  }
</style>
