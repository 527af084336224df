import { acEquations, P_FROM, P_TO, Q_FROM, Q_TO, setFlow } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { loadAt } from '../flow/loads.ts';
import { Newton } from '../flow/newton.ts';
import { DEAD, lossesOf, PQ, SLACK } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';
import { keepSchedule } from './schedule.ts';

/**
 * Li, Yu and Wu's branch terms (11) to (14), in the variables 1 + u and θ, where u = ln V. With
 * Δ = uf − ut − ln tap and δ = θf − θt − shift, p = g·Δ − b·δ and q = −b·Δ − g·δ:
 *
 *   Pf/Vf = p/tap      Qf/Vf² = (q − c)/tap²      Pt/Vt = −p      Qt/Vt² = −q − c
 */
const nodalEquations: FlowEquations = {
  name: 'log',
  reactive: true,
  linear: true,
  branchTerms(grid, k, { vm, va }, terms): void {
    const g = grid.g[k];
    const b = grid.b[k];
    const c = grid.halfCharging[k];
    const once = 1 / grid.tap[k];
    const twice = once * once;
    const drop = vm[grid.from[k]] - vm[grid.to[k]] + Math.log(once);
    const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
    const p = g * drop - b * angle;
    const q = -b * drop - g * angle;
    setFlow(terms, P_FROM, p * once, g * once, -g * once, -b * once);
    setFlow(terms, Q_FROM, (q - c) * twice, -b * twice, b * twice, -g * twice);
    setFlow(terms, P_TO, -p, -g, g, b);
    setFlow(terms, Q_TO, -q - c, b, -b, g);
  },
};

/**
 * The paper's branch flows (46) to (49), read off a solution: p and q as above, half of the losses
 * (g − jb)·(Δ² + δ²) at each end, and the charging (38).
 */
export function logEquations(name: 'log' | 'log-ic'): FlowEquations {
  return {
    name,
    reactive: true,
    linear: true,
    branchTerms(grid, k, { vm, va }, terms): void {
      const g = grid.g[k];
      const b = grid.b[k];
      const c = grid.halfCharging[k];
      const from = vm[grid.from[k]];
      const to = vm[grid.to[k]];
      const near = 1 + Math.log(from / grid.tap[k]);
      const far = 1 + Math.log(to);
      const drop = near - far;
      const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
      const half = (drop * drop + angle * angle) / 2;
      const p = g * drop - b * angle;
      const q = -b * drop - g * angle;
      const more = drop + 1;
      const less = drop - 1;
      const qFrom = q - b * half - c * near * near;
      const qTo = -q - b * half - c * far * far;
      setFlow(terms, P_FROM, p + g * half, (g * more) / from, (-g * more) / to, g * angle - b);
      setFlow(terms, Q_FROM, qFrom, (-b * more - 2 * c * near) / from, (b * more) / to, -b * angle - g);
      setFlow(terms, P_TO, g * half - p, (g * less) / from, (-g * less) / to, g * angle + b);
      setFlow(terms, Q_TO, qTo, (-b * less) / from, (b * less - 2 * c * far) / to, g - b * angle);
    },
  };
}

/**
 * The point in the variables 1 + u. A bus that injects P + jQ, with the shunt G + jB, balances as
 *
 *   P·(1 − u) = G·(1 + u) + Σ P/V        Q·(1 − 2u) = −B + Σ Q/V²
 *
 * A linear shunt draws with 1 + 2u, so the terms in u are written as a shunt, and the rest as load. So is
 * the change of a load that follows the voltage.
 */
function transformed(grid: Grid, point: Point): Point {
  const { scheduledP, scheduledQ } = point;
  const [vm, loadP, loadQ, shuntG, shuntB] = [
    point.vm,
    point.loadP,
    point.loadQ,
    point.shuntG,
    point.shuntB,
  ].map((values) => values.slice());
  for (let i = 0; i < vm.length; i++) {
    const slopeP = (shuntG[i] + scheduledP[i] - loadP[i]) / 2;
    const slopeQ = loadQ[i] - scheduledQ[i];
    vm[i] = 1 + Math.log(vm[i]);
    loadP[i] += shuntG[i] - slopeP;
    loadQ[i] += slopeQ - shuntB[i];
    shuntG[i] = slopeP;
    shuntB[i] = slopeQ;
  }
  for (const i of grid.responsive) {
    const { pSlope, qSlope } = loadAt(grid, point, i, true);
    loadP[i] -= pSlope / 2;
    shuntG[i] += pSlope / 2;
    loadQ[i] -= qSlope / 2;
    shuntB[i] -= qSlope / 2;
  }
  return { ...point, vm, loadP, loadQ, shuntG, shuntB };
}

/** The flows and generation at a point's voltages, without the Jacobian that Newton's `evaluate` also builds. */
function addUpFlows(grid: Grid, point: Point, equations: FlowEquations): void {
  const { role, vm, va, branchOn, flows, generatedP, generatedQ } = point;
  const cos = equations.linear ? va : va.map(Math.cos);
  const sin = equations.linear ? va : va.map(Math.sin);
  const voltages = { vm, va, cos, sin };
  const terms = new Float64Array(16);
  for (let i = 0; i < vm.length; i++) {
    const squared = vm[i] * vm[i];
    generatedP[i] = point.loadP[i] + point.shuntG[i] * squared;
    generatedQ[i] = point.loadQ[i] - point.shuntB[i] * squared;
  }
  for (const i of grid.responsive) {
    const { p, q } = loadAt(grid, point, i);
    generatedP[i] += p - point.loadP[i];
    generatedQ[i] += q - point.loadQ[i];
  }
  for (let k = 0; k < grid.branchCount; k++) {
    const from = grid.from[k];
    const to = grid.to[k];
    if (!branchOn[k] || role[from] === DEAD) continue;
    equations.branchTerms(grid, k, voltages, terms);
    generatedP[from] += flows[4 * k] = terms[P_FROM];
    generatedQ[from] += flows[4 * k + 1] = terms[Q_FROM];
    generatedP[to] += flows[4 * k + 2] = terms[P_TO];
    generatedQ[to] += flows[4 * k + 3] = terms[Q_TO];
  }
}

/** What AC finds out of balance at a point, divided by V and V² as the nodal equations are. */
function acMismatch(grid: Grid, point: Point, mismatch: Float64Array): void {
  const { role, vm, generatedP, generatedQ, scheduledP, scheduledQ } = point;
  addUpFlows(grid, point, acEquations);
  for (let i = 0; i < vm.length; i++) {
    mismatch[2 * i] = role[i] === DEAD || role[i] === SLACK ? 0 : (generatedP[i] - scheduledP[i]) / vm[i];
    mismatch[2 * i + 1] = role[i] === PQ ? (generatedQ[i] - scheduledQ[i]) / (vm[i] * vm[i]) : 0;
  }
}

function takeStep({ role, vm, va }: Point, step: Float64Array): void {
  for (let i = 0; i < role.length; i++) {
    va[i] -= step[2 * i];
    if (role[i] === PQ) vm[i] *= Math.exp(-step[2 * i + 1]);
  }
}

/**
 * Solves the logarithmic model with one factorization, where Newton's method would iterate.
 *
 * Injection compensation, (58), adds to the injections what the model misses of AC at its own first
 * answer. That is one more substitution with the same factors.
 */
export class LogSolver extends Newton {
  override solve(point: Point, equations: FlowEquations): boolean {
    if (!equations.reactive) return super.solve(point, equations);
    const { grid, mismatch } = this;
    super.evaluate(transformed(grid, point), nodalEquations);
    const factors = this.factorJacobian();
    factors.solve(mismatch);
    takeStep(point, mismatch);
    if (equations.name === 'log-ic') {
      acMismatch(grid, point, mismatch);
      factors.solve(mismatch);
      takeStep(point, mismatch);
    }
    addUpFlows(grid, point, equations);
    keepSchedule(point);
    return Number.isFinite(lossesOf(point));
  }

  protected override addResponses(point: Point, equations: FlowEquations): void {
    if (equations !== nodalEquations) super.addResponses(point, equations);
  }

  override evaluate(point: Point, equations: FlowEquations): number {
    const worst = super.evaluate(point, equations);
    keepSchedule(point);
    return worst;
  }
}
