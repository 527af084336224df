import { InputError } from '../../../src-shared/errors.ts';
import type { TableKind } from '../../../src-shared/table-import.ts';
import { formatNumber } from '../../../src-shared/text.ts';

/** '' is an empty cell. `shown` is one that holds no plain value, such as a date or an error, and says which. */
export type Cell = string | number | { shown: string; problem: string };

export interface SheetRow {
  /** From 1, as the user sees it. */
  number: number;
  cells: Cell[];
  /** Longitude and latitude of each point of a line. */
  route?: [number, number][];
}

export interface Sheet {
  /** Empty for a CSV file. */
  name: string;
  /** Without the empty ones. */
  rows: SheetRow[];
  /** The mark that a number such as 1.234 has for want of other evidence. */
  usualDecimalMark: '.' | null;
  /** Set where the rows are features of a map, and the first is known to be the header. */
  layer?: TableKind;
}

export interface Table {
  sheet: Sheet;
  title: string;
  headers: string[];
  rows: SheetRow[];
  /** Rows that hold a remark or a total. */
  skipped: number[];
}

/** A table to write. Null is an empty cell. */
export interface OutputTable {
  kind: TableKind;
  headers: string[];
  rows: (string | number | null)[][];
}

export const MAX_COLUMNS = 1000;
const MAX_CELLS = 4_000_000;

export function checkCellCount(cells: number): void {
  if (cells > MAX_CELLS)
    throw new InputError(`The file exceeds the limit of ${formatNumber(MAX_CELLS)} cells.`);
}

export function shown(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.shown : String(cell ?? '');
}

export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}

/** Such as `sheet "Lines", row 7`. */
export function placeOf({ name, layer }: Sheet, row: SheetRow | null): string {
  if (layer) return row ? `feature ${row.number}` : `the ${layer}`;
  return [name && `sheet "${name}"`, row && `row ${row.number}`].filter(Boolean).join(', ');
}
