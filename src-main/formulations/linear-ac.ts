import { P_FROM, P_TO, Q_FROM, Q_TO, setFlow } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Term } from '../solver/model.ts';
import { angleAcross, holdWhileOn, switchedFlow } from './formulation.ts';
import type { EndFlows, Formulation } from './formulation.ts';

/**
 * Koster and Lemkens (4a) and (4b) at U₀ = 1, with ΔU = Vf/tap − Vt and δ = θf − θt − shift:
 *
 *   P = g·ΔU − b·δ      Q = −b·ΔU − g·δ
 *
 * What enters one end leaves the other, so there are no losses. The paper has no charging. Here
 * each end also injects its charging at U₀.
 */
export const linearAcEquations: FlowEquations = {
  name: 'linear-ac',
  reactive: true,
  linear: true,
  branchTerms(grid, k, { vm, va }, terms): void {
    const g = grid.g[k];
    const b = grid.b[k];
    const tap = grid.tap[k];
    const drop = vm[grid.from[k]] / tap - vm[grid.to[k]];
    const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
    const p = g * drop - b * angle;
    const q = -b * drop - g * angle;
    setFlow(terms, P_FROM, p, g / tap, -g, -b);
    setFlow(terms, Q_FROM, q - grid.halfCharging[k], -b / tap, b, -g);
    setFlow(terms, P_TO, -p, -g / tap, g, b);
    setFlow(terms, Q_TO, -q - grid.halfCharging[k], b / tap, -b, g);
  },
};

/**
 * The same equations solved for the differences: ΔU = r·P + x·Q and δ = x·P − r·Q. These are the
 * paper's (5c) and (5d), with the flows as variables in place of ΔU and δ, so that a rating bounds them.
 */
export const linearAc: Formulation = {
  title: 'linear AC',
  equations: linearAcEquations,
  addBranch(model, grid, branch): EndFlows {
    const { k, name, from, to, vmin, vmax, switch: state } = branch;
    const [r, x, tap, charging] = [grid.r[k], grid.x[k], grid.tap[k], grid.halfCharging[k]];
    const flow = (label: string): Linear =>
      state
        ? switchedFlow(model, `${label}_${name}`, state.on, state.capacity)
        : model.variable(`${label}_${name}`);
    const p = flow('p');
    const q = flow('q');
    const drop = sum([
      [1 / tap, from.vm],
      [-1, to.vm],
      [-r, p],
      [-x, q],
    ]);
    const angle = sum([angleAcross(grid, branch), [-x, p], [r, q]]);
    if (state) {
      const [near, far] = [grid.from[k], grid.to[k]];
      holdWhileOn(
        model,
        `drop_${name}`,
        drop,
        state.on,
        vmin[near] / tap - vmax[far],
        vmax[near] / tap - vmin[far],
      );
      holdWhileOn(model, `angle_${name}`, angle, state.on, -state.openAngle, state.openAngle);
    } else {
      model.equal(`drop_${name}`, [drop]);
      model.equal(`angle_${name}`, [angle]);
    }
    const injected: Term = state ? [-charging, state.on] : -charging;
    return { pFrom: p, qFrom: sum([q, injected]), pTo: sum([[-1, p]]), qTo: sum([[-1, q], injected]) };
  },
  // The series flow is the mean of the two ends', so it is within the capacity too.
  angleReach: (grid, k, capacity): number =>
    Math.hypot(grid.r[k], grid.x[k]) * capacity + Math.abs(grid.shift[k]),
};
