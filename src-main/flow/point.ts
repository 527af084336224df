import { isUsable, RADIANS_PER_DEGREE } from './grid.ts';
import type { Grid } from './grid.ts';

/** What the solver holds at a bus: nothing, P and Q, P and V, or V and the angle. */
export const DEAD = 0;
export const PQ = 1;
export const PV = 2;
export const SLACK = 3;

const BUS_ARRAYS = [
  'loadP',
  'loadQ',
  'steadyP',
  'shuntG',
  'shuntB',
  'scheduledP',
  'scheduledQ',
  'pMin',
  'pMax',
  'qMin',
  'qMax',
  'vm',
  'va',
  'generatedP',
  'generatedQ',
] as const;

/**
 * One operating state of a grid, in per unit: what is asked, and after a solve, what follows.
 *
 * Generators are summed by bus. `scheduledP` and `scheduledQ` are what they are told to give, and
 * `generatedP` and `generatedQ` what the solved voltages need of them. A bus that holds its voltage
 * has the set-point in `vm`. A load that follows the voltage is given as it is at 1 p.u., and
 * `steadyP` is the part of `loadP` that does not follow it, such as a battery.
 */
export type Point = Record<(typeof BUS_ARRAYS)[number], Float64Array> & {
  role: Uint8Array;
  /** The number of running generators at each bus. */
  running: Int32Array;
  branchOn: Uint8Array;
  /** Four for each branch: P and Q into the from end, then into the to end. */
  flows: Float64Array;
};

export function emptyPoint({ busCount, branchCount }: Grid): Point {
  const arrays = Object.fromEntries(BUS_ARRAYS.map((name) => [name, new Float64Array(busCount)]));
  return {
    ...(arrays as Record<(typeof BUS_ARRAYS)[number], Float64Array>),
    role: new Uint8Array(busCount),
    running: new Int32Array(busCount),
    branchOn: new Uint8Array(branchCount),
    flows: new Float64Array(4 * branchCount),
  };
}

export function copyPoint(source: Point, target: Point): Point {
  for (const name of BUS_ARRAYS) target[name].set(source[name]);
  target.role.set(source.role);
  target.running.set(source.running);
  target.branchOn.set(source.branchOn);
  target.flows.set(source.flows);
  return target;
}

/** The existing network as its tables schedule it, by MATPOWER's rules. Islands are not yet looked at. */
export function scheduledPoint(grid: Grid): Point {
  const { network, baseMva, busIndex } = grid;
  const point = emptyPoint(grid);
  network.buses.forEach((bus, i) => {
    point.role[i] = bus.type === 'isolated' ? DEAD : PQ;
    point.loadP[i] = bus.loadMw / baseMva;
    point.loadQ[i] = bus.loadMvar / baseMva;
    point.shuntG[i] = bus.shuntMw / baseMva;
    point.shuntB[i] = bus.shuntMvar / baseMva;
    point.vm[i] = bus.vm > 0 ? bus.vm : 1;
    point.va[i] = bus.vaDeg * RADIANS_PER_DEGREE;
  });
  for (const { inService, busId, mvar } of [...network.banks, ...network.shunts])
    if (inService) point.shuntB[busIndex.get(busId)!] += mvar / baseMva;
  network.generators.forEach((unit) => {
    const i = busIndex.get(unit.busId)!;
    if (!unit.inService || point.role[i] === DEAD) return;
    point.running[i]++;
    point.scheduledP[i] += unit.pMw / baseMva;
    point.scheduledQ[i] += unit.qMvar / baseMva;
    point.pMin[i] += unit.pMinMw / baseMva;
    point.pMax[i] += unit.pMaxMw / baseMva;
    point.qMin[i] += unit.qMinMvar / baseMva;
    point.qMax[i] += unit.qMaxMvar / baseMva;
    const { type } = network.buses[i];
    if (type === 'load') return;
    point.role[i] = type === 'reference' ? SLACK : PV;
    // Where set-points at one bus differ, the last one holds.
    point.vm[i] = unit.vg;
  });
  network.branches.forEach(
    (branch, k) => (point.branchOn[k] = !branch.candidate && isUsable(grid, k) ? 1 : 0),
  );
  return point;
}

/** The active losses of all branches, in per unit. */
export function lossesOf({ flows }: Point): number {
  let losses = 0;
  for (let at = 0; at < flows.length; at += 2) losses += flows[at];
  return losses;
}

/** The apparent power at the end of a branch that carries more. */
export function apparentFlow({ flows }: Point, k: number): number {
  const at = 4 * k;
  return Math.sqrt(Math.max(flows[at] ** 2 + flows[at + 1] ** 2, flows[at + 2] ** 2 + flows[at + 3] ** 2));
}
