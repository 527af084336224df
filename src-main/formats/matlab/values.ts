import { InputError } from '../../../src-shared/errors.ts';
import type { Budget } from '../limits.ts';

export interface Grid<T> {
  rows: T[][];
  width: number;
  /** The line on which each row was written, for messages. */
  lines?: number[];
  /** From a `%column_names%` comment. */
  columnNames?: string[];
}

export interface Matrix extends Grid<number> {
  kind: 'matrix';
  /** A logical matrix indexes as a mask. */
  logical?: boolean;
}

export interface Cells extends Grid<Value> {
  kind: 'cells';
}

export interface Struct {
  kind: 'struct';
  fields: ReadonlyMap<string, Value>;
}

/** Values are never changed in place, so they may share rows. */
export type Value = Matrix | Cells | Struct | { kind: 'text'; text: string };

export const EMPTY: Matrix = { kind: 'matrix', rows: [], width: 0 };

export function scalar(number: number): Matrix {
  return { kind: 'matrix', rows: [[number]], width: 1 };
}

export function truth(holds: boolean): Matrix {
  return { ...scalar(Number(holds)), logical: true };
}

export function text(content: string): Value {
  return { kind: 'text', text: content };
}

export function sizeOf(grid: Grid<unknown>): number {
  return grid.rows.length * grid.width;
}

export function shapeOf(grid: Grid<unknown>): string {
  return `${grid.rows.length}×${grid.width}`;
}

export function buildGrid<T>(
  budget: Budget,
  height: number,
  width: number,
  at: (row: number, column: number) => T,
): Grid<T> {
  budget.spendOnTable(height, width);
  const rows: T[][] = [];
  for (let i = 0; i < height; i++) {
    const row = new Array<T>(width);
    for (let j = 0; j < width; j++) row[j] = at(i, j);
    rows.push(row);
  }
  return { rows, width };
}

export function buildMatrix(
  budget: Budget,
  height: number,
  width: number,
  at: (row: number, column: number) => number,
): Matrix {
  return { kind: 'matrix', ...buildGrid(budget, height, width, at) };
}

/** MATLAB counts elements down the columns. */
export function elementAt<T>({ rows }: Grid<T>, index: number): T {
  return rows[index % rows.length][Math.floor(index / rows.length)];
}

export function elementsOf<T>(budget: Budget, grid: Grid<T>): T[] {
  return buildGrid(budget, 1, sizeOf(grid), (_, index) => elementAt(grid, index)).rows[0];
}

export function asMatrix(value: Value): Matrix {
  if (value.kind === 'matrix') return value;
  const found = { cells: 'a cell array', struct: 'a struct', text: 'text' }[value.kind];
  throw new InputError(`Numbers are needed here, but this is ${found}.`);
}

export function asNumber(value: Value): number {
  const matrix = asMatrix(value);
  if (sizeOf(matrix) !== 1)
    throw new InputError(`One number is needed here, but this is a ${shapeOf(matrix)} matrix.`);
  return matrix.rows[0][0];
}
