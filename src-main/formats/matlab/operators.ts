import { InputError } from '../../../src-shared/errors.ts';
import { count } from '../../../src-shared/text.ts';
import { atLine } from '../faults.ts';
import type { Budget } from '../limits.ts';
import { asMatrix, buildGrid, buildMatrix, EMPTY, shapeOf, sizeOf, text } from './values.ts';
import type { Cells, Grid, Matrix, Value } from './values.ts';

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '.*': (a, b) => a * b,
  './': (a, b) => a / b,
  '.^': (a, b) => real(a === 1 ? 1 : a ** b, a + b),
};

const LOGIC: Record<string, (a: number, b: number) => boolean> = {
  '==': (a, b) => a === b,
  '~=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&': (a, b) => a !== 0 && b !== 0,
  '|': (a, b) => a !== 0 || b !== 0,
};

/** Where MATLAB would go on with a complex number, JavaScript gives NaN. */
export function real(result: number, argument: number): number {
  if (Number.isNaN(result) && !Number.isNaN(argument))
    throw new InputError('The result is not a real number.');
  return result;
}

export function mapMatrix(budget: Budget, { rows, width }: Matrix, f: (x: number) => number): Matrix {
  return buildMatrix(budget, rows.length, width, (i, j) => f(rows[i][j]));
}

/** Element by element, repeating a single row or column as MATLAB does. */
export function combine(budget: Budget, a: Matrix, b: Matrix, f: (a: number, b: number) => number): Matrix {
  const extent = (m: number, n: number): number => {
    if (m !== n && m !== 1 && n !== 1) throw mismatch(a, b);
    return m === 1 ? n : m;
  };
  const at = ({ rows, width }: Matrix, i: number, j: number): number => rows[i % rows.length][j % width];
  const height = extent(a.rows.length, b.rows.length);
  return buildMatrix(budget, height, extent(a.width, b.width), (i, j) => f(at(a, i, j), at(b, i, j)));
}

export function mismatch(a: Grid<unknown>, b: Grid<unknown>): InputError {
  return new InputError(`The sizes ${shapeOf(a)} and ${shapeOf(b)} do not match.`);
}

export function binary(budget: Budget, operator: string, a: Matrix, b: Matrix): Matrix {
  if (operator in LOGIC)
    return { ...combine(budget, a, b, (x, y) => Number(LOGIC[operator](x, y))), logical: true };
  if (operator in ARITHMETIC) return combine(budget, a, b, ARITHMETIC[operator]);
  const [oneA, oneB] = [sizeOf(a) === 1, sizeOf(b) === 1];
  if (operator === '*' ? oneA || oneB : oneB && (operator === '/' || oneA))
    return combine(budget, a, b, ARITHMETIC[`.${operator}`]);
  if (operator !== '*')
    throw new InputError(`"${operator}" is supported for matrices only as ".${operator}".`);
  if (a.width !== b.rows.length) throw mismatch(a, b);
  budget.spend(sizeOf(a) * b.width);
  return buildMatrix(budget, a.rows.length, b.width, (i, j) =>
    a.rows[i].reduce((sum, x, k) => sum + x * b.rows[k][j], 0),
  );
}

export function transpose<T>(budget: Budget, { rows, width }: Grid<T>): Grid<T> {
  return buildGrid(budget, width, rows.length, (i, j) => rows[j][i]);
}

export function unary(budget: Budget, operator: string, value: Value): Value {
  if (operator === "'" && value.kind === 'cells') return { kind: 'cells', ...transpose(budget, value) };
  const matrix = asMatrix(value);
  if (operator === "'") return { kind: 'matrix', logical: matrix.logical, ...transpose(budget, matrix) };
  if (operator === '~') return { ...mapMatrix(budget, matrix, (x) => Number(x === 0)), logical: true };
  return mapMatrix(budget, matrix, (x) => (operator === '-' ? -x : x));
}

export function range(budget: Budget, from: number, step: number, to: number): Matrix {
  const steps = (to - from) / step;
  const length = step && steps >= 0 ? Math.floor(steps * (1 + 4 * Number.EPSILON)) + 1 : 0;
  const withinEnd = step > 0 ? Math.min : Math.max;
  return buildMatrix(budget, 1, length, (_, j) => withinEnd(from + j * step, to));
}

/** `[a, b; c]`. A row is either plain numbers or the values that stand side by side in it. */
export function concatenate(budget: Budget, rows: (number[] | Value[])[], lines: number[]): Value {
  const parts = rows.filter((row): row is Value[] => typeof row[0] !== 'number').flat();
  if (rows.length && !parts.length) return { kind: 'matrix', ...rectangle(rows as number[][], lines) };
  const kind = ['cells', 'text'].find((each) => parts.some((part) => part.kind === each));
  if (kind && rows.some((row) => typeof row[0] === 'number'))
    throw new InputError('Numbers and text are mixed in a matrix.');
  if (kind === 'text') return joinText(budget, parts, rows.length);
  if (kind === 'cells')
    return { kind, ...stack(budget, rows as Value[][], lines, (row) => row.map(asCells)) };
  const grid = stack<number>(budget, rows, lines, (row) => row.map(asMatrix));
  const logical = rows.every((row) => row.every((x) => typeof x !== 'number' && asMatrix(x).logical));
  return rows.length ? { kind: 'matrix', logical, ...grid } : EMPTY;
}

function asCells(value: Value): Cells {
  if (value.kind === 'cells') return value;
  const isEmpty = value.kind === 'matrix' && !sizeOf(value);
  return { kind: 'cells', rows: isEmpty ? [] : [[value]], width: isEmpty ? 0 : 1 };
}

function joinText(budget: Budget, parts: Value[], height: number): Value {
  const pieces = parts.map((part) => {
    if (part.kind === 'text' && height === 1) return part.text;
    if (part.kind === 'matrix' && !sizeOf(part)) return '';
    throw new InputError('A matrix can join text only in one row. Use a cell array, in braces.');
  });
  for (const piece of pieces) budget.spend(piece.length);
  return text(pieces.join(''));
}

function stack<T>(
  budget: Budget,
  written: (number[] | Value[])[],
  writtenLines: number[],
  grids: (row: Value[]) => Grid<T>[],
): Grid<T> {
  const rows: T[][] = [];
  const lines: number[] = [];
  written.forEach((row, k) => {
    if (typeof row[0] === 'number') {
      rows.push(row as T[]);
      lines.push(writtenLines[k]);
      return;
    }
    const blocks = grids(row as Value[]).filter(sizeOf);
    const other = blocks.find((block) => block.rows.length !== blocks[0].rows.length);
    if (other) throw mismatch(blocks[0], other);
    const width = blocks.reduce((sum, block) => sum + block.width, 0);
    budget.spendOnTable(blocks[0]?.rows.length ?? 0, 2 * width);
    blocks[0]?.rows.forEach((_, i) => {
      rows.push(blocks.flatMap((block) => block.rows[i]));
      lines.push(blocks[0].lines?.[i] ?? writtenLines[k]);
    });
  });
  return rectangle(rows, lines);
}

export function rectangle<T>(rows: T[][], lines: number[]): Grid<T> {
  // Where the second and third rows agree, it is the first that is wrong.
  const width = (rows.length > 2 && rows[1].length === rows[2].length ? rows[1] : rows[0])?.length ?? 0;
  const odd = rows.findIndex((row) => row.length !== width);
  if (odd < 0) return { rows, width, lines };
  throw atLine(lines[odd], `This row has ${count(rows[odd].length, 'value')}, but others have ${width}.`);
}
