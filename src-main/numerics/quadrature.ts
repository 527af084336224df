/** Knots on [−1, 1] with their weights. */
export type Rule = readonly { knot: number; weight: number }[];

/** The Gauss–Legendre rule of n knots, which is exact for polynomials below degree 2n. */
export function gaussLegendre(n: number): Rule {
  return Array.from({ length: n }, (_, at) => {
    let knot = -Math.cos((Math.PI * (at + 0.75)) / (n + 0.5));
    let slope = 1;
    // Newton's method on the Legendre polynomial, from a start that is within 1% of the root.
    for (let step = 0; step < 8; step++) {
      let [value, before] = [knot, 1];
      for (let degree = 2; degree <= n; degree++)
        [value, before] = [((2 * degree - 1) * knot * value - (degree - 1) * before) / degree, value];
      slope = (n * (knot * value - before)) / (knot * knot - 1);
      knot -= value / slope;
    }
    return { knot, weight: 2 / ((1 - knot * knot) * slope * slope) };
  });
}

/** Visits the rule's knots on an interval. An empty interval has none. */
export function visitKnots(
  rule: Rule,
  low: number,
  high: number,
  visit: (x: number, weight: number) => void,
): void {
  const half = (high - low) / 2;
  if (half > 0) for (const { knot, weight } of rule) visit(low + half * (1 + knot), half * weight);
}

/** Weighted least squares of several functions over one small basis, by the normal equations. */
export class LeastSquares {
  /** One row for each basis function: its products with the basis, then with the functions. */
  private readonly rows: Float64Array[];

  constructor(basisSize: number, functionCount: number) {
    this.rows = Array.from({ length: basisSize }, () => new Float64Array(basisSize + functionCount));
  }

  /** `sample` holds the basis at one point, then the functions there. */
  add(sample: Float64Array, weight: number): void {
    for (let i = 0; i < this.rows.length; i++) {
      const row = this.rows[i];
      const factor = weight * sample[i];
      for (let j = 0; j < row.length; j++) row[j] += factor * sample[j];
    }
  }

  /** One function's factor on each basis function. One that adds nothing to those before it gets 0. */
  solve(target: number, basisSize = this.rows.length): number[] {
    const rows = this.rows
      .slice(0, basisSize)
      .map((row) => [...row.subarray(0, basisSize), row[this.rows.length + target]]);
    const useful = rows.map((pivot, i) => {
      if (!(pivot[i] > 1e-10 * this.rows[i][i])) return false;
      for (const row of rows) {
        const factor = row === pivot ? 0 : row[i] / pivot[i];
        for (let j = i; j <= basisSize; j++) row[j] -= factor * pivot[j];
      }
      return true;
    });
    return rows.map((row, i) => (useful[i] ? row[basisSize] / row[i] : 0));
  }
}
