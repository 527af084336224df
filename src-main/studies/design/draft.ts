import { Random } from '../../numerics/random.ts';
import { constructionCost } from './problem.ts';
import type { CircuitOption, DesignProblem, Option, Plan } from './problem.ts';

/** A plan that is being changed, with its cost, bus degrees and hash kept up to date, and a way back. */
export class Draft {
  readonly plan: Plan;
  /** The circuits at each bus, existing ones included. */
  readonly degree: Int32Array;
  cost = 0;
  /** The part of the cost that is for units and banks. */
  equipmentCost = 0;
  /** Two sums of random numbers, one for each thing built, tell plans apart. */
  hashLow = 0;
  hashHigh = 0;
  private readonly problem: DesignProblem;
  private readonly keys: Int32Array;
  private readonly changed: number[] = [];
  private readonly changes: number[] = [];

  constructor(problem: DesignProblem) {
    const { grid, options, existing } = problem;
    this.problem = problem;
    this.plan = new Int32Array(options.length);
    this.degree = new Int32Array(grid.busCount);
    existing.branchOn.forEach((on, k) => {
      this.degree[grid.from[k]] += on;
      this.degree[grid.to[k]] += on;
    });
    const random = new Random(0);
    this.keys = Int32Array.from({ length: 2 * options.length }, () => random.below(2 ** 32));
  }

  get isChanged(): boolean {
    return this.changed.length > 0;
  }

  /** Whether the option is in its bounds after the change, and the change does not take back one just made. */
  allows({ at, min, max }: Option, change: number): boolean {
    const count = this.plan[at] + change;
    return count >= min && count <= max && !(this.changes[this.changed.lastIndexOf(at)] * change < 0);
  }

  change({ at }: Option, change: number): void {
    this.changed.push(at);
    this.changes.push(change);
    this.shift(at, change);
  }

  keep(): void {
    this.changed.length = this.changes.length = 0;
  }

  undo(): void {
    while (this.changed.length) this.shift(this.changed.pop()!, -this.changes.pop()!);
  }

  reset(plan: Plan): void {
    plan.forEach((count, at) => this.shift(at, count - this.plan[at]));
    // Added up afresh, so that rounding does not pile up over millions of changes.
    this.cost = constructionCost(this.problem, plan);
    this.keep();
  }

  private shift(at: number, change: number): void {
    const { options, circuits } = this.problem;
    this.plan[at] += change;
    this.cost += change * options[at].cost;
    this.hashLow = (this.hashLow + Math.imul(change, this.keys[2 * at])) | 0;
    this.hashHigh = (this.hashHigh + Math.imul(change, this.keys[2 * at + 1])) | 0;
    if (at >= circuits.length) {
      this.equipmentCost += change * options[at].cost;
      return;
    }
    const circuit: CircuitOption = circuits[at];
    this.degree[circuit.from] += change;
    this.degree[circuit.to] += change;
  }
}
