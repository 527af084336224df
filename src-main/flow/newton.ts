import { BlockLu } from '../numerics/block-lu.ts';
import { addAcBranches } from './ac-branches.ts';
import { acEquations, BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM, Q_TO } from './equations.ts';
import type { FlowEquations, Voltages } from './equations.ts';
import type { Grid } from './grid.ts';
import { loadAt } from './loads.ts';
import { DEAD, PQ, SLACK } from './point.ts';
import type { Point } from './point.ts';
import { levelTies } from './ties.ts';

export interface NewtonOptions {
  /** The largest mismatch that counts as solved, in per unit. */
  tolerance: number;
  maxIterations: number;
  /** Shortens each step until it lowers the mismatch. */
  damped: boolean;
  /** Gives up once a step takes a magnitude to this or below. */
  lowestVoltage?: number;
}

export const PLAIN: NewtonOptions = { tolerance: 1e-8, maxIterations: 15, damped: false };
export const DAMPED: NewtonOptions = { tolerance: 1e-8, maxIterations: 50, damped: true };

/** Across a bus tie, rounding alone can leave more than the tolerance. Then the step tells convergence. */
const SETTLED_STEP = 1e-11;
const SETTLED_MISMATCH = 1e-5;
/** More than a load or a schedule explains: the voltages are far from any solution, or differ across a tie. */
const WILD_MISMATCH = 100;
const HOPELESS_MISMATCH = 1e8;
const LONGEST_DAMPED_STEP = 0.5;
const SHORTEST_DAMPED_SHARE = 1 / 64;

/**
 * Newton's method in polar form. It knows nothing of controls or limits: those are outer loops.
 *
 * Every bus has a 2×2 block, with rows for P and Q and columns for angle and magnitude. A quantity
 * that a bus holds gets an identity row in place of its balance, so the pattern never changes, and
 * one solver serves every switching state of its grid with no allocation.
 */
export class Newton {
  readonly grid: Grid;
  /** The P and Q of each bus that the last evaluation needed beyond the schedule. */
  readonly mismatch: Float64Array;
  /** Of the last solve. */
  iterations = 0;
  private readonly lu: BlockLu;
  private readonly diagonal: Int32Array;
  /** For each branch, the blocks (from, to) and (to, from). */
  private readonly offDiagonal: Int32Array;
  private readonly step: Float64Array;
  private readonly terms = new Float64Array(16);
  private readonly voltages: Voltages;
  private squaredMismatch = 0;

  constructor(grid: Grid) {
    const { busCount, branchCount, from, to } = grid;
    this.grid = grid;
    this.lu = new BlockLu(grid.graph);
    this.diagonal = new Int32Array(busCount);
    for (let i = 0; i < busCount; i++) this.diagonal[i] = this.lu.blockAt(i, i);
    this.offDiagonal = new Int32Array(2 * branchCount);
    for (let k = 0; k < branchCount; k++) {
      this.offDiagonal[2 * k] = this.lu.blockAt(from[k], to[k]);
      this.offDiagonal[2 * k + 1] = this.lu.blockAt(to[k], from[k]);
    }
    this.mismatch = new Float64Array(2 * busCount);
    this.step = new Float64Array(2 * busCount);
    const perBus = (): Float64Array => new Float64Array(busCount);
    this.voltages = { vm: perBus(), va: perBus(), cos: perBus(), sin: perBus() };
  }

  /** Moves the point's voltages to a solution, and says whether it found one. */
  solve(point: Point, equations: FlowEquations, options: NewtonOptions = PLAIN): boolean {
    // A damped step must point down the mismatch itself, and other models are nearer to linear as they are.
    const perVoltage = !options.damped && equations === acEquations;
    let worst = this.evaluate(point, equations);
    if (worst > WILD_MISMATCH && equations === acEquations && levelTies(this.grid, point))
      worst = this.evaluate(point, equations);
    for (this.iterations = 0; !(worst < options.tolerance); this.iterations++) {
      if (this.iterations === options.maxIterations || !(worst < HOPELESS_MISMATCH)) return false;
      if (perVoltage && worst < WILD_MISMATCH) this.divideByVoltages(point);
      this.lu.factor();
      this.step.set(this.mismatch);
      this.lu.solve(this.step);
      const longest = largestSize(this.step);
      if (longest < SETTLED_STEP && worst < SETTLED_MISMATCH) {
        this.evaluate(point, equations);
        break;
      }
      const before = this.squaredMismatch;
      let share = options.damped ? Math.min(1, LONGEST_DAMPED_STEP / longest) : 1;
      if (this.move(point, -share) <= (options.lowestVoltage ?? -Infinity)) return false;
      worst = this.evaluate(point, equations);
      while (options.damped && !(this.squaredMismatch < before)) {
        if ((share /= 2) < SHORTEST_DAMPED_SHARE / Math.max(1, longest)) return false;
        this.move(point, share);
        worst = this.evaluate(point, equations);
      }
    }
    // A magnitude at or below zero solves the equations and is no state of a network.
    for (let i = 0; i < point.vm.length; i++) if (point.vm[i] <= 0 && point.role[i] !== DEAD) return false;
    return true;
  }

  /**
   * Factors the Jacobian at the point of the last `solve` or `evaluate`, once, and returns the factors.
   * Solving with them gives sensitivities: a bus's first row answers to its scheduled P, and its second
   * to its scheduled Q, or to its set-point where it holds the voltage.
   */
  factorJacobian(): BlockLu {
    this.lu.factor();
    return this.lu;
  }

  /** The 16 terms of branch k at the point of the last `solve` or `evaluate`, good until the next call. */
  branchTerms(k: number, equations: FlowEquations): Float64Array {
    equations.branchTerms(this.grid, k, this.voltages, this.terms);
    return this.terms;
  }

  /** Computes flows, generation, mismatch and Jacobian at the point's voltages. Returns the worst mismatch. */
  evaluate(point: Point, equations: FlowEquations): number {
    this.lu.values.fill(0);
    this.addBuses(point, equations);
    if (this.grid.responsive.length && equations.reactive) this.addResponses(point, equations);
    if (equations === acEquations)
      addAcBranches(this.grid, point, this.voltages, this.lu.values, this.diagonal, this.offDiagonal);
    else this.addBranches(point, equations);
    return this.holdQuantities(point, equations);
  }

  /**
   * Makes the step that of ΔS/V = 0, which has the same solutions and is nearer to linear, so it takes
   * fewer steps. V times its slope by V is that of ΔS less ΔS/V, and all other slopes stay as they are.
   */
  private divideByVoltages({ role, vm }: Point): void {
    const { mismatch, diagonal } = this;
    const { values } = this.lu;
    for (let i = 0; i < role.length; i++) {
      if (role[i] !== PQ) continue;
      values[diagonal[i] + 1] -= mismatch[2 * i] / vm[i];
      values[diagonal[i] + 3] -= mismatch[2 * i + 1] / vm[i];
    }
  }

  /** Returns the lowest magnitude that it moved. */
  private move({ va, vm }: Point, share: number): number {
    const { step } = this;
    let lowest = Infinity;
    for (let i = 0; i < va.length; i++) {
      va[i] += share * step[2 * i];
      vm[i] += share * step[2 * i + 1];
      if (vm[i] < lowest && step[2 * i + 1] !== 0) lowest = vm[i];
    }
    return lowest;
  }

  private addBuses(point: Point, { reactive, linear }: FlowEquations): void {
    const { vm, va, shuntG, shuntB, loadP, loadQ, generatedP, generatedQ } = point;
    const { voltages, diagonal } = this;
    const { values } = this.lu;
    voltages.vm = vm;
    voltages.va = va;
    for (let i = 0; i < vm.length; i++) {
      if (!linear) {
        voltages.cos[i] = Math.cos(va[i]);
        voltages.sin[i] = Math.sin(va[i]);
      }
      const v = reactive ? vm[i] : 1;
      const squared = linear ? 2 * v - 1 : v * v;
      const slope = linear ? 2 : 2 * v;
      generatedP[i] = loadP[i] + shuntG[i] * squared;
      generatedQ[i] = reactive ? loadQ[i] - shuntB[i] * squared : 0;
      values[diagonal[i] + 1] = reactive ? shuntG[i] * slope : 0;
      values[diagonal[i] + 3] = -shuntB[i] * slope;
    }
  }

  protected addResponses(point: Point, { linear }: FlowEquations): void {
    const { values } = this.lu;
    for (const i of this.grid.responsive) {
      const { p, q, pSlope, qSlope } = loadAt(this.grid, point, i, linear);
      point.generatedP[i] += p - point.loadP[i];
      point.generatedQ[i] += q - point.loadQ[i];
      values[this.diagonal[i] + 1] += pSlope;
      values[this.diagonal[i] + 3] += qSlope;
    }
  }

  private addBranches(point: Point, equations: FlowEquations): void {
    const { grid, terms, diagonal, offDiagonal, voltages } = this;
    const { role, branchOn, flows, generatedP, generatedQ } = point;
    const { values } = this.lu;
    for (let k = 0; k < grid.branchCount; k++) {
      const from = grid.from[k];
      const to = grid.to[k];
      if (!branchOn[k] || role[from] === DEAD) {
        flows[4 * k] = flows[4 * k + 1] = flows[4 * k + 2] = flows[4 * k + 3] = 0;
        continue;
      }
      equations.branchTerms(grid, k, voltages, terms);
      generatedP[from] += flows[4 * k] = terms[P_FROM];
      generatedQ[from] += flows[4 * k + 1] = terms[Q_FROM];
      generatedP[to] += flows[4 * k + 2] = terms[P_TO];
      generatedQ[to] += flows[4 * k + 3] = terms[Q_TO];
      if (role[from] !== SLACK) addRow(values, diagonal[from], offDiagonal[2 * k], terms, P_FROM);
      if (role[from] === PQ) addRow(values, diagonal[from] + 2, offDiagonal[2 * k] + 2, terms, Q_FROM);
      if (role[to] !== SLACK) addRow(values, offDiagonal[2 * k + 1], diagonal[to], terms, P_TO);
      if (role[to] === PQ) addRow(values, offDiagonal[2 * k + 1] + 2, diagonal[to] + 2, terms, Q_TO);
    }
  }

  private holdQuantities(point: Point, { reactive }: FlowEquations): number {
    const { role, generatedP, generatedQ, scheduledP, scheduledQ } = point;
    const { mismatch, diagonal } = this;
    const { values } = this.lu;
    let squares = 0;
    for (let i = 0; i < role.length; i++) {
      const at = diagonal[i];
      let p = 0;
      let q = 0;
      if (role[i] === DEAD || role[i] === SLACK) {
        values[at] = 1;
        values[at + 1] = 0;
      } else p = generatedP[i] - scheduledP[i];
      if (role[i] === PQ && reactive) q = generatedQ[i] - scheduledQ[i];
      else values[at + 3] = 1;
      mismatch[2 * i] = p;
      mismatch[2 * i + 1] = q;
      squares += p * p + q * q;
    }
    this.squaredMismatch = squares;
    return largestSize(mismatch);
  }
}

/** NaN if any value is. A comparison is several times as fast as `Math.max`. */
function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) {
    const size = Math.abs(values[at]);
    if (size > largest || Number.isNaN(size)) largest = size;
  }
  return largest;
}

/** Adds one end flow's slopes to a row of the from bus's columns and of the to bus's. */
function addRow(values: Float64Array, fromAt: number, toAt: number, terms: Float64Array, flow: number): void {
  values[fromAt] += terms[flow + BY_ANGLE];
  values[fromAt + 1] += terms[flow + BY_FROM];
  values[toAt] -= terms[flow + BY_ANGLE];
  values[toAt + 1] += terms[flow + BY_TO];
}
