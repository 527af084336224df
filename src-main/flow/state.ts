import type { Generator } from '../../src-shared/network.ts';
import type { BranchState, BusState, FlowState, GeneratorState } from '../../src-shared/results.ts';
import type { FlowEquations } from './equations.ts';
import { RADIANS_PER_DEGREE } from './grid.ts';
import type { Grid } from './grid.ts';
import { wrapAngle } from './limits.ts';
import { apparentFlow, DEAD, lossesOf, PQ } from './point.ts';
import type { Point } from './point.ts';

/** A solved point in engineers' units. After an outage, loadings are of the emergency ratings. */
export function flowState(
  grid: Grid,
  point: Point,
  equations: FlowEquations,
  afterOutage = false,
): FlowState {
  const { network, baseMva } = grid;
  const { role, flows } = point;
  const buses: BusState[] = [];
  network.buses.forEach(({ id }, i) => {
    if (role[i] === DEAD) return;
    const angle = equations.linear ? point.va[i] : wrapAngle(point.va[i]);
    buses.push({ id, vm: equations.reactive ? point.vm[i] : 1, vaDeg: angle / RADIANS_PER_DEGREE });
  });
  const ratings = afterOutage ? grid.emergencyRating : grid.rating;
  const branches: BranchState[] = [];
  network.branches.forEach(({ id }, k) => {
    if (!point.branchOn[k] || role[grid.from[k]] === DEAD) return;
    branches.push({
      id,
      pFromMw: flows[4 * k] * baseMva,
      qFromMvar: flows[4 * k + 1] * baseMva,
      pToMw: flows[4 * k + 2] * baseMva,
      qToMvar: flows[4 * k + 3] * baseMva,
      loading: ratings[k] < Infinity ? apparentFlow(point, k) / ratings[k] : null,
    });
  });
  const generators = generatorStates(grid, point, equations);
  return { model: equations.name, lossesMw: lossesOf(point) * baseMva, buses, branches, generators };
}

function generatorStates(grid: Grid, point: Point, { reactive }: FlowEquations): GeneratorState[] {
  const running = grid.network.generators.filter((unit) => unit.inService);
  const states: GeneratorState[] = [];
  for (const [i, units] of Map.groupBy(running, (unit) => grid.busIndex.get(unit.busId)!)) {
    if (point.role[i] === DEAD) continue;
    const totalMvar = point.generatedQ[i] * grid.baseMva;
    const keepsSchedule = point.role[i] === PQ && Math.abs(totalMvar - sum(units, 'qMvar')) < 1e-4;
    const mvar = keepsSchedule ? units.map((unit) => unit.qMvar) : shareReactive(units, totalMvar);
    const mw = shareActive(units, point.generatedP[i] * grid.baseMva);
    units.forEach(({ id }, at) => states.push({ id, pMw: mw[at], qMvar: reactive ? mvar[at] : 0 }));
  }
  return states.sort((a, b) => a.id - b.id);
}

function sum(units: Generator[], field: 'pMw' | 'qMvar'): number {
  return units.reduce((total, unit) => total + unit[field], 0);
}

/** The first unit takes up the difference from the schedule, as in MATPOWER, but others help once it is at a limit. */
function shareActive(units: Generator[], totalMw: number): number[] {
  let left = totalMw - sum(units, 'pMw');
  const shares = units.map(({ pMw, pMinMw, pMaxMw }) => {
    const taken = Math.max(Math.min(pMinMw - pMw, 0), Math.min(left, Math.max(pMaxMw - pMw, 0)));
    left -= taken;
    return pMw + taken;
  });
  shares[0] += left;
  return shares;
}

/** Each unit stands at the same share of its range. A large finite range stands in for an infinite one. */
function shareReactive(units: Generator[], totalMvar: number): number[] {
  if (units.length === 1) return [totalMvar];
  const size = (limit: number): number => (Number.isFinite(limit) ? Math.abs(limit) : 0);
  const large = units.reduce(
    (total, unit) => total + size(unit.qMinMvar) + size(unit.qMaxMvar),
    Math.abs(totalMvar),
  );
  const lows = units.map((unit) => Math.max(unit.qMinMvar, -large));
  const ranges = units.map((unit, at) => Math.min(unit.qMaxMvar, large) - lows[at]);
  const range = ranges.reduce((a, b) => a + b);
  const above = totalMvar - lows.reduce((a, b) => a + b);
  return lows.map((low, at) => low + above * (range > 0 ? ranges[at] / range : 1 / units.length));
}
