import { InputError } from '../../../src-shared/errors.ts';
import type { Budget } from '../limits.ts';
import { combine, mapMatrix, real, transpose } from './operators.ts';
import {
  asMatrix,
  asNumber,
  buildGrid,
  buildMatrix,
  elementAt,
  elementsOf,
  scalar,
  sizeOf,
  text,
  truth,
} from './values.ts';
import type { Grid, Matrix, Value } from './values.ts';

export interface Builtin {
  /** The numbers of arguments that it takes. */
  takes: number[];
  /** Several values are for `[a, b] = f(…)`. */
  call(budget: Budget, args: Value[]): Value | Value[];
}

const elementwise = (f: (x: number) => number): Builtin => ({
  takes: [1],
  call: (budget, [x]) => mapMatrix(budget, asMatrix(x), (value) => real(f(value), value)),
});

const predicate = (holds: (x: number) => boolean): Builtin => ({
  takes: [1],
  call: (budget, [x]) => ({ ...mapMatrix(budget, asMatrix(x), (v) => Number(holds(v))), logical: true }),
});

function dimensions(budget: Budget, args: Value[]): [number, number] {
  const sizes = args.flatMap((arg) => elementsOf(budget, asMatrix(arg)));
  if (sizes.length > 2 || !sizes.every(Number.isInteger))
    throw new InputError('A size must be one or two whole numbers.');
  return [Math.max(0, sizes[0] ?? 1), Math.max(0, sizes.at(-1) ?? 1)];
}

const filled = (value: number, logical = false): Builtin => ({
  takes: [0, 1, 2],
  call: (budget, args) => ({ ...buildMatrix(budget, ...dimensions(budget, args), () => value), logical }),
});

/** Along a single row, or else down each column. */
function reduce(budget: Budget, value: Value, f: (a: number, b: number) => number, start: number): Matrix {
  const matrix = asMatrix(value);
  if (!matrix.rows.length && !matrix.width) return scalar(start);
  const { rows } = matrix.rows.length === 1 ? matrix : transpose(budget, matrix);
  budget.spend(sizeOf(matrix));
  return buildMatrix(budget, 1, rows.length, (_, j) => rows[j].reduce((a, b) => f(a, b), start));
}

const quantifier = (f: (a: number, b: number) => boolean, start: number): Builtin => ({
  takes: [1],
  call: (budget, [x]) => ({ ...reduce(budget, x, (a, b) => Number(f(a, b)), start), logical: true }),
});

function extreme(pick: (a: number, b: number) => number): Builtin {
  const skippingNan = (a: number, b: number): number =>
    Number.isNaN(a) ? b : Number.isNaN(b) ? a : pick(a, b);
  return {
    takes: [1, 2],
    call(budget, [a, b]) {
      if (b) return combine(budget, asMatrix(a), asMatrix(b), skippingNan);
      return sizeOf(asMatrix(a)) ? reduce(budget, a, skippingNan, NaN) : a;
    },
  };
}

function shape(value: Value): number[] {
  if (value.kind === 'struct') return [1, 1];
  if (value.kind === 'text') return [Math.min(1, value.text.length), value.text.length];
  return [value.rows.length, value.width];
}

const countOf = (value: Value): number => shape(value)[0] * shape(value)[1];
const ofOne = (f: (x: Value) => Value): Builtin => ({ takes: [1], call: (_, [x]) => f(x) });

function find(budget: Budget, [value]: Value[]): Matrix {
  const matrix = asMatrix(value);
  const found = elementsOf(budget, matrix)
    .map((x, index) => (x ? index + 1 : 0))
    .filter(Boolean);
  const [height, width] = matrix.rows.length === 1 ? [1, found.length] : [found.length, 1];
  return buildMatrix(budget, height, width, (i, j) => found[i + j]);
}

function strcmp(budget: Budget, [a, b]: Value[]): Matrix {
  const same = (x: Value, y: Value): boolean => {
    if (x.kind !== 'text' || y.kind !== 'text') return false;
    budget.spend(x.text.length / 16);
    return x.text === y.text;
  };
  const [cells, other] = a.kind === 'cells' ? [a, b] : [b, a];
  if (other.kind === 'cells') throw new InputError('strcmp of two cell arrays is not supported.');
  if (cells.kind !== 'cells') return truth(same(a, b));
  const { rows, width } = cells;
  return {
    ...buildMatrix(budget, rows.length, width, (i, j) => Number(same(rows[i][j], other))),
    logical: true,
  };
}

/** `savecase` writes the matrices of user constraints this way. */
function sparse(budget: Budget, args: Value[]): Matrix {
  const result = buildMatrix(budget, ...dimensions(budget, args.slice(-2)), () => 0);
  if (args.length === 2) return result;
  const [rows, columns, values] = args.slice(0, 3).map((arg) => elementsOf(budget, asMatrix(arg)));
  rows.forEach((row, k) => {
    if (result.rows[row - 1]?.[columns[k] - 1] === undefined || values.length !== rows.length)
      throw new InputError('The entries of the sparse matrix do not fit its size.');
    result.rows[row - 1][columns[k] - 1] += values[k];
  });
  return result;
}

function repmat(budget: Budget, [value, ...counts]: Value[]): Value {
  const [down, across] = dimensions(budget, counts);
  const grid: Grid<unknown> = value.kind === 'cells' ? value : asMatrix(value);
  const { rows, width } = grid;
  const tiled = buildGrid(
    budget,
    rows.length * down,
    width * across,
    (i, j) => rows[i % rows.length][j % width],
  );
  return { ...value, ...tiled } as Value;
}

function struct(_: Budget, args: Value[]): Value {
  const fields = new Map<string, Value>();
  for (let k = 0; k < args.length; k += 2) {
    const [name, value] = [args[k], args[k + 1]];
    if (name.kind !== 'text' || !/^[A-Za-z_]\w*$/.test(name.text) || value.kind === 'cells')
      throw new InputError('struct takes pairs of a field name and a value that is not a cell array.');
    fields.set(name.text, value);
  }
  return { kind: 'struct', fields };
}

const MATH = 'abs sqrt exp log log10 sin cos tan asin acos atan floor ceil sign'.split(' ') as 'abs'[];

/** All are pure: a case file can compute, and can do nothing else. */
export const FUNCTIONS = new Map<string, Builtin>([
  ...MATH.map((name): [string, Builtin] => [name, elementwise(Math[name])]),
  ...Object.entries<Builtin>({
    round: elementwise((x) => Math.sign(x) * Math.round(Math.abs(x))),
    fix: elementwise(Math.trunc),
    deg2rad: elementwise((x) => x * (Math.PI / 180)),
    rad2deg: elementwise((x) => x * (180 / Math.PI)),
    isinf: predicate((x) => Math.abs(x) === Infinity),
    isnan: predicate(Number.isNaN),
    isfinite: predicate(Number.isFinite),
    logical: predicate((x) => x !== 0),
    pi: filled(Math.PI),
    eps: { ...filled(Number.EPSILON), takes: [0] },
    Inf: filled(Infinity),
    inf: filled(Infinity),
    NaN: filled(NaN),
    nan: filled(NaN),
    zeros: filled(0),
    ones: filled(1),
    true: filled(1, true),
    false: filled(0, true),
    sum: { takes: [1], call: (budget, [x]) => reduce(budget, x, (a, b) => a + b, 0) },
    any: quantifier((a, b) => !!a || !!b, 0),
    all: quantifier((a, b) => !!a && b !== 0, 1),
    min: extreme(Math.min),
    max: extreme(Math.max),
    numel: ofOne((x) => scalar(countOf(x))),
    length: ofOne((x) => scalar(countOf(x) && Math.max(...shape(x)))),
    isempty: ofOne((x) => truth(!countOf(x))),
    size: {
      takes: [1, 2],
      call: (budget, [x, along]) =>
        along ? scalar(shape(x)[asNumber(along) - 1] ?? 1) : buildMatrix(budget, 1, 2, (_, j) => shape(x)[j]),
    },
    isfield: {
      takes: [2],
      call: (_, [s, name]) => truth(s.kind === 'struct' && name.kind === 'text' && s.fields.has(name.text)),
    },
    ismember: {
      takes: [2],
      call(budget, [x, set]) {
        budget.spend(8 * countOf(set));
        const members = new Set(elementsOf(budget, asMatrix(set)));
        return predicate((value) => members.has(value) && !Number.isNaN(value)).call(budget, [x]);
      },
    },
    char: ofOne((code) => text(String.fromCharCode(asNumber(code)))),
    find: { takes: [1], call: find },
    strcmp: { takes: [2], call: strcmp },
    sparse: { takes: [2, 5], call: sparse },
    repmat: { takes: [2, 3], call: repmat },
    struct: { takes: Array.from({ length: 50 }, (_, pairs) => 2 * pairs), call: struct },
  }),
]);

/** Whether `if` takes this value as true. */
export function holds(budget: Budget, value: Value): boolean {
  const matrix = asMatrix(value);
  budget.spend(sizeOf(matrix));
  for (let k = 0; k < sizeOf(matrix); k++) if (elementAt(matrix, k) === 0) return false;
  return sizeOf(matrix) > 0;
}
