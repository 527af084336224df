import { InputError } from '../../../src-shared/errors.ts';
import { quoted } from '../faults.ts';
import { rowFault, tableField, take } from './fields.ts';
import type { Cell, Field, Fields } from './fields.ts';
import { checkColumnNames } from './main-tables.ts';

/** One column of a table that holds what MATPOWER's own tables cannot. */
export interface Column<R> {
  name: string;
  get(row: R): Cell;
  /** Throws an `InputError` that says what the cell must be. */
  set(row: R, cell: Cell): void;
  /** The column is written only where some row differs from this, which is what a reader assumes. */
  usual?(row: R): Cell;
}

type KeyOf<R, V> = { [K in keyof R]: R[K] extends V ? K : never }[keyof R];

export function column<R, K extends keyof R>(
  name: string,
  key: K,
  toCell: (value: R[K]) => Cell,
  fromCell: (cell: Cell) => R[K],
): Column<R> {
  return { name, get: (row) => toCell(row[key]), set: (row, cell) => void (row[key] = fromCell(cell)) };
}

const RANGES = {
  finite: { holds: Number.isFinite, wanted: 'a number' },
  limit: { holds: (x: number) => !Number.isNaN(x), wanted: 'a number or Inf' },
  positive: { holds: (x: number) => x > 0 && x < Infinity, wanted: 'a number above 0' },
  nonnegative: { holds: (x: number) => x >= 0 && x < Infinity, wanted: 'a number from 0 up' },
  size: { holds: (x: number) => x >= 0, wanted: 'a number from 0 up, or Inf' },
  share: { holds: (x: number) => x > 0 && x <= 1, wanted: 'a number above 0 and at most 1' },
};

export function numberIn(cell: Cell, range: keyof typeof RANGES = 'finite'): number {
  if (typeof cell === 'number' && RANGES[range].holds(cell)) return cell;
  throw new InputError(RANGES[range].wanted);
}

export function oneOf<V extends string>(cell: Cell, choices: readonly V[]): V {
  const choice = choices.find((each) => each === cell);
  if (choice === undefined) throw new InputError(`one of ${choices.join(', ')}`);
  return choice;
}

export function numeric<R>(name: string, key: KeyOf<R, number>, range?: keyof typeof RANGES): Column<R> {
  return column(name, key, Number, (cell) => numberIn(cell, range) as R[typeof key]);
}

/** NaN stands for null. */
export function nullable<R>(name: string, key: KeyOf<R, number | null>): Column<R> {
  const fromCell = (cell: Cell): R[typeof key] =>
    (Number.isNaN(cell) ? null : numberIn(cell)) as R[typeof key];
  return { ...column<R, typeof key>(name, key, (value) => Number(value ?? NaN), fromCell), usual: () => NaN };
}

export function textual<R>(name: string, key: KeyOf<R, string>): Column<R> {
  return column(name, key, String, (cell) => String(cell) as R[typeof key]);
}

export function flag<R>(name: string, key: KeyOf<R, boolean>): Column<R> {
  return column(name, key, Number, (cell) => (numberIn(cell) !== 0) as R[typeof key]);
}

export function usually<R>(value: Cell, base: Column<R>): Column<R> {
  return { ...base, usual: () => value };
}

/** Null where there is nothing to write. */
export function extraField<R>(columns: Column<R>[], rows: readonly R[]): Field | null {
  const needed = columns.filter((each) =>
    rows.some((row) => !each.usual || !Object.is(each.get(row), each.usual(row))),
  );
  if (!needed.length) return null;
  const cells = rows.map((row) => needed.map((each) => each.get(row)));
  return tableField(
    cells,
    needed.map(({ name }) => name),
  );
}

/**
 * Sets the rows' fields from a table that has one row for each.
 * Without `%column_names%` the columns come in the order given.
 */
export function readExtraField<R>(fields: Fields, name: string, columns: Column<R>[], rows: R[]): boolean {
  const field = take(fields, name);
  if (!field?.rows.length) return false;
  if (field.rows.length !== rows.length)
    throw rowFault(name, field, 0, `The table has ${field.rows.length} rows, but needs ${rows.length}.`);
  checkColumnNames(name, field);
  const names = field.columnNames ?? field.rows[0].map((_, k) => columns[k]?.name ?? `number ${k + 1}`);
  const missing = columns.find((each) => !each.usual && !names.includes(each.name));
  if (missing) throw rowFault(name, field, 0, `The table has no column ${missing.name}.`);
  names.forEach((columnName, k) => {
    const found = columns.find((each) => each.name === columnName);
    if (!found) throw rowFault(name, field, 0, `The column ${quoted(columnName)} is not known.`);
    field.rows.forEach((cells, index) => {
      try {
        found.set(rows[index], cells[k]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw rowFault(
          name,
          field,
          index,
          `${columnName} is ${quoted(String(cells[k]))}, but must be ${error.message}.`,
        );
      }
    });
  });
  return true;
}
