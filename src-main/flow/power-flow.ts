import type { Network } from '../../src-shared/network.ts';
import type { Finding, Violation } from '../../src-shared/results.ts';
import { capitalize } from '../../src-shared/text.ts';
import { reactiveLimits, sharedSlack } from './controls.ts';
import type { OuterLoop } from './controls.ts';
import {
  busFault,
  collapseFault,
  mismatchFault,
  nameBuses,
  opposedSetPoints,
  unsuppliedFaults,
  zeroImpedanceFault,
} from './diagnosis.ts';
import { acEquations } from './equations.ts';
import type { FlowEquations } from './equations.ts';
import { compileGrid } from './grid.ts';
import type { Grid } from './grid.ts';
import { energizeIslands } from './islands.ts';
import type { Islands } from './islands.ts';
import { busRef, fault } from './limits.ts';
import { Newton } from './newton.ts';
import { copyPoint, DEAD, emptyPoint, PQ, scheduledPoint, SLACK } from './point.ts';
import type { Point } from './point.ts';
import { rampLoad, solveFromAnyStart } from './starts.ts';

export interface FlowOptions {
  equations?: FlowEquations;
  qLimits?: boolean;
  shareSlack?: boolean;
}

export interface SolvedFlow {
  grid: Grid;
  newton: Newton;
  /** An island that could not be solved is dead in it. */
  point: Point;
  /** Something is energized, and every island that has a source was solved. */
  converged: boolean;
  /** Islands with no source or no solution. Limits are checked apart. */
  faults: Violation[];
  /** What the solver decided, and why. */
  notes: Finding[];
}

const MOST_OUTER_ITERATIONS = 100;

/** Solves the existing network as it is scheduled. */
export function solveNetwork(network: Network, options: FlowOptions = {}): SolvedFlow {
  const grid = compileGrid(network);
  return solvePoint(new Newton(grid), scheduledPoint(grid), options);
}

/** Solves a point in place, island by island, and explains what cannot be solved. */
export function solvePoint(newton: Newton, point: Point, options: FlowOptions = {}): SolvedFlow {
  const { grid } = newton;
  const equations = options.equations ?? acEquations;
  const islands = energizeIslands(grid, point);
  const faults = unsuppliedFaults(grid, point, islands);
  const notes: Finding[] = [];
  const note = (buses: number[], says: string): void => {
    if (buses.length)
      notes.push({
        message: `${says}: ${nameBuses(grid, buses)}.`,
        elements: buses.map((i) => busRef(grid, i)),
      });
  };
  note(islands.promoted, 'Taken as the reference, for want of one with a running generator');
  note(
    islands.unsupplied.filter((i) => !grid.network.buses[i].starPoint),
    'Not energized',
  );
  const sources = [...islands.slacks].filter((slack) => slack >= 0);
  if (!sources.length && !faults.length) {
    faults.push(fault('unsupplied', 'The network has no running generator that holds a voltage.', []));
  }

  const loops = [
    ...(options.shareSlack ? [sharedSlack(islands)] : []),
    ...(options.qLimits && equations.reactive ? [reactiveLimits(grid, islands)] : []),
  ];
  const asked = copyPoint(point, emptyPoint(grid));
  let converged = sources.length > 0;
  // Islands do not touch, so one pass solves them all. They are taken apart only to find one that fails.
  const together = converged && solveWithControls(newton, point, equations, loops, sources.length === 1);
  if (together) {
    copyPoint(asked, point);
    for (const slack of sources) {
      const alone = copyPoint(asked, emptyPoint(grid));
      const inside = (i: number): boolean => islands.labels[i] === islands.labels[slack];
      alone.role = alone.role.map((role, i) => (inside(i) ? role : DEAD));
      const failures =
        sources.length === 1 ? together : solveWithControls(newton, alone, equations, loops, true);
      faults.push(...(failures ?? []));
      converged &&= !failures;
      for (let i = 0; i < grid.busCount; i++) {
        if (!inside(i)) continue;
        for (const name of ['vm', 'va', 'scheduledP', 'scheduledQ'] as const) point[name][i] = alone[name][i];
        point.role[i] = failures ? DEAD : alone.role[i];
      }
    }
    newton.evaluate(point, equations);
  }
  if (loops.length) {
    restoreReferenceAngles(point, asked, islands);
    note(
      [...point.role.keys()].filter((i) => point.role[i] === PQ && asked.role[i] !== PQ),
      'At a reactive limit, and no longer holding the voltage',
    );
  }
  notes.push(...opposedSetPoints(grid, point));
  return { grid, newton, point, converged, faults, notes };
}

/** Returns null once solved, and otherwise the causes, which take time and are found only when asked for. */
function solveWithControls(
  newton: Newton,
  point: Point,
  equations: FlowEquations,
  loops: OuterLoop[],
  explain: boolean,
): Violation[] | null {
  const { grid } = newton;
  const shorted: Violation[] = [];
  for (let k = 0; k < grid.branchCount; k++) {
    const found =
      point.branchOn[k] && point.role[grid.from[k]] !== DEAD && zeroImpedanceFault(grid, k, equations);
    if (found) shorted.push(found);
  }
  if (shorted.length) return shorted;
  const slack = point.role.indexOf(SLACK);
  const controlFault = (message: string): Violation[] => [
    busFault(grid, 'no-convergence', `${capitalize(message)} in the island of ${nameBuses(grid, [slack])}.`, [
      slack,
    ]),
  ];
  for (let round = 0; round < MOST_OUTER_ITERATIONS; round++) {
    if (!solveFromAnyStart(newton, point, equations)) {
      if (!explain) return [];
      const share = rampLoad(newton, point, equations);
      if (share === null) return [mismatchFault(newton, point, equations)];
      if (share < 1) return [collapseFault(grid, point, share)];
    }
    let outcome: ReturnType<OuterLoop['adjust']> = 'settled';
    for (const loop of loops) if (outcome === 'settled') outcome = loop.adjust(point);
    if (outcome === 'settled') return null;
    if (outcome !== 'changed') return controlFault(outcome.failure);
  }
  return controlFault(`${loops.map((loop) => loop.name).join(' and ')} did not settle`);
}

/** A reference bus keeps its angle even after it has handed on the role of slack. */
function restoreReferenceAngles({ va }: Point, asked: Point, { labels, slacks }: Islands): void {
  const drift = Float64Array.from(slacks, (slack) => (slack < 0 ? 0 : va[slack] - asked.va[slack]));
  for (let i = 0; i < va.length; i++) va[i] -= drift[labels[i]];
}
