import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';

export interface BusVoltage {
  vm: Linear;
  va: Linear;
}

/** The power that enters a branch at each end. */
export interface EndFlows {
  pFrom: Linear;
  qFrom: Linear;
  pTo: Linear;
  qTo: Linear;
  /** Present where a curve is bounded by tangents from one side only. */
  envelope?: Envelope;
}

/** Tangents under a branch's losses. A solver may rise above them, and so invent losses, where that pays. */
export interface Envelope {
  /** About the branch's apparent losses. A small cost on it keeps it on the tangents. */
  losses: Linear;
  /** Adds the tangent at a solution that lies under the curve by more than `tolerance`. Says whether it did. */
  tighten(values: Float64Array, tolerance: number): boolean;
}

/** What a formulation needs to let a branch be switched off. */
export interface BranchSwitch {
  /** 1 where the branch is in service. */
  on: Linear;
  /** The most that the angle between its buses can be while it is off. */
  openAngle: number;
  /** The most power that it can carry: its rating, or where it has none, a bound that cuts off no plan. */
  capacity: number;
}

export interface BranchInModel {
  /** The branch's index in the grid. */
  k: number;
  /** For naming rows and columns. */
  name: string;
  from: BusVoltage;
  to: BusVoltage;
  /** The voltage limits in force, by bus index. */
  vmin: Float64Array;
  vmax: Float64Array;
  /** The size of flow up to which a curve should be followed closely. It is no limit. */
  expectedFlow: number;
  /** Null for a branch that is always in service. */
  switch: BranchSwitch | null;
}

/** A set of flow equations in the form that a MILP can use. */
export interface Formulation {
  /** As it stands in a sentence: "the linear AC model". */
  title: string;
  /** The same physics for Newton's method, to solve a network that is already decided. */
  equations: FlowEquations;
  /** By bus, the voltage about which a shunt's V² is expanded, where that is not 1. */
  shuntVoltages?: Float64Array;
  /** Adds the branch's equations. A branch that is off must carry nothing and leave its buses free. */
  addBranch(model: Model, grid: Grid, branch: BranchInModel): EndFlows;
  /** The most that the angle across branch k can be while it carries no more than `capacity`. */
  angleReach(grid: Grid, k: number, capacity: number): number;
}

/** A flow that is at most `capacity` in size, and nothing while its branch is off. */
export function switchedFlow(model: Model, name: string, on: Linear, capacity: number): Linear {
  const flow = model.variable(name, -capacity, capacity);
  model.within(`${name}_open`, flow, sum([[capacity, on]]));
  return flow;
}

/** Asks that `residual` is 0 while the branch is on, and within `low` and `high` while it is off. */
export function holdWhileOn(
  model: Model,
  name: string,
  residual: Linear,
  on: Linear,
  low: number,
  high: number,
): void {
  model.atMost(`${name}_up`, [residual, [high, on]], high);
  model.atLeast(`${name}_down`, [residual, [low, on]], low);
}

/** θf − θt − shift. A branch that is off leaves its shift out. */
export function angleAcross(grid: Grid, { k, from, to, switch: state }: BranchInModel): Linear {
  return sum([from.va, [-1, to.va], state ? [-grid.shift[k], state.on] : -grid.shift[k]]);
}

/** A branch's end voltage while it is on, and 0 while it is off. */
export function voltageWhileOn(model: Model, grid: Grid, branch: BranchInModel, end: 'from' | 'to'): Linear {
  const { k, name, vmin, vmax, switch: state } = branch;
  if (!state) return branch[end].vm;
  const [low, high] = [vmin[grid[end][k]], vmax[grid[end][k]]];
  const seen = model.variable(`vm_${end}_${name}`, 0, high);
  model.atMost(`vm_${end}_${name}_open_up`, [seen, [-high, state.on]]);
  model.atLeast(`vm_${end}_${name}_open_down`, [seen, [-low, state.on]]);
  holdWhileOn(model, `vm_${end}_${name}`, sum([branch[end].vm, [-1, seen]]), state.on, low, high);
  return seen;
}
