import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { Newton } from '../../flow/newton.ts';
import { apparentFlow, DEAD, scheduledPoint } from '../../flow/point.ts';
import { linearAcEquations } from '../linear-ac.ts';
import type { BranchData, Range } from './domain.ts';

/** Limits beyond these stand for none. */
const VOLTAGES: Range = [0.8, 1.2];
/** A fit's losses are the mean over its domain, which is about what two thirds of its capacity cause. */
const HEADROOM = 1.5;
/** Of the mean flow, for a branch that happens to carry nothing. */
const LEAST_SHARE = 0.1;
/** A rating above this many times all that the network draws, such as 9,900 MVA in a small case, stands for none. */
const MOST_RATING = 2;

/**
 * The flow that each branch is fitted up to: its rating, or without one, somewhat more than it carries in
 * linear AC. A branch that does not run yet is taken to carry as much as the busiest beside it.
 */
function capacities(grid: Grid): Float64Array {
  const { from, to, rating, graph } = grid;
  const point = scheduledPoint(grid);
  const loads = point.loadP.map((load, i) => Math.hypot(load, point.loadQ[i]));
  const demand = loads.reduce((a, b) => a + b, 0);
  const isRated = (k: number): boolean => rating[k] < (demand ? MOST_RATING * demand : Infinity);
  if (rating.every((_, k) => isRated(k))) return rating;
  energizeIslands(grid, point);
  const solved = new Newton(grid).solve(point, linearAcEquations);
  const runs = (k: number): boolean => solved && point.branchOn[k] === 1 && point.role[from[k]] !== DEAD;
  const flows = rating.map((_, k) => (runs(k) ? apparentFlow(point, k) : 0));
  const least = (LEAST_SHARE * flows.reduce((a, b) => a + b, 0)) / flows.length;
  const busiestAt = (i: number): number =>
    graph.edges.subarray(graph.start[i], graph.start[i + 1]).reduce((most, k) => Math.max(most, flows[k]), 0);
  // With nothing to go by: the mean, in ratio, of one bus's load and of all of it.
  const guess = demand / Math.sqrt(grid.busCount) || 1;
  return flows.map((flow, k) => {
    if (isRated(k)) return rating[k];
    const expected = runs(k) ? flow : Math.max(busiestAt(from[k]), busiestAt(to[k])) || guess;
    return Math.min(rating[k], HEADROOM * (Math.max(expected, least) || guess));
  });
}

/** What each branch's fit is made from, by its index. */
export function branchData(grid: Grid): (k: number) => BranchData {
  const capacity = capacities(grid);
  const band = (i: number, tap: number): Range => {
    const [low, high] = [grid.vmin[i], grid.vmax[i]].map(
      (limit) => Math.max(VOLTAGES[0], Math.min(VOLTAGES[1], limit)) / tap,
    );
    return [low, high];
  };
  return (k) => ({
    g: grid.g[k],
    b: grid.b[k],
    halfCharging: grid.halfCharging[k],
    capacity: capacity[k],
    near: band(grid.from[k], grid.tap[k]),
    far: band(grid.to[k], 1),
  });
}
