import { InputError } from '../../../src-shared/errors.ts';
import type { Budget } from '../limits.ts';
import { mismatch } from './operators.ts';
import { buildGrid, elementAt, elementsOf, shapeOf, sizeOf } from './values.ts';
import type { Grid, Matrix } from './values.ts';

/** Null stands for a lone `:`. */
export type Subscript = Matrix | null;

/** What `end` means in one of `count` subscripts. */
export function extentOf(grid: Grid<unknown>, position: number, count: number): number {
  if (count > 2) throw new InputError('Arrays of more than two dimensions are not supported.');
  return count === 1 ? sizeOf(grid) : position ? grid.width : grid.rows.length;
}

/** Indices from 0. */
function indicesOf(budget: Budget, subscript: Subscript, extent: number): number[] {
  if (!subscript) return buildGrid(budget, 1, extent, (_, j) => j).rows[0];
  const values = elementsOf(budget, subscript);
  if (subscript.logical) return values.map((value, index) => (value ? index : -1)).filter((i) => i >= 0);
  return values.map((value) => {
    if (Number.isInteger(value) && value > 0) return value - 1;
    throw new InputError(`The index ${value} is not a positive whole number.`);
  });
}

function existingIndices(budget: Budget, grid: Grid<unknown>, subscripts: Subscript[]): number[][] {
  return subscripts.map((subscript, position) => {
    const extent = extentOf(grid, position, subscripts.length);
    const indices = indicesOf(budget, subscript, extent);
    const outside = indices.find((index) => index >= extent);
    if (outside === undefined) return indices;
    throw new InputError(`The index ${outside + 1} lies outside a ${shapeOf(grid)} matrix.`);
  });
}

export function select<T>(budget: Budget, grid: Grid<T>, subscripts: Subscript[]): Grid<T> {
  if (!subscripts.length) return grid;
  const [first, second] = existingIndices(budget, grid, subscripts);
  const { lines } = grid;
  if (subscripts.length === 2) {
    const part = buildGrid(budget, first.length, second.length, (i, j) => grid.rows[first[i]][second[j]]);
    return { ...part, lines: lines && first.map((i) => lines[i]) };
  }
  const [index] = subscripts;
  const isVector = ({ rows, width }: Grid<unknown>): boolean => (rows.length === 1) !== (width === 1);
  let [height, width] = [first.length, 1];
  if (index && !index.logical && !(isVector(grid) && isVector(index)))
    [height, width] = [index.rows.length, index.width];
  else if (index && (isVector(grid) ? grid : index).rows.length === 1) [height, width] = [1, first.length];
  return buildGrid(budget, height, width, (i, j) => elementAt(grid, first[j * height + i]));
}

/** `grid(subscripts) = []`. */
export function without<T>(budget: Budget, grid: Grid<T>, subscripts: Subscript[]): Grid<T> {
  const indices = existingIndices(budget, grid, subscripts).map((each) => new Set(each));
  let dropsRows = grid.width === 1;
  if (subscripts.length === 2)
    dropsRows = !subscripts[1] || (!!subscripts[0] && indices[1].size === grid.width);
  const other = subscripts.length === 2 ? indices[Number(dropsRows)].size : 1;
  if (!subscripts.length || other !== (dropsRows ? grid.width : grid.rows.length))
    throw new InputError('Only whole rows or whole columns can be deleted.');
  const dropped = indices[subscripts.length === 2 && !dropsRows ? 1 : 0];
  const kept = <E>(items: E[]): E[] => items.filter((_, index) => !dropped.has(index));
  budget.spendOnTable(grid.rows.length, dropsRows ? 0 : grid.width);
  if (dropsRows) return { ...grid, rows: kept(grid.rows), lines: grid.lines && kept(grid.lines) };
  const columnNames = grid.columnNames && kept(grid.columnNames);
  return { ...grid, rows: grid.rows.map(kept), width: grid.width - dropped.size, columnNames };
}

/** `grid(subscripts) = source`. The grid grows as needed, with `filler` in the gaps. */
export function replaced<T>(
  budget: Budget,
  grid: Grid<T>,
  subscripts: Subscript[],
  source: Grid<T>,
  filler: T,
): Grid<T> {
  const places = subscripts.length === 2 ? blockPlaces : linearPlaces;
  const { count, rowOf, columnOf } = places(budget, grid, subscripts, source);
  budget.spend(count + grid.rows.length / 2);
  let [height, width] = [grid.rows.length, grid.width];
  for (let k = 0; k < count; k++) {
    height = Math.max(height, rowOf(k) + 1);
    width = Math.max(width, columnOf(k) + 1);
  }
  const shared = width === grid.width ? grid.rows : [];
  const fresh = buildGrid(budget, height - shared.length, width, (i, j) =>
    shared.length ? filler : (grid.rows[i]?.[j] ?? filler),
  );
  const rows = shared.concat(fresh.rows);
  const isSingle = sizeOf(source) === 1;
  for (let k = 0; k < count; k++) {
    const i = rowOf(k);
    if (rows[i] === grid.rows[i]) {
      budget.spendOnTable(1, width);
      rows[i] = rows[i].slice();
    }
    rows[i][columnOf(k)] = elementAt(source, isSingle ? 0 : k);
  }
  return { ...grid, rows, width };
}

/** Where each element of the source goes, counted down its columns. */
interface Places {
  count: number;
  rowOf: (k: number) => number;
  columnOf: (k: number) => number;
}

function blockPlaces(budget: Budget, grid: Grid<unknown>, at: Subscript[], source: Grid<unknown>): Places {
  const sized = grid.rows.length || grid.width ? grid : source;
  const [rows, columns] = at.map((subscript, k) => indicesOf(budget, subscript, extentOf(sized, k, 2)));
  const count = rows.length * columns.length;
  const bothVectors =
    [rows.length, columns.length].includes(1) && [source.rows.length, source.width].includes(1);
  const fits = sizeOf(source) === count && (bothVectors || !count || source.width === columns.length);
  if (!fits && sizeOf(source) !== 1)
    throw mismatch({ rows: rows.map(() => []), width: columns.length }, source);
  return {
    count,
    rowOf: (k) => rows[k % rows.length],
    columnOf: (k) => columns[Math.floor(k / rows.length)],
  };
}

function linearPlaces(budget: Budget, grid: Grid<unknown>, at: Subscript[], source: Grid<unknown>): Places {
  if (!at.length) throw new InputError('The assignment has no index.');
  const indices = indicesOf(budget, at[0], extentOf(grid, 0, at.length));
  const count = indices.length;
  if (sizeOf(source) !== 1 && sizeOf(source) !== count) throw mismatch({ rows: [[]], width: count }, source);
  const height = grid.rows.length;
  if (height <= 1) return { count, rowOf: () => 0, columnOf: (k) => indices[k] };
  if (grid.width === 1) return { count, rowOf: (k) => indices[k], columnOf: () => 0 };
  if (indices.some((index) => index >= sizeOf(grid)))
    throw new InputError(`One index cannot grow a ${shapeOf(grid)} matrix.`);
  return { count, rowOf: (k) => indices[k] % height, columnOf: (k) => Math.floor(indices[k] / height) };
}
