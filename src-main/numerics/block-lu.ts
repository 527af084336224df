import type { Graph } from './graph.ts';
import { minimumDegree } from './ordering.ts';
import type { Elimination } from './ordering.ts';

/** A pivot this small beside its neighbours is moved off zero. Newton's next step mends the error. */
const SMALLEST_PIVOT = 1e-8;

/**
 * Sparse LU of a matrix of 2×2 blocks with the pattern of a graph: one block row per node.
 *
 * Pivots are whole diagonal blocks in a fixed order, so the symbolic work is done once and
 * `factor` allocates nothing. Blocks are row-major in `values`: first the diagonal, then for each
 * entry of the pattern its upper block and its lower block side by side. Entries that are zero are
 * skipped, so a pattern that holds every candidate line costs little when few are built.
 */
export class BlockLu {
  /** Fill the matrix in here, after `values.fill(0)`. `factor` overwrites it. */
  readonly values: Float64Array;
  private readonly size: number;
  private readonly pattern: Elimination;
  /** The entries of each row that the last `factor` found not to be zero. */
  private readonly live: Int32Array;
  private readonly liveStart: Int32Array;
  private readonly work: Float64Array;

  constructor(graph: Graph) {
    this.size = graph.nodeCount;
    this.pattern = minimumDegree(graph);
    this.values = new Float64Array(4 * this.size + 8 * this.pattern.later.length);
    this.live = new Int32Array(this.pattern.later.length);
    this.liveStart = new Int32Array(this.size + 1);
    this.work = new Float64Array(2 * this.size);
  }

  /** Where block (row, column) starts in `values`. The two nodes are the same or joined by an edge. */
  blockAt(row: number, column: number): number {
    const { step, start, later } = this.pattern;
    if (row === column) return 4 * step[row];
    const isLower = step[row] > step[column];
    const last = isLower ? step[row] : step[column];
    let entry = start[isLower ? step[column] : step[row]];
    while (later[entry] < last) entry++;
    return 4 * this.size + 8 * entry + (isLower ? 4 : 0);
  }

  /** Leaves inverted pivots on the diagonal, U above it, and L with a unit diagonal below it. */
  factor(): void {
    const { values: v, live, liveStart } = this;
    const { start } = this.pattern;
    const base = 4 * this.size;
    let count = 0;
    for (let k = 0; k < this.size; k++) {
      let scale = 0;
      for (let entry = start[k]; entry < start[k + 1]; entry++) {
        const at = base + 8 * entry;
        if (!(
          v[at] ||
          v[at + 1] ||
          v[at + 2] ||
          v[at + 3] ||
          v[at + 4] ||
          v[at + 5] ||
          v[at + 6] ||
          v[at + 7]
        ))
          continue;
        live[count++] = entry;
        scale += Math.abs(v[at]) + Math.abs(v[at + 1]);
      }
      liveStart[k + 1] = count;
      this.invertPivot(4 * k, scale);
      if (count > liveStart[k]) this.eliminate(k);
    }
  }

  private invertPivot(at: number, rowScale: number): void {
    const v = this.values;
    let a = v[at];
    let d = v[at + 3];
    const b = v[at + 1];
    const c = v[at + 2];
    const upper = rowScale + Math.abs(a) + Math.abs(b) || 1;
    const lower = Math.abs(c) + Math.abs(d) || upper;
    if (Math.abs(a * d - b * c) < SMALLEST_PIVOT * SMALLEST_PIVOT * 1e3 * upper * lower) {
      a += SMALLEST_PIVOT * upper;
      d += SMALLEST_PIVOT * lower;
    }
    const inverse = 1 / (a * d - b * c);
    v[at] = d * inverse;
    v[at + 1] = -b * inverse;
    v[at + 2] = -c * inverse;
    v[at + 3] = a * inverse;
  }

  /** Takes the outer product of column and row k from the rest of the matrix. */
  private eliminate(k: number): void {
    const { values: v, live } = this;
    const { start, later } = this.pattern;
    const base = 4 * this.size;
    const begin = this.liveStart[k];
    const end = this.liveStart[k + 1];
    const p0 = v[4 * k], p1 = v[4 * k + 1], p2 = v[4 * k + 2], p3 = v[4 * k + 3]; // prettier-ignore
    // From the last entry back, so that the later lower blocks are already divided by the pivot.
    for (let near = end - 1; near >= begin; near--) {
      const at = base + 8 * live[near];
      const u0 = v[at], u1 = v[at + 1], u2 = v[at + 2], u3 = v[at + 3]; // prettier-ignore
      const l0 = v[at + 4] * p0 + v[at + 5] * p2;
      const l1 = v[at + 4] * p1 + v[at + 5] * p3;
      const l2 = v[at + 6] * p0 + v[at + 7] * p2;
      const l3 = v[at + 6] * p1 + v[at + 7] * p3;
      v[at + 4] = l0;
      v[at + 5] = l1;
      v[at + 6] = l2;
      v[at + 7] = l3;
      const row = later[live[near]];
      v[4 * row] -= l0 * u0 + l1 * u2;
      v[4 * row + 1] -= l0 * u1 + l1 * u3;
      v[4 * row + 2] -= l2 * u0 + l3 * u2;
      v[4 * row + 3] -= l2 * u1 + l3 * u3;
      let target = start[row];
      for (let far = near + 1; far < end; far++) {
        const column = later[live[far]];
        while (later[target] < column) target++;
        const from = base + 8 * live[far];
        const to = base + 8 * target;
        const a0 = v[from], a1 = v[from + 1], a2 = v[from + 2], a3 = v[from + 3]; // prettier-ignore
        const b0 = v[from + 4], b1 = v[from + 5], b2 = v[from + 6], b3 = v[from + 7]; // prettier-ignore
        v[to] -= l0 * a0 + l1 * a2;
        v[to + 1] -= l0 * a1 + l1 * a3;
        v[to + 2] -= l2 * a0 + l3 * a2;
        v[to + 3] -= l2 * a1 + l3 * a3;
        v[to + 4] -= b0 * u0 + b1 * u2;
        v[to + 5] -= b0 * u1 + b1 * u3;
        v[to + 6] -= b2 * u0 + b3 * u2;
        v[to + 7] -= b2 * u1 + b3 * u3;
      }
    }
  }

  /** Solves A·x = b in place. The vector holds two numbers for each node. */
  solve(vector: Float64Array): void {
    this.substitute(vector, false);
  }

  /** Solves Aᵀ·x = b in place. */
  solveTransposed(vector: Float64Array): void {
    this.substitute(vector, true);
  }

  /**
   * With D the pivots, A = L·(D + U) and Aᵀ = (D + U)ᵀ·Lᵀ. So transposing swaps the roles of the
   * upper and lower blocks, transposes each, and moves the division by D to the forward sweep.
   */
  private substitute(vector: Float64Array, transposed: boolean): void {
    const { values: v, live, liveStart, work: x, size } = this;
    const { order, later } = this.pattern;
    const forwardBase = 4 * size + (transposed ? 0 : 4);
    const backwardBase = 4 * size + (transposed ? 4 : 0);
    const right = transposed ? 2 : 1;
    const below = transposed ? 1 : 2;
    for (let k = 0; k < size; k++) {
      x[2 * k] = vector[2 * order[k]];
      x[2 * k + 1] = vector[2 * order[k] + 1];
    }
    for (let k = 0; k < size; k++) {
      if (transposed) this.divideByPivot(k, right, below);
      const x0 = x[2 * k];
      const x1 = x[2 * k + 1];
      for (let each = liveStart[k]; each < liveStart[k + 1]; each++) {
        const at = forwardBase + 8 * live[each];
        const row = 2 * later[live[each]];
        x[row] -= v[at] * x0 + v[at + right] * x1;
        x[row + 1] -= v[at + below] * x0 + v[at + 3] * x1;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      for (let each = liveStart[k]; each < liveStart[k + 1]; each++) {
        const at = backwardBase + 8 * live[each];
        const column = 2 * later[live[each]];
        x[2 * k] -= v[at] * x[column] + v[at + right] * x[column + 1];
        x[2 * k + 1] -= v[at + below] * x[column] + v[at + 3] * x[column + 1];
      }
      if (!transposed) this.divideByPivot(k, right, below);
      vector[2 * order[k]] = x[2 * k];
      vector[2 * order[k] + 1] = x[2 * k + 1];
    }
  }

  private divideByPivot(k: number, right: number, below: number): void {
    const { values: v, work: x } = this;
    const first = x[2 * k];
    x[2 * k] = v[4 * k] * first + v[4 * k + right] * x[2 * k + 1];
    x[2 * k + 1] = v[4 * k + below] * first + v[4 * k + 3] * x[2 * k + 1];
  }
}
