import { dcEquations } from '../flow/equations.ts';
import { sum } from '../solver/model.ts';
import { angleAcross, holdWhileOn, switchedFlow } from './formulation.ts';
import type { EndFlows, Formulation } from './formulation.ts';

/** δ = x·tap·P. Written for the angle, so that a very short line gives a small factor and not a huge one. */
export const dc: Formulation = {
  title: 'DC',
  equations: dcEquations,
  addBranch(model, grid, branch): EndFlows {
    const { k, name, switch: state } = branch;
    const p = state
      ? switchedFlow(model, `p_${name}`, state.on, state.capacity)
      : model.variable(`p_${name}`);
    const residual = sum([angleAcross(grid, branch), [-grid.x[k] * grid.tap[k], p]]);
    if (state) holdWhileOn(model, `angle_${name}`, residual, state.on, -state.openAngle, state.openAngle);
    else model.equal(`angle_${name}`, [residual]);
    return { pFrom: p, qFrom: sum([]), pTo: sum([[-1, p]]), qTo: sum([]) };
  },
  angleReach: (grid, k, capacity): number =>
    Math.abs(grid.x[k] * grid.tap[k]) * capacity + Math.abs(grid.shift[k]),
};
