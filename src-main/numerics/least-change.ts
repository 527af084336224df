/** How much dearer it is to leave a demand unmet than to move. Large, so that what can be met is. */
const SHORTFALL_WEIGHT = 1e5;

const SETTLED = 1e-7;

/**
 * The smallest step z within bounds that meets `slopes[i]·z + excess[i] ≤ 0` for every row i, or comes
 * nearest in the least-squares sense.
 *
 * It is Hildreth's method: with multipliers λ ≥ 0, the best step is z = clamp(−Σ λᵢ·slopes[i]), and each
 * λᵢ in turn is moved until its own row is met. Rows are few and short, so that beats setting up an LP.
 */
export class LeastChange {
  size = 0;
  rowCount = 0;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly step: Float64Array;
  readonly excess: Float64Array;
  /** Rows are allocated when first needed, and then kept. */
  private readonly slopes: Float64Array[] = [];
  private readonly multipliers: Float64Array;
  private readonly unclamped: Float64Array;

  constructor(mostVariables: number, mostRows: number) {
    const perVariable = (): Float64Array => new Float64Array(mostVariables);
    this.lower = perVariable();
    this.upper = perVariable();
    this.step = perVariable();
    this.unclamped = perVariable();

    this.excess = new Float64Array(mostRows);
    this.multipliers = new Float64Array(mostRows);
  }

  get isFull(): boolean {
    return this.rowCount === this.excess.length;
  }

  /** Returns the new row's slopes, to be filled in. */
  addRow(excess: number): Float64Array {
    this.excess[this.rowCount] = excess;
    return (this.slopes[this.rowCount++] ??= new Float64Array(this.step.length));
  }

  /** Finds `step`, and returns the sum of what the rows then still exceed. */
  solve(mostSweeps: number): number {
    const { size, rowCount, lower, upper, step, unclamped, multipliers } = this;
    unclamped.fill(0, 0, size);
    multipliers.fill(0, 0, rowCount);
    for (let j = 0; j < size; j++) step[j] = Math.max(lower[j], Math.min(upper[j], 0));
    for (let sweep = 0; sweep < mostSweeps; sweep++) {
      let unsettled = 0;
      for (let i = 0; i < rowCount; i++) unsettled = Math.max(unsettled, this.adjust(i));
      if (unsettled < SETTLED) break;
    }
    let left = 0;
    for (let i = 0; i < rowCount; i++) left += Math.max(0, this.residual(i));
    return left;
  }

  private residual(i: number): number {
    const { size, step } = this;
    const slopes = this.slopes[i];
    let total = this.excess[i];
    for (let j = 0; j < size; j++) total += slopes[j] * step[j];
    return total;
  }

  /** Moves one multiplier towards its best value and never past it. Returns how far its row was off. */
  private adjust(i: number): number {
    const { size, lower, upper, step, unclamped, multipliers } = this;
    const slopes = this.slopes[i];
    const off = this.residual(i) - multipliers[i] / SHORTFALL_WEIGHT;
    if (off <= 0 && multipliers[i] === 0) return 0;
    let curvature = 1 / SHORTFALL_WEIGHT;
    for (let j = 0; j < size; j++) {
      const stuck = off * slopes[j] > 0 ? unclamped[j] <= lower[j] : unclamped[j] >= upper[j];
      if (!stuck) curvature += slopes[j] * slopes[j];
    }
    const change = Math.max(off / curvature, -multipliers[i]);
    multipliers[i] += change;
    for (let j = 0; j < size; j++) {
      unclamped[j] -= change * slopes[j];
      step[j] = Math.max(lower[j], Math.min(upper[j], unclamped[j]));
    }
    return Math.abs(off);
  }
}
