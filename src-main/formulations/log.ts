import { acEquations, P_FROM, P_TO, Q_FROM, Q_TO, setFlow } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { DEAD, PQ, SLACK } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';
import { ScheduleKeeper } from './schedule-keeper.ts';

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
      const [more, less] = [drop + 1, drop - 1];
      const [qFrom, qTo] = [q - b * half - c * near * near, -q - b * half - c * far * far];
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
 * A linear shunt draws with 1 + 2u, so the terms in u are written as a shunt, and the rest as load.
 */
function transformed(point: Point): Point {
  const { loadP, loadQ, shuntG, shuntB, scheduledP, scheduledQ } = point;
  const slopeP = shuntG.map((shunt, i) => (shunt + scheduledP[i] - loadP[i]) / 2);
  const slopeQ = loadQ.map((load, i) => load - scheduledQ[i]);
  return {
    ...point,
    vm: point.vm.map((voltage) => 1 + Math.log(voltage)),
    shuntG: slopeP,
    shuntB: slopeQ,
    loadP: loadP.map((load, i) => load + shuntG[i] - slopeP[i]),
    loadQ: loadQ.map((load, i) => load - shuntB[i] + slopeQ[i]),
  };
}

/** What AC finds out of balance at a point, divided by V and V² as the nodal equations are. */
function acMismatch(grid: Grid, point: Point, mismatch: Float64Array): void {
  const { role, vm, va, branchOn } = point;
  const voltages = { vm, va, cos: va.map(Math.cos), sin: va.map(Math.sin) };
  const terms = new Float64Array(16);
  mismatch.fill(0);
  for (let k = 0; k < grid.branchCount; k++) {
    if (!branchOn[k] || role[grid.from[k]] === DEAD) continue;
    acEquations.branchTerms(grid, k, voltages, terms);
    mismatch[2 * grid.from[k]] += terms[P_FROM];
    mismatch[2 * grid.from[k] + 1] += terms[Q_FROM];
    mismatch[2 * grid.to[k]] += terms[P_TO];
    mismatch[2 * grid.to[k] + 1] += terms[Q_TO];
  }
  for (let i = 0; i < grid.busCount; i++) {
    const p = mismatch[2 * i] + point.loadP[i] - point.scheduledP[i];
    const q = mismatch[2 * i + 1] + point.loadQ[i] - point.scheduledQ[i];
    mismatch[2 * i] = role[i] === DEAD || role[i] === SLACK ? 0 : p / vm[i] + point.shuntG[i] * vm[i];
    mismatch[2 * i + 1] = role[i] === PQ ? q / (vm[i] * vm[i]) - point.shuntB[i] : 0;
  }
}

/**
 * Solves the logarithmic model with one factorization, where Newton's method would iterate.
 *
 * Injection compensation, (58), adds to the injections what the model misses of AC at its own first
 * answer. That is one more substitution with the same factors.
 */
export class LogSolver extends ScheduleKeeper {
  override solve(point: Point, equations: FlowEquations): boolean {
    if (!equations.reactive) return super.solve(point, equations);
    const { role, vm, va } = point;
    this.evaluate(transformed(point), nodalEquations);
    const factors = this.factorJacobian();
    const step = this.mismatch;
    const takeStep = (): void => {
      factors.solve(step);
      for (let i = 0; i < role.length; i++) {
        va[i] -= step[2 * i];
        if (role[i] === PQ) vm[i] *= Math.exp(-step[2 * i + 1]);
      }
    };
    takeStep();
    if (equations.name === 'log-ic') {
      acMismatch(this.grid, point, step);
      takeStep();
    }
    return Number.isFinite(this.evaluate(point, equations));
  }
}
