<script lang="ts">
  import { TABLE_KINDS } from '../../src-shared/table-import.ts';
  import type {
    ColumnMatch,
    FilePreview,
    TableKind,
    TableMatch,
    TablePreview,
  } from '../../src-shared/table-import.ts';
  import { capitalize, count } from '../../src-shared/text.ts';

  interface Props {
    table: TablePreview;
    fields: FilePreview['fields'];
    match: TableMatch;
    sampleCount: number;
    onchange(match: TableMatch): void;
  }

  const { table, fields, match, sampleCount, onchange }: Props = $props();
  const LEFT_OUT: ColumnMatch = { field: null, unit: null };
  const choices = $derived(match.kind ? fields[match.kind] : []);
  const unitsOf = (field: string | null): string[] => choices.find(({ id }) => id === field)?.units ?? [];

  function chooseKind(kind: TableKind | null): void {
    onchange({
      ...match,
      kind,
      columns: kind ? table.columnsByKind[kind] : table.headers.map(() => LEFT_OUT),
    });
  }

  /** A field takes one column, so any other that had it lets go. A unit is never guessed. */
  function chooseField(index: number, field: string | null): void {
    const units = unitsOf(field);
    const unit =
      units.length === 1 ? units[0] : (units.find((each) => each === match.columns[index].unit) ?? null);
    const others = match.columns.map((column) => (column.field === field ? LEFT_OUT : column));
    onchange({ ...match, columns: others.with(index, { field, unit }) });
  }

  function chooseUnit(index: number, unit: string): void {
    onchange({ ...match, columns: match.columns.with(index, { ...match.columns[index], unit }) });
  }
</script>

<section aria-label={table.title}>
  <div class="row">
    <h3 class="clip">{table.title}</h3>
    <span class="muted grow">{count(table.rowCount, 'row')}</span>
    <label class="row">
      <span class="muted">Holds</span>
      <select
        class="input"
        value={match.kind ?? ''}
        onchange={({ currentTarget }) => chooseKind((currentTarget.value || null) as TableKind | null)}
      >
        <option value="">Leave out</option>
        {#each TABLE_KINDS as kind (kind)}<option value={kind}>{capitalize(kind)}</option>{/each}
      </select>
    </label>
    <label class="row">
      <span class="muted">Decimal mark</span>
      <select
        class="input"
        value={match.decimalMark ?? ''}
        onchange={({ currentTarget }) =>
          onchange({ ...match, decimalMark: (currentTarget.value || null) as TableMatch['decimalMark'] })}
      >
        <option value="">Automatic</option>
        <option value=".">Point: 1.5</option>
        <option value=",">Comma: 1,5</option>
      </select>
    </label>
  </div>
  <!-- They are about the guess, so they go once the user has taken over. -->
  {#if match === table.match}
    {#each table.ambiguities as doubt, index (index)}<p class="warn">{doubt}</p>{/each}
  {/if}
  <div class="sheet">
    <table>
      <thead>
        <tr>
          {#each table.headers as header, index (index)}
            {@const { field, unit } = match.columns[index] ?? LEFT_OUT}
            {@const name = header || `Column ${index + 1}`}
            <th>
              <div class="clip" title={name}>{name}</div>
              <div class="row">
                <select
                  class="input"
                  class:muted={!field}
                  aria-label="Field of {name}"
                  disabled={!match.kind}
                  value={field ?? ''}
                  onchange={({ currentTarget }) => chooseField(index, currentTarget.value || null)}
                >
                  <option value="">Leave out</option>
                  {#each choices as { id, label } (id)}<option value={id}>{label}</option>{/each}
                </select>
                {#if unitsOf(field).length}
                  <select
                    class="input"
                    class:warn={!unit}
                    aria-label="Unit of {name}"
                    value={unit ?? ''}
                    onchange={({ currentTarget }) => chooseUnit(index, currentTarget.value)}
                  >
                    <option value="" disabled>Unit?</option>
                    {#each unitsOf(field) as each (each)}<option value={each}>{each}</option>{/each}
                  </select>
                {/if}
              </div>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each table.sampleRows.slice(0, sampleCount) as cells, row (row)}
          <tr>
            {#each cells as cell, index (index)}
              <td class="clip" class:muted={!match.columns[index]?.field}>{cell}</td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
  }
  label {
    flex: none;
    margin-left: 10px;
  }
  select {
    flex: none;
    width: auto;
    field-sizing: content;
  }
  .sheet {
    overflow-x: auto;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
  table {
    min-width: 100%;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 3px 10px;
    text-align: left;
  }
  td,
  th > .clip {
    max-width: 220px;
  }
  th {
    padding-block: 6px;
    border-bottom: 1px solid var(--line);
    font-weight: 600;
  }
  th .row {
    gap: 3px;
    margin: 3px 0 0 -4px;
    font-weight: 400;
  }
  th + th,
  td + td {
    border-left: 1px solid var(--line);
  }
</style>
