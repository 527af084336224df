import { acEquations, BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM, Q_TO } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import type { Point } from '../flow/point.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';
import { angleAcross, holdWhileOn, voltageWhileOn } from './formulation.ts';
import type { BranchInModel, EndFlows, Formulation } from './formulation.ts';

const FLOWS = [P_FROM, Q_FROM, P_TO, Q_TO];

/** θf − θt − shift while the branch is on, and 0 while it is off. */
function angleWhileOn(model: Model, grid: Grid, branch: BranchInModel, reach: number): Linear {
  const { name, switch: state } = branch;
  if (!state) return angleAcross(grid, branch);
  const angle = model.variable(`turn_${name}`);
  model.within(`turn_${name}_open`, angle, sum([[reach, state.on]]));
  const residual = sum([angleAcross(grid, branch), [-1, angle]]);
  holdWhileOn(model, `angle_${name}`, residual, state.on, -state.openAngle, state.openAngle);
  return angle;
}

/**
 * The first-order expansion of the AC equations at a point's voltages, which it copies. It is exact
 * there and good nearby. Its losses are linear, so an optimizer needs a limit on its step.
 */
export function tangent(point: Pick<Point, 'vm' | 'va'>): Formulation {
  const [vm, va] = [point.vm.slice(), point.va.slice()];
  const around = { vm, va, cos: va.map(Math.cos), sin: va.map(Math.sin) };
  const angleReach = (grid: Grid, k: number, capacity: number): number =>
    (Math.hypot(grid.r[k], grid.x[k]) * capacity * grid.tap[k]) / (vm[grid.from[k]] * vm[grid.to[k]]) +
    Math.abs(grid.shift[k]);
  return {
    title: 'linearized AC',
    shuntVoltages: vm,
    angleReach,
    equations: {
      name: 'tangent',
      reactive: true,
      linear: false,
      branchTerms(grid, k, now, terms): void {
        const [from, to] = [grid.from[k], grid.to[k]];
        acEquations.branchTerms(grid, k, around, terms);
        for (const at of FLOWS) {
          terms[at] +=
            terms[at + BY_FROM] * (now.vm[from] - vm[from]) +
            terms[at + BY_TO] * (now.vm[to] - vm[to]) +
            terms[at + BY_ANGLE] * (now.va[from] - now.va[to] - va[from] + va[to]);
        }
      },
    },
    addBranch(model, grid, branch): EndFlows {
      const { k, switch: state } = branch;
      const [from, to] = [grid.from[k], grid.to[k]];
      const terms = new Float64Array(16);
      acEquations.branchTerms(grid, k, around, terms);
      const change = (now: Linear, before: number): Linear =>
        sum([now, state ? [-before, state.on] : -before]);
      const near = change(voltageWhileOn(model, grid, branch, 'from'), vm[from]);
      const far = change(voltageWhileOn(model, grid, branch, 'to'), vm[to]);
      const reach = state ? angleReach(grid, k, state.capacity) : Infinity;
      const angle = change(angleWhileOn(model, grid, branch, reach), va[from] - va[to] - grid.shift[k]);
      const [pFrom, qFrom, pTo, qTo] = FLOWS.map((at) =>
        sum([
          state ? [terms[at], state.on] : terms[at],
          [terms[at + BY_FROM], near],
          [terms[at + BY_TO], far],
          [terms[at + BY_ANGLE], angle],
        ]),
      );
      return { pFrom, qFrom, pTo, qTo };
    },
  };
}
