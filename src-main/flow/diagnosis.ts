import { busLabel, describeElement } from '../../src-shared/elements.ts';
import { isShorted } from '../../src-shared/equipment.ts';
import type { Finding, Violation } from '../../src-shared/results.ts';
import { capitalize, listed } from '../../src-shared/text.ts';
import type { FlowEquations } from './equations.ts';
import type { Grid } from './grid.ts';
import type { Islands } from './islands.ts';
import { branchRef, busRef, fault } from './limits.ts';
import type { Newton } from './newton.ts';
import { DEAD } from './point.ts';
import type { Point } from './point.ts';
import { flatStart } from './starts.ts';

const BUSES_NAMED = 3;

/** "bus 4", or "buses 4, 5 and 9". */
export function nameBuses({ network }: Grid, buses: readonly number[]): string {
  return `${buses.length === 1 ? 'bus' : 'buses'} ${listed(buses.map((i) => busLabel(network.buses[i])))}`;
}

export function busFault(
  grid: Grid,
  kind: Violation['kind'],
  message: string,
  buses: readonly number[],
): Violation {
  return fault(
    kind,
    message,
    buses.map((i) => busRef(grid, i)),
  );
}

/** One violation for each island that has load or generation and no source of voltage. */
export function unsuppliedFaults(grid: Grid, point: Point, { labels, unsupplied }: Islands): Violation[] {
  return [...Map.groupBy(unsupplied, (i) => labels[i]).values()]
    .filter((buses) => buses.some((i) => point.loadP[i] || point.loadQ[i] || point.scheduledP[i]))
    .map((buses) => {
      const loadMw = buses.reduce((total, i) => total + point.loadP[i], 0) * grid.baseMva;
      const message = `No generator that holds a voltage is connected to ${nameBuses(grid, buses)}, so ${Number(loadMw.toPrecision(5))} MW of load is not supplied.`;
      return { ...busFault(grid, 'unsupplied', message, buses), value: loadMw };
    });
}

/** The equations divide by the impedance, and those of DC by the reactance alone. */
export function zeroImpedanceFault(
  grid: Grid,
  k: number,
  { reactive }: Pick<FlowEquations, 'reactive'>,
): Violation | null {
  if (grid.x[k] !== 0 || (reactive && grid.r[k] !== 0)) return null;
  const branch = branchRef(grid, k);
  const name = capitalize(describeElement(grid.network, branch));
  const message = `${name} has zero ${reactive ? 'impedance' : 'reactance'}. Give it a reactance, or make it a bus tie.`;
  return fault('no-convergence', message, [branch]);
}

/** In per unit. Only two set-points that differ across no impedance drive this much. */
const ABSURD_FLOW = 100;

/** The generators' reactive limits are then broken too, but that does not name the cause. */
export function opposedSetPoints(grid: Grid, { flows }: Point): Finding[] {
  const findings: Finding[] = [];
  for (let k = 0; k < grid.branchCount; k++) {
    if (!(Math.abs(flows[4 * k + 1]) > ABSURD_FLOW && isShorted(grid.network.branches[k]))) continue;
    const tie = branchRef(grid, k);
    const name = capitalize(describeElement(grid.network, tie));
    const message = `${name} has no impedance and joins generators that hold different voltages. Give them one set-point.`;
    findings.push({ message, elements: [tie] });
  }
  return findings;
}

function worstBuses(point: Point, badness: (i: number) => number): number[] {
  const alive = [...point.role.keys()].filter((i) => point.role[i] !== DEAD);
  return alive.sort((a, b) => badness(b) - badness(a)).slice(0, BUSES_NAMED);
}

/** For a point that `rampLoad` has left at the last share it could solve. */
export function collapseFault(grid: Grid, point: Point, share: number): Violation {
  const weakest = worstBuses(point, (i) => -point.vm[i]);
  const message =
    `The voltage collapses: only about ${Math.floor(100 * share)}% of the load can be served. ` +
    `It is then lowest at ${nameBuses(grid, weakest)}, down to ${point.vm[weakest[0]].toFixed(2)} p.u. ` +
    'Add lines, generation or capacitors near there, or check the units of loads and impedances.';
  return { ...busFault(grid, 'no-convergence', message, weakest), value: share, limit: 1 };
}

export function mismatchFault(newton: Newton, point: Point, equations: FlowEquations): Violation {
  const { grid, mismatch } = newton;
  flatStart(point);
  newton.solve(point, equations, { tolerance: 0, maxIterations: 5, damped: true });
  const size = (i: number): number => Math.hypot(mismatch[2 * i], mismatch[2 * i + 1]) * grid.baseMva || 0;
  const worst = worstBuses(point, size);
  const message =
    `The flow has no solution even with less load. Power balances worst at ${nameBuses(grid, worst)}, ` +
    `by up to ${size(worst[0]).toFixed(1)} MVA. Check the impedances, taps, shunts and set-points there.`;
  return busFault(grid, 'no-convergence', message, worst);
}
