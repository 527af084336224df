import Papa from 'papaparse';
import { showNumber } from '../../src-shared/editing/field.ts';

export interface Column<R> {
  label: string;
  unit?: string;
  numeric: boolean;
  /** What is sorted and copied. */
  value(row: R): string | number | null;
  text(row: R): string;
  /** The only texts that the cell takes, where there are few. */
  options?(row: R): string[];
  tone?(row: R): 'muted' | 'bad' | undefined;
}

export interface Cell {
  row: number;
  column: number;
}

/** Texts for one row, from a column on. A null row asks for a new one. */
export interface Written<R> {
  row: R | null;
  column: number;
  texts: string[];
}

export interface Sort {
  column: number;
  descending: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });

/** The rows that have every word of the filter, in the order asked for. Empty cells come last. */
export function arrange<R>(
  rows: readonly R[],
  columns: readonly Column<R>[],
  filter: string,
  sort: Sort | null,
): readonly R[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const kept = !words.length
    ? rows
    : rows.filter((row) => {
        const text = columns
          .map((column) => column.text(row))
          .join('\t')
          .toLowerCase();
        return words.every((word) => text.includes(word));
      });
  const column = sort && columns.at(sort.column);
  if (!column) return kept;
  return kept
    .map((row) => ({ row, key: column.value(row) }))
    .sort(({ key: a }, { key: b }) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const order =
        typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
      return sort.descending ? -order : order;
    })
    .map(({ row }) => row);
}

/** A spreadsheet would run text that starts like a formula, so it goes out behind an apostrophe. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function toClipboard(values: readonly (string | number | null)[][], decimalMark: string): string {
  const cell = (value: string | number | null): string => {
    if (typeof value === 'number') return showNumber(value, 15).replace('.', decimalMark);
    return value && FORMULA.test(value) ? `'${value}` : (value ?? '');
  };
  return Papa.unparse(
    values.map((row) => row.map(cell)),
    { delimiter: '\t', newline: '\n' },
  );
}

export function fromClipboard(text: string): string[][] {
  const { data } = Papa.parse<string[]>(text.replace(/\r?\n$/, ''), { delimiter: '\t' });
  return data.map((row) =>
    row.map((cell) => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell)),
  );
}

/** Where a key moves the cursor, or null if it does not. */
export function moved(
  { row, column }: Cell,
  { key, ctrlKey, metaKey }: KeyboardEvent,
  page: number,
): Cell | null {
  const step = ctrlKey || metaKey ? Infinity : 1;
  const [down, right] =
    {
      ArrowUp: [-step, 0],
      ArrowDown: [step, 0],
      ArrowLeft: [0, -step],
      ArrowRight: [0, step],
      PageUp: [-page, 0],
      PageDown: [page, 0],
      Home: [0, -Infinity],
      End: [0, Infinity],
    }[key] ?? [];
  return down === undefined ? null : { row: row + down, column: column + right };
}
