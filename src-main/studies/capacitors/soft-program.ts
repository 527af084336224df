/**
 * A small dense quadratic program with hard bounds and soft rows:
 *
 *   minimize  gradient·d + ½·dᵀ·hessian·d + ½·PENALTY·Σ (how far row i is outside its range)²
 *
 * Where the rows can be met, they all but are. Where they cannot, it comes nearest. The search solves
 * thousands of these a second, which is why they do not go to HiGHS.
 */
export interface SoftProgram {
  gradient: number[];
  /** Positive definite, by rows. */
  hessian: number[][];
  /** For each variable, its factor in every row. */
  columns: Float64Array[];
  low: Float64Array;
  high: Float64Array;
}

const PENALTY = 1e7;
const MOST_ITERATIONS = 60;

/** Solves matrix·x = right in place by Cholesky's method, reading the lower triangle. */
function solveSymmetric(matrix: number[][], right: number[]): void {
  const size = right.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= matrix[i][k] * matrix[j][k];
      matrix[i][j] = j < i ? rest / matrix[j][j] : Math.sqrt(Math.max(rest, 1e-14 * matrix[i][i]));
    }
    for (let k = 0; k < i; k++) right[i] -= matrix[i][k] * right[k];
    right[i] /= matrix[i][i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) right[i] -= matrix[k][i] * right[k];
    right[i] /= matrix[i][i];
  }
}

const outside = (value: number, low: number, high: number): number =>
  value > high ? value - high : value < low ? value - low : 0;

function addColumns(target: Float64Array, columns: Float64Array[], factors: number[]): void {
  for (let j = 0; j < factors.length; j++) {
    const column = columns[j];
    const factor = factors[j];
    if (factor !== 0) for (let row = 0; row < target.length; row++) target[row] += factor * column[row];
  }
}

const dot = (a: number[], b: number[]): number => a.reduce((total, each, at) => total + each * b[at], 0);

/** The share of a step, up to `longest`, at which the slope along it is zero. That slope is piecewise linear. */
function lineSearch(
  { low, high }: SoftProgram,
  rows: Float64Array,
  along: Float64Array,
  smooth: { slope: number; curvature: number },
  longest: number,
): number {
  let [from, to] = [0, longest];
  let share = Math.min(1, longest);
  for (let round = 0; round < 40; round++) {
    let slope = smooth.slope + share * smooth.curvature;
    let { curvature } = smooth;
    for (let row = 0; row < rows.length; row++) {
      const excess = outside(rows[row] + share * along[row], low[row], high[row]);
      if (excess === 0) continue;
      slope += PENALTY * excess * along[row];
      curvature += PENALTY * along[row] * along[row];
    }
    if (slope <= 0) from = share;
    else to = share;
    const next = share - slope / curvature;
    if (from === longest || Math.abs(next - share) <= 1e-10 * share) break;
    share = next >= longest && to === longest ? longest : next > from && next < to ? next : (from + to) / 2;
  }
  return share;
}

/** Newton's step in the variables that are free to take it, for the rows that are now outside. */
function direction(
  { hessian, columns }: SoftProgram,
  slopes: number[],
  broken: number[],
  isBlocked: (j: number, move: number) => boolean,
): number[] {
  const step = slopes.map(() => 0);
  for (let free = [...slopes.keys()].filter((j) => !isBlocked(j, -slopes[j])); free.length > 0;) {
    const matrix = free.map((i, at) =>
      free.slice(0, at + 1).map((j) => {
        let product = 0;
        for (const row of broken) product += columns[i][row] * columns[j][row];
        return hessian[i][j] + PENALTY * product;
      }),
    );
    const moves = free.map((j) => -slopes[j]);
    solveSymmetric(matrix, moves);
    const moving = free.filter((j, at) => !isBlocked(j, moves[at]));
    if (moving.length === free.length) {
      free.forEach((j, at) => (step[j] = moves[at]));
      break;
    }
    free = moving;
  }
  return step;
}

/** An active-set Newton method with exact line searches. */
export function solveSoftProgram(
  program: SoftProgram,
  lower: number[],
  upper: number[],
  start?: number[],
): { step: number[]; value: number } {
  const { gradient, hessian, columns, low, high } = program;
  const step = gradient.map((_, j) => Math.max(lower[j], Math.min(upper[j], start?.[j] ?? 0)));
  const rows = new Float64Array(low.length);
  const along = new Float64Array(low.length);
  addColumns(rows, columns, step);
  const isBlocked = (j: number, move: number): boolean =>
    move > 0 ? step[j] >= upper[j] : step[j] <= lower[j];
  for (let iteration = 0; ; iteration++) {
    const smooth = gradient.map((slope, j) => slope + dot(hessian[j], step));
    const slopes = smooth.slice();
    const broken: number[] = [];
    let value = (dot(gradient, step) + dot(smooth, step)) / 2;
    for (let row = 0; row < rows.length; row++) {
      const excess = outside(rows[row], low[row], high[row]);
      if (excess === 0) continue;
      broken.push(row);
      value += (PENALTY * excess * excess) / 2;
      for (let j = 0; j < slopes.length; j++) slopes[j] += PENALTY * excess * columns[j][row];
    }
    const move = direction(program, slopes, broken, isBlocked);
    if (iteration === MOST_ITERATIONS || !(-dot(slopes, move) > 1e-10 * (1 + Math.abs(value))))
      return { step, value };
    const reaches = move.map((by, j) => (by === 0 ? Infinity : ((by > 0 ? upper : lower)[j] - step[j]) / by));
    along.fill(0);
    addColumns(along, columns, move);
    const curvature = dot(
      move,
      hessian.map((row) => dot(row, move)),
    );
    const share = lineSearch(
      program,
      rows,
      along,
      { slope: dot(smooth, move), curvature },
      Math.min(...reaches),
    );
    move.forEach(
      (by, j) => (step[j] = reaches[j] <= share ? (by > 0 ? upper : lower)[j] : step[j] + share * by),
    );
    for (let row = 0; row < rows.length; row++) rows[row] += share * along[row];
  }
}
