import type { Voltages } from './equations.ts';
import type { Grid } from './grid.ts';
import { DEAD, PQ, SLACK } from './point.ts';
import type { Point } from './point.ts';

/**
 * Adds every branch's AC flows to the point and their slopes to the Jacobian's blocks.
 *
 * These are the terms of `acEquations`, and a test holds the two equal. Nearly every solve is in AC,
 * and handing the terms over one branch at a time takes half as long again.
 */
export function addAcBranches(
  grid: Grid,
  { role, branchOn, flows, generatedP, generatedQ }: Point,
  { vm, va, cos, sin }: Voltages,
  jacobian: Float64Array,
  diagonal: Int32Array,
  offDiagonal: Int32Array,
): void {
  const {
    branchCount,
    from: fromBus,
    to: toBus,
    g: conductance,
    b: susceptance,
    halfCharging,
    tap,
    shift,
  } = grid;
  for (let k = 0; k < branchCount; k++) {
    const from = fromBus[k];
    const to = toBus[k];
    const fromRole = role[from];
    const toRole = role[to];
    if (!branchOn[k] || fromRole === DEAD) {
      flows[4 * k] = flows[4 * k + 1] = flows[4 * k + 2] = flows[4 * k + 3] = 0;
      continue;
    }
    const g = conductance[k];
    const b = susceptance[k];
    let cosine = cos[from] * cos[to] + sin[from] * sin[to];
    let sine = sin[from] * cos[to] - cos[from] * sin[to];
    if (shift[k] !== 0) {
      cosine = Math.cos(va[from] - va[to] - shift[k]);
      sine = Math.sin(va[from] - va[to] - shift[k]);
    }
    const perTap = 1 / tap[k];
    const u = vm[from] * perTap;
    const w = vm[to];
    const own = b + halfCharging[k];
    const pf = g * cosine + b * sine;
    const qf = g * sine - b * cosine;
    const pt = g * cosine - b * sine;
    const qt = g * sine + b * cosine;
    generatedP[from] += flows[4 * k] = u * (g * u - w * pf);
    generatedQ[from] += flows[4 * k + 1] = -u * (own * u + w * qf);
    generatedP[to] += flows[4 * k + 2] = w * (g * w - u * pt);
    generatedQ[to] += flows[4 * k + 3] = w * (u * qt - own * w);
    if (fromRole !== SLACK) {
      const here = diagonal[from];
      const there = offDiagonal[2 * k];
      jacobian[here] += u * w * qf;
      jacobian[here + 1] += (2 * g * u - w * pf) * perTap;
      jacobian[there] -= u * w * qf;
      jacobian[there + 1] -= u * pf;
      if (fromRole === PQ) {
        jacobian[here + 2] -= u * w * pf;
        jacobian[here + 3] -= (2 * own * u + w * qf) * perTap;
        jacobian[there + 2] += u * w * pf;
        jacobian[there + 3] -= u * qf;
      }
    }
    if (toRole !== SLACK) {
      const here = diagonal[to];
      const there = offDiagonal[2 * k + 1];
      jacobian[here] -= u * w * qt;
      jacobian[here + 1] += 2 * g * w - u * pt;
      jacobian[there] += u * w * qt;
      jacobian[there + 1] -= w * pt * perTap;
      if (toRole === PQ) {
        jacobian[here + 2] -= u * w * pt;
        jacobian[here + 3] += u * qt - 2 * own * w;
        jacobian[there + 2] += u * w * pt;
        jacobian[there + 3] += w * qt * perTap;
      }
    }
  }
}
