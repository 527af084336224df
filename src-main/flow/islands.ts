import type { Grid } from './grid.ts';
import { DEAD, PV, SLACK } from './point.ts';
import type { Point } from './point.ts';

export interface Islands {
  /** The island of each bus. */
  labels: Int32Array;
  /** The first slack bus of each island, or -1 where it has no source. */
  slacks: Int32Array;
  /** Buses that became the slack because their island had none. */
  promoted: number[];
  /** Buses that are in service and have no source. */
  unsupplied: number[];
}

/** Gives each island a slack, as MATPOWER does for one: its first bus that holds a voltage. Those with none go dead. */
export function energizeIslands(grid: Grid, { role, branchOn }: Point): Islands {
  const labels = new Int32Array(grid.busCount);
  const slacks = new Int32Array(grid.graph.components(branchOn, labels)).fill(-1);
  const promoted: number[] = [];
  const unsupplied: number[] = [];
  for (let i = grid.busCount - 1; i >= 0; i--) if (role[i] === SLACK) slacks[labels[i]] = i;
  for (let i = 0; i < grid.busCount; i++) {
    if (role[i] !== PV || slacks[labels[i]] >= 0) continue;
    role[i] = SLACK;
    slacks[labels[i]] = i;
    promoted.push(i);
  }
  for (let i = 0; i < grid.busCount; i++) {
    if (role[i] === DEAD || slacks[labels[i]] >= 0) continue;
    role[i] = DEAD;
    unsupplied.push(i);
  }
  return { labels, slacks, promoted, unsupplied };
}
