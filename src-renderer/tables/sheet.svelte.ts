import { showNumber } from '../../src-shared/editing/field.ts';
import { attempt } from '../state/notices.svelte.ts';
import { arrange, fromClipboard, moved, toClipboard } from './grid.ts';
import type { Cell, Column, Sort, Written } from './grid.ts';

export interface SheetSource<R> {
  label: string;
  rows: readonly R[];
  columns: readonly Column<R>[];
  filter?: string;
  isSelected?(row: R): boolean;
  onselect?(rows: R[]): void;
  /** Absent where the table cannot be edited. */
  onwrite?(written: Written<R>[]): void;
  ondelete?(rows: R[]): void;
}

const DECIMAL_MARK = (1.5).toLocaleString().includes(',') ? ',' : '.';

/** The cursor, the range and the cell being typed in: a table's behaviour, apart from its looks. */
export class Sheet<R> {
  sort = $state.raw<Sort | null>(null);
  /** The text in the open cell. */
  draft = $state<string | null>(null);
  readonly rows: readonly R[];
  readonly cursor: Cell;
  readonly #anchor: Cell;
  #ends = $state.raw({ cursor: { row: 0, column: 0 }, anchor: { row: 0, column: 0 } });
  readonly #source: SheetSource<R>;

  constructor(source: SheetSource<R>) {
    this.#source = source;
    this.rows = $derived(arrange(source.rows, source.columns, source.filter ?? '', this.sort));
    this.cursor = $derived(this.#clamped(this.#ends.cursor));
    this.#anchor = $derived(this.#clamped(this.#ends.anchor));
  }

  #clamped({ row, column }: Cell): Cell {
    const clamp = (index: number, length: number): number => Math.max(0, Math.min(length - 1, index));
    return { row: clamp(row, this.rows.length), column: clamp(column, this.#source.columns.length) };
  }

  #span(axis: keyof Cell): [start: number, end: number] {
    return [
      Math.min(this.cursor[axis], this.#anchor[axis]),
      Math.max(this.cursor[axis], this.#anchor[axis]) + 1,
    ];
  }

  inRange(cell: Cell): boolean {
    return (['row', 'column'] as const).every(
      (axis) => cell[axis] >= this.#span(axis)[0] && cell[axis] < this.#span(axis)[1],
    );
  }

  get rowsInRange(): R[] {
    return this.rows.slice(...this.#span('row'));
  }

  /** Moves the cursor without selecting, as when the selection came from the drawing. */
  follow(row: number): void {
    const cursor = { row, column: this.cursor.column };
    this.#ends = { cursor, anchor: cursor };
  }

  moveTo(cursor: Cell, extend: boolean): void {
    this.#ends = { cursor: this.#clamped(cursor), anchor: extend ? this.#anchor : this.#clamped(cursor) };
    this.#source.onselect?.(this.rowsInRange);
  }

  sortBy(column: number): void {
    const same = this.sort?.column === column;
    this.sort = same && this.sort?.descending ? null : { column, descending: same };
  }

  open(text?: string): void {
    const row = this.rows.at(this.cursor.row);
    if (!this.#source.onwrite || row === undefined) return;
    const column = this.#source.columns[this.cursor.column];
    const options = column.options?.(row);
    const value = column.value(row);
    if (text === undefined && options?.length === 2)
      this.#fill(options[1 - options.indexOf(column.text(row))]);
    else
      this.draft = text ?? (options ? '' : typeof value === 'number' ? showNumber(value, 15) : (value ?? ''));
  }

  /** Writes the open cell's text to every cell in the range. */
  commit(): void {
    const { draft } = this;
    this.draft = null;
    const isChoice = this.#source.columns[this.cursor.column].options;
    if (draft !== null && (draft || !isChoice)) this.#fill(draft);
  }

  #fill(text: string): void {
    const [column, end] = this.#span('column');
    this.#write(
      this.rowsInRange.map((row) => ({ row, column, texts: Array<string>(end - column).fill(text) })),
    );
  }

  #write(written: Written<R>[]): void {
    void attempt(() => this.#source.onwrite?.(written));
  }

  copy(): string {
    const columns = this.#source.columns.slice(...this.#span('column'));
    return toClipboard(
      this.rowsInRange.map((row) => columns.map((column) => column.value(row))),
      DECIMAL_MARK,
    );
  }

  /** One value fills the range. A block starts at its corner, and adds rows past the end. */
  paste(text: string): void {
    const block = fromClipboard(text);
    if (block.length === 1 && block[0].length === 1 && this.rows.length) return this.#fill(block[0][0]);
    const [[top], [column]] = [this.#span('row'), this.#span('column')];
    this.#write(block.map((texts, index) => ({ row: this.rows.at(top + index) ?? null, column, texts })));
  }

  /** Tells whether the key was the table's. */
  press(event: KeyboardEvent, page: number): boolean {
    const { key, shiftKey, altKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const target = moved(this.cursor, event, page);
    const editable = !!this.#source.onwrite;
    if (target) this.moveTo(target, shiftKey);
    else if (command && key === 'a') {
      this.moveTo({ row: Infinity, column: Infinity }, false);
      this.moveTo({ row: 0, column: 0 }, true);
    } else if (key === 'Delete' || key === 'Backspace') {
      if (command || shiftKey) this.#source.ondelete?.(this.rowsInRange);
      else if (editable) this.open('');
    } else if (command || altKey) return false;
    else if (key === 'Enter' || key === 'F2' || key === ' ') {
      if (editable) this.open();
      else this.moveTo(this.cursor, false);
    } else if (editable && key.length === 1) this.open(key);
    else return false;
    return true;
  }
}
