import { LeastChange } from '../numerics/least-change.ts';
import { BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM } from './equations.ts';
import type { FlowEquations } from './equations.ts';
import { breachWeight, wrapAngle } from './limits.ts';
import type { Breach } from './limits.ts';
import { loadAt } from './loads.ts';
import type { Newton } from './newton.ts';
import { apparentFlow, DEAD, PQ, SLACK } from './point.ts';
import type { Point } from './point.ts';

/** A limit to steer by. It stays one after it is met, so that mending the next does not break it again. */
export interface WatchedLimit extends Omit<Breach, 'value'> {
  /** 1 for an upper limit and -1 for a lower. */
  sign: number;
}

const MOST_LIMITS = 400;
/** Aiming this far inside a limit, in units of severity, lets a linear step land on the right side. */
const AIM_INSIDE = 1e-4;

/**
 * Moves generators' output and set-points as little as is needed to meet limits, by one linearized
 * step at a time. The limits may come from several states that share the dispatch, such as outages.
 *
 * With F(x, u) = 0 the flow equations and h(x) a limited quantity, dh/du = λᵀ·(−∂F/∂u) where
 * Jᵀ·λ = ∂h/∂x. Every control enters one row of F with the factor −1, so one transposed solve gives
 * the slopes by all controls at once.
 */
export class Redispatch {
  private readonly newton: Newton;
  private readonly equations: FlowEquations;
  private readonly problem: LeastChange;
  /** Each control's row of the Jacobian, and the change in it that counts as one unit. */
  private readonly rows: Int32Array;
  private readonly scales: Float64Array;
  private readonly gradient: Float64Array;

  constructor(newton: Newton, equations: FlowEquations) {
    const size = 2 * newton.grid.busCount;
    this.newton = newton;
    this.equations = equations;
    this.problem = new LeastChange(size, MOST_LIMITS);
    this.rows = new Int32Array(size);
    this.scales = new Float64Array(size);
    this.gradient = new Float64Array(size);
  }

  /** Starts a step from the point's dispatch, and says whether anything can move. */
  begin(point: Point, setPointsMove: (bus: number) => boolean): boolean {
    const { role, running } = point;
    const { vmin, vmax } = this.newton.grid;
    this.problem.size = this.problem.rowCount = 0;
    for (let i = 0; i < role.length; i++) {
      if (role[i] === DEAD || !running[i]) continue;
      if (role[i] !== SLACK) this.addControl(2 * i, point.scheduledP[i], point.pMin[i], point.pMax[i], 3);
      if (!this.equations.reactive) continue;
      if (role[i] === PQ) this.addControl(2 * i + 1, point.scheduledQ[i], point.qMin[i], point.qMax[i], 3);
      else if (setPointsMove(i)) this.addControl(2 * i + 1, point.vm[i], vmin[i], vmax[i], 0.1);
    }
    return this.problem.size > 0;
  }

  private addControl(row: number, value: number, low: number, high: number, largestScale: number): void {
    if (!(high - low > 1e-9)) return;
    const j = this.problem.size++;
    this.rows[j] = row;
    this.scales[j] = Math.min(high - low, largestScale);
    this.problem.lower[j] = (low - value) / this.scales[j];
    this.problem.upper[j] = (high - value) / this.scales[j];
  }

  /** Adds limits of the point that Newton's method has just solved. Returns the sum of their severities. */
  steerBy(point: Point, limits: readonly WatchedLimit[]): number {
    const { problem, gradient, rows, scales } = this;
    const lu = this.newton.factorJacobian();
    let severity = 0;
    for (const limit of limits) {
      if (problem.isFull) break;
      gradient.fill(0);
      const weight = limit.sign * breachWeight(limit.kind, limit.limit);
      const excess = weight * (this.differentiate(point, limit) - limit.limit);
      lu.solveTransposed(gradient);
      const slopes = problem.addRow(excess + AIM_INSIDE);
      for (let j = 0; j < problem.size; j++) slopes[j] = weight * gradient[rows[j]] * scales[j];
      severity += Math.max(0, excess);
    }
    return severity;
  }

  /** Finds the step, and returns the severity that is expected to remain after it. */
  plan(thorough: boolean): number {
    return Math.max(0, this.problem.solve(thorough ? 200 : 60) - AIM_INSIDE * this.problem.rowCount);
  }

  apply(point: Point): void {
    for (let j = 0; j < this.problem.size; j++) {
      const bus = this.rows[j] >> 1;
      const values =
        this.rows[j] % 2 === 0 ? point.scheduledP : point.role[bus] === PQ ? point.scheduledQ : point.vm;
      values[bus] += this.problem.step[j] * this.scales[j];
    }
  }

  /** Returns the limited quantity, and adds its slopes by every angle and magnitude to `gradient`. */
  private differentiate(point: Point, { kind, index }: WatchedLimit): number {
    const { gradient } = this;
    const { grid } = this.newton;
    if (kind === 'voltage') {
      gradient[2 * index + 1] = 1;
      return point.vm[index];
    }
    if (kind === 'angle') {
      gradient[2 * grid.from[index]] = 1;
      gradient[2 * grid.to[index]] = -1;
      return wrapAngle(point.va[grid.from[index]] - point.va[grid.to[index]]);
    }
    if (kind === 'rating') {
      const { flows } = point;
      const size = apparentFlow(point, index);
      const end =
        flows[4 * index] ** 2 + flows[4 * index + 1] ** 2 >=
        flows[4 * index + 2] ** 2 + flows[4 * index + 3] ** 2
          ? 0
          : 2;
      if (size > 0)
        for (let flow = end; flow < end + 2; flow++)
          this.addFlow(index, 4 * flow, flows[4 * index + flow] / size);
      return size;
    }
    const isActive = kind === 'active-power';
    const { start, edges } = grid.graph;
    for (let at = start[index]; at < start[index + 1]; at++) {
      const k = edges[at];
      if (point.branchOn[k])
        this.addFlow(k, (grid.from[k] === index ? P_FROM : P_TO) + (isActive ? 0 : Q_FROM), 1);
    }
    gradient[2 * index + 1] += 2 * point.vm[index] * (isActive ? point.shuntG[index] : -point.shuntB[index]);
    if (grid.responsive.length)
      gradient[2 * index + 1] += loadAt(grid, point, index)[isActive ? 'pSlope' : 'qSlope'];
    return isActive ? point.generatedP[index] : point.generatedQ[index];
  }

  private addFlow(k: number, flow: number, factor: number): void {
    const { gradient } = this;
    const terms = this.newton.branchTerms(k, this.equations);
    const from = 2 * this.newton.grid.from[k];
    const to = 2 * this.newton.grid.to[k];
    gradient[from] += factor * terms[flow + BY_ANGLE];
    gradient[to] -= factor * terms[flow + BY_ANGLE];
    gradient[from + 1] += factor * terms[flow + BY_FROM];
    gradient[to + 1] += factor * terms[flow + BY_TO];
  }
}
