import type { Grid } from './grid.ts';
import { PQ, SLACK } from './point.ts';
import type { Point } from './point.ts';

/** In per unit. Real flows leave next to no voltage across an impedance this small. */
const SHORT = 1e-4;

/**
 * Starts the buses that ties join at one voltage: that of the bus among them which holds most.
 * From voltages that differ, as after a compensator is bypassed, Newton's first step is wild and may
 * end at a solution that no network would run at. Returns whether there are any ties.
 */
export function levelTies(grid: Grid, { role, branchOn, vm, va }: Point): boolean {
  const { r, x, tap, shift } = grid;
  const ties = branchOn.map((on, k) =>
    Math.hypot(r[k], x[k]) <= SHORT && tap[k] === 1 && shift[k] === 0 ? on : 0,
  );
  if (!ties.includes(1)) return false;
  const groups = new Int32Array(grid.busCount);
  const leaders = new Int32Array(grid.graph.components(ties, groups)).fill(-1);
  groups.forEach((group, i) => {
    if (leaders[group] < 0 || role[i] > role[leaders[group]]) leaders[group] = i;
  });
  groups.forEach((group, i) => {
    if (role[i] !== SLACK) va[i] = va[leaders[group]];
    if (role[i] === PQ) vm[i] = vm[leaders[group]];
  });
  return true;
}
