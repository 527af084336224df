import { TIE_REACTANCE_PU } from '../../src-shared/equipment.ts';
import type { Grid } from '../flow/grid.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';
import { angleAcross, holdWhileOn, switchedFlow, voltageWhileOn } from './formulation.ts';
import type { BranchInModel, EndFlows, Formulation } from './formulation.ts';

/** Losses across less than this are under the power tolerance, and its admittance would spoil a program's scaling. */
const SHORT_PU = 10 * TIE_REACTANCE_PU;

export function isTie({ r, x }: Grid, k: number): boolean {
  return Math.abs(r[k]) + Math.abs(x[k]) < SHORT_PU;
}

/**
 * A branch of next to no impedance, in any formulation. Its flows are variables and it has no losses, so its
 * impedance enters as a small factor, never as a huge one: V·ΔU = r·P + x·Q and V²·δ = x·P − r·Q.
 */
export function addTie(
  model: Model,
  grid: Grid,
  { equations: { reactive }, shuntVoltages }: Formulation,
  branch: BranchInModel,
  [r, x] = [grid.r[branch.k], grid.x[branch.k]],
): EndFlows {
  const { k, name, from, to, vmin, vmax, switch: state } = branch;
  const [near, far, tap] = [grid.from[k], grid.to[k], grid.tap[k]];
  const around = shuntVoltages?.[far] ?? 1;
  const flow = (label: string): Linear =>
    state
      ? switchedFlow(model, `${label}_${name}`, state.on, state.capacity)
      : model.variable(`${label}_${name}`);
  const hold = (label: string, residual: Linear, low: number, high: number): void => {
    if (state) holdWhileOn(model, `${label}_${name}`, residual, state.on, low, high);
    else model.equal(`${label}_${name}`, [residual]);
  };
  const [p, q] = [flow('p'), reactive ? flow('q') : sum([])];
  const turn = sum([angleAcross(grid, branch), [-x / around ** 2, p], [r / around ** 2, q]]);
  hold('angle', turn, -(state?.openAngle ?? 0), state?.openAngle ?? 0);
  if (reactive) {
    const drop = sum([[1 / tap, from.vm], [-1, to.vm], [-r / around, p], [-x / around, q]]); // prettier-ignore
    hold('drop', drop, vmin[near] / tap - vmax[far], vmax[near] / tap - vmin[far]);
  }
  const charging = reactive ? grid.halfCharging[k] : 0;
  const injected = charging
    ? sum([
        [-2 * charging * around, voltageWhileOn(model, grid, branch, 'to')],
        [charging * around ** 2, state?.on ?? sum([1])],
      ])
    : 0;
  return { pFrom: p, qFrom: sum([q, injected]), pTo: sum([[-1, p]]), qTo: sum([[-1, q], injected]) };
}

/** Aravena's (9) to (12): while a series compensator is off, a tie beside it carries the flow. */
export function withBypass(
  model: Model,
  grid: Grid,
  formulation: Formulation,
  branch: BranchInModel,
  inserted: EndFlows,
): EndFlows {
  const state = { ...branch.switch!, on: sum([1, [-1, branch.switch!.on]]) };
  const bypass = { ...branch, name: `bypass_${branch.name}`, switch: state };
  const around = addTie(model, grid, formulation, bypass, [0, TIE_REACTANCE_PU]);
  const both = (end: Exclude<keyof EndFlows, 'envelope'>): Linear => sum([inserted[end], around[end]]);
  return { ...inserted, pFrom: both('pFrom'), qFrom: both('qFrom'), pTo: both('pTo'), qTo: both('qTo') };
}
