import type { Bus } from '../../../src-shared/network.ts';
import { COLUMNS, tableField } from './fields.ts';
import type { Cell, Fields, MainTable } from './fields.ts';

/**
 * A field such as `gentype` or `branch_limit` with one row per element stays with its elements, under the key
 * `mpc.gentype`, or `mpc.branch_limit.COLUMN`. Unnamed columns go by number. NaN and '' stand for no value.
 */
export type Carriers = Record<MainTable, Pick<Bus, 'carried'>[]>;

const OWN_FIELDS = /^(gencost|bus_(name|position|layout)|(bus|(ne_)?(gen|branch))_details)$/;

function ownerOf(field: string): MainTable | undefined {
  if (OWN_FIELDS.test(field) || Object.hasOwn(COLUMNS, field)) return undefined;
  return /^(bus|gen|branch|ne_branch|ne_gen)\w+$/.exec(field)?.[1] as MainTable | undefined;
}

const isBlank = (cell: Cell): boolean => cell === '' || Number.isNaN(cell);

export function attachRowFields(fields: Fields, carriers: Carriers): string[] {
  const attached: string[] = [];
  for (const [name, { form, rows, columnNames }] of fields) {
    const owner = ownerOf(name);
    if (!owner || form === 'text' || !rows.length || rows.length !== carriers[owner].length) continue;
    const width = rows[0].length;
    if (columnNames && new Set(columnNames).size !== width) continue;
    const keys = rows[0].map((_, k) =>
      columnNames || width > 1 ? `mpc.${name}.${columnNames?.[k] ?? k + 1}` : `mpc.${name}`,
    );
    rows.forEach((row, index) => {
      for (const [k, cell] of row.entries())
        if (!isBlank(cell)) carriers[owner][index].carried[keys[k]] = cell;
    });
    fields.delete(name);
    attached.push(name);
  }
  return attached;
}

/** Splits `mpc.FIELD.COLUMN`. */
function parseKey(key: string): { field: string; column: string | undefined } | null {
  const match = /^mpc\.(\w+)(?:\.([^\s,]+))?$/.exec(key);
  return match && { field: match[1], column: match[2] };
}

/** Whether a MATPOWER table has a place for this carried value of one of `table`'s rows. */
export function hasPlace(table: MainTable, key: string, value: Bus['carried'][string]): boolean {
  const parsed = parseKey(key);
  if (!parsed) return false;
  if (parsed.field !== table)
    return ownerOf(parsed.field) === table && !Array.isArray(value) && !isBlank(value);
  return parsed.column ? table.startsWith('ne_') && typeof value === 'number' : Array.isArray(value);
}

/** The carried keys of the rows that have a place, by field. */
function keysByField(table: MainTable, rows: Carriers[MainTable]): Map<string, string[]> {
  const keys = new Set<string>();
  for (const { carried } of rows)
    for (const key in carried) if (!keys.has(key) && hasPlace(table, key, carried[key])) keys.add(key);
  return Map.groupBy(keys, (key) => key.split('.')[1]);
}

/** The columns that follow the usual ones in `table`. */
export function extraColumns(
  table: MainTable,
  rows: Carriers[MainTable],
  leastWidth: number,
): { names: string[]; rows: number[][] } {
  const key = `mpc.${table}`;
  const unnamed = rows.map(({ carried }) => (Array.isArray(carried[key]) ? carried[key] : []));
  const usual = COLUMNS[table].length;
  const width = unnamed.reduce((most, { length }) => Math.max(most, length), leastWidth - usual);
  const named = (keysByField(table, rows).get(table) ?? []).filter((each) => each !== key);
  const padding = Array.from({ length: width }, (_, k) => k);
  return {
    names: [
      ...padding.map((k) => `column_${usual + k + 1}`),
      ...named.map((each) => each.slice(key.length + 1)),
    ],
    rows: rows.map(({ carried }, index) => [
      ...padding.map((k) => unnamed[index][k] ?? 0),
      ...named.map((each) => Number(carried[each] ?? NaN)),
    ]),
  };
}

export function addRowFields(fields: Fields, table: MainTable, rows: Carriers[MainTable]): void {
  for (const [name, found] of keysByField(table, rows)) {
    if (name === table) continue;
    const columns = found.map((key) => parseKey(key)?.column);
    const isNumbered = columns.every((column) => column && /^[1-9]\d{0,3}$/.test(column));
    const width = isNumbered ? Math.max(2, ...columns.map(Number)) : 0;
    const keys = isNumbered ? Array.from({ length: width }, (_, k) => `mpc.${name}.${k + 1}`) : found;
    const blanks = keys.map((key) =>
      rows.some(({ carried }) => typeof carried[key] === 'string') ? '' : NaN,
    );
    const cells = rows.map(({ carried }) =>
      keys.map((key, k) => (Array.isArray(carried[key]) ? blanks[k] : (carried[key] ?? blanks[k]))),
    );
    const isNamed = !isNumbered && columns.some(Boolean);
    fields.set(name, tableField(cells, isNamed ? columns.map((column) => column ?? name) : null));
  }
}
