import type { Grid } from '../flow/grid.ts';
import type { Point } from '../flow/point.ts';
import { distancesFrom, longestForest } from '../numerics/paths.ts';
import type { Linear } from '../solver/model.ts';
import type { BranchSwitch, Formulation } from './formulation.ts';

/** Reactive power and series capacitors can send flow round a loop, so the demand alone is not a bound. */
const LOOP_FLOW_ALLOWANCE = 4;

/** What an unrated branch is taken to carry at most: several times all that the network draws or shifts. */
function unratedCapacity(grid: Grid, point: Point, mayRun: (k: number) => boolean): number {
  let demand = 0;
  for (let i = 0; i < grid.busCount; i++) {
    demand += Math.hypot(point.loadP[i], point.loadQ[i]) + Math.hypot(point.shuntG[i], point.shuntB[i]);
    if (Number.isFinite(point.pMin[i])) demand += Math.max(0, -point.pMin[i]);
  }
  for (let k = 0; k < grid.branchCount; k++) {
    if (!mayRun(k)) continue;
    const pushed = Math.hypot(grid.shift[k], grid.tap[k] - 1) * Math.hypot(grid.g[k], grid.b[k]);
    demand += 2 * Math.abs(grid.halfCharging[k]) + pushed;
  }
  return LOOP_FLOW_ALLOWANCE * Math.max(demand, 0.01);
}

/**
 * The big-M values of each switchable branch, from the network itself.
 *
 * The angle across an open branch is the sum of the angles along any closed path between its buses.
 * Where branches that are always on make such a path, the shortest one bounds it. Otherwise the
 * plan decides the path, and only the longest that any plan could make is valid.
 */
export function switchBounds(
  grid: Grid,
  formulation: Formulation,
  point: Point,
  ratings: Float64Array,
  switches: Map<number, Linear>,
): Map<number, BranchSwitch> {
  if (!switches.size) return new Map();
  const mayRun = (k: number): boolean => point.branchOn[k] === 1 || switches.has(k);
  const unrated = unratedCapacity(grid, point, mayRun);
  const capacityOf = (k: number): number => (ratings[k] < Infinity ? ratings[k] : unrated);
  const reaches = ratings.map((_, k) => {
    const limit = Math.max(Math.abs(grid.angleMin[k]), Math.abs(grid.angleMax[k]));
    return mayRun(k) ? Math.min(limit, formulation.angleReach(grid, k, capacityOf(k))) : Infinity;
  });
  const longest = longestForest(grid.graph, reaches);
  const alwaysOn = reaches.map((reach, k) => (switches.has(k) ? Infinity : reach));
  const bounds = new Map<number, BranchSwitch>();
  for (const [bus, members] of Map.groupBy(switches, ([k]) => grid.from[k])) {
    const distances = distancesFrom(grid.graph, alwaysOn, bus);
    for (const [k, on] of members)
      bounds.set(k, { on, capacity: capacityOf(k), openAngle: Math.min(longest, distances[grid.to[k]]) });
  }
  return bounds;
}
