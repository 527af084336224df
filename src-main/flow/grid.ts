import { asSolved, conducts } from '../../src-shared/equipment.ts';
import type { Branch, Network } from '../../src-shared/network.ts';
import { Graph } from '../numerics/graph.ts';

export const RADIANS_PER_DEGREE = Math.PI / 180;

/**
 * What does not change between solves of a network, in per unit and radians. Buses and branches
 * are indexed as in the network's tables, whether they are in service or not.
 */
export interface Grid {
  network: Network;
  baseMva: number;
  busCount: number;
  branchCount: number;
  /** From a bus's id to its index. */
  busIndex: Map<number, number>;
  graph: Graph;
  vmin: Float64Array;
  vmax: Float64Array;
  from: Int32Array;
  to: Int32Array;
  r: Float64Array;
  x: Float64Array;
  /** The series admittance is g + jb. */
  g: Float64Array;
  b: Float64Array;
  /** The charging at each end. */
  halfCharging: Float64Array;
  tap: Float64Array;
  shift: Float64Array;
  /** Limits are infinite where there are none. */
  rating: Float64Array;
  emergencyRating: Float64Array;
  angleMin: Float64Array;
  angleMax: Float64Array;
  /** The buses whose load follows the voltage. */
  responsive: number[];
}

export function compileGrid(network: Network): Grid {
  const { buses, branches } = network;
  const busIndex = new Map<number, number>();
  const vmin = new Float64Array(buses.length);
  const vmax = new Float64Array(buses.length);
  const responsive: number[] = [];
  buses.forEach((bus, i) => {
    busIndex.set(bus.id, i);
    vmin[i] = bus.vmin;
    vmax[i] = bus.vmax;
    if (bus.activeResponse ?? bus.reactiveResponse) responsive.push(i);
  });
  const from = new Int32Array(branches.length);
  const to = new Int32Array(branches.length);
  branches.forEach((branch, k) => {
    from[k] = busIndex.get(branch.fromBusId)!;
    to[k] = busIndex.get(branch.toBusId)!;
  });
  const perBranch = (): Float64Array => new Float64Array(branches.length);
  const grid: Grid = {
    network,
    baseMva: network.properties.baseMva,
    busCount: buses.length,
    branchCount: branches.length,
    busIndex,
    graph: new Graph(buses.length, from, to),
    vmin,
    vmax,
    from,
    to,
    r: perBranch(),
    x: perBranch(),
    g: perBranch(),
    b: perBranch(),
    halfCharging: perBranch(),
    tap: perBranch(),
    shift: perBranch(),
    rating: perBranch(),
    emergencyRating: perBranch(),
    angleMin: perBranch(),
    angleMax: perBranch(),
    responsive,
  };
  branches.forEach((branch, k) => compileBranch(grid, asSolved(branch), k));
  return grid;
}

function compileBranch(grid: Grid, branch: Branch, k: number): void {
  const { rPu, xPu, angleMinDeg, angleMaxDeg } = branch;
  grid.r[k] = rPu;
  grid.x[k] = xPu;
  grid.g[k] = rPu / (rPu * rPu + xPu * xPu);
  grid.b[k] = -xPu / (rPu * rPu + xPu * xPu);
  grid.halfCharging[k] = branch.bPu / 2;
  grid.tap[k] = branch.tap || 1;
  grid.shift[k] = branch.shiftDeg * RADIANS_PER_DEGREE;
  grid.rating[k] = (branch.ratingMva || Infinity) / grid.baseMva;
  grid.emergencyRating[k] = (branch.emergencyRatingMva || branch.ratingMva || Infinity) / grid.baseMva;
  const unlimited = angleMinDeg === 0 && angleMaxDeg === 0;
  grid.angleMin[k] = unlimited || angleMinDeg <= -360 ? -Infinity : angleMinDeg * RADIANS_PER_DEGREE;
  grid.angleMax[k] = unlimited || angleMaxDeg >= 360 ? Infinity : angleMaxDeg * RADIANS_PER_DEGREE;
}

export function isSeriesCompensator({ network }: Grid, k: number): boolean {
  return network.branches[k].kind === 'series';
}

/** Switches a series compensator in the grid itself. Its branch stays on either way. */
export function setBypassed(grid: Grid, k: number, bypassed: boolean): void {
  compileBranch(grid, asSolved({ ...grid.network.branches[k], inService: !bypassed }), k);
}

/** A branch at an isolated bus is out of service, whatever its own status says. */
export function isUsable({ network, from, to }: Grid, k: number): boolean {
  const { buses, branches } = network;
  return conducts(branches[k]) && buses[from[k]].type !== 'isolated' && buses[to[k]].type !== 'isolated';
}
