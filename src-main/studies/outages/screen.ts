import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import { acEquations } from '../../flow/equations.ts';
import { isSeriesCompensator, setBypassed } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { branchRef, busRef, INTACT, severityOf, visitBreaches } from '../../flow/limits.ts';
import type { Breach, LimitKind, LimitRules } from '../../flow/limits.ts';
import { DAMPED, PLAIN } from '../../flow/newton.ts';
import { copyPoint, DEAD, emptyPoint } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import type { SolvedFlow } from '../../flow/power-flow.ts';
import { lowestVoltage, solveFromAnyStart, SUSPECT_VOLTAGE } from '../../flow/starts.ts';

export interface Outage {
  branch: number;
  converged: boolean;
  /** The buses on the smaller side, where the outage splits the network. */
  cutOff: number[];
  lostLoadMw: number;
  breachCount: number;
  /** Of those, how many are new or worse than with everything in service. */
  worsened: number;
  /** The sum of what the outage adds to each breach's severity. */
  severity: number;
  /** The few that the outage makes worse by most. */
  breaches: Breach[];
}

/** A large grid can have hundreds of breaches before any outage, and each outage would repeat them. */
const BREACHES_KEPT = 20;
/** Less added severity than this is the same breach, barely moved. */
const NOTICEABLE = 0.005;
const AFTER_OUTAGE: LimitRules = { ...INTACT, afterOutage: true };

/** The branches that go with branch k: itself, or all the windings of its three-winding transformer. */
export function lostWith({ network, graph, to }: Grid, k: number): number[] {
  if (!network.buses[to[k]].starPoint) return [k];
  return [...graph.edges.subarray(graph.start[to[k]], graph.start[to[k] + 1])].sort((a, b) => a - b);
}

export function lostRef(grid: Grid, k: number): ElementRef {
  return grid.network.buses[grid.to[k]].starPoint ? busRef(grid, grid.to[k]) : branchRef(grid, k);
}

/** Solves outages one at a time, each from the intact solution and with the same symbolic factors. */
export class OutageScreen {
  readonly intact: SolvedFlow;
  /** The energized branches, with one winding for each three-winding transformer. */
  readonly branches: number[];
  private readonly point: Point;
  private readonly isBridge: Uint8Array;
  /** Lower in a grid that stands at a suspect voltage with nothing out. */
  private readonly suspectVoltage: number;
  private readonly standing: Record<LimitKind, Float64Array>;

  constructor(network: Network) {
    const { grid, point } = (this.intact = solveNetwork(network));
    const runs = (k: number): boolean =>
      point.branchOn[k] === 1 && network.branches[k].inService && point.role[grid.from[k]] !== DEAD;
    this.branches = [...point.branchOn.keys()].filter((k) => lostWith(grid, k).find(runs) === k);
    this.point = emptyPoint(grid);
    this.suspectVoltage = Math.min(SUSPECT_VOLTAGE, 0.9 * lowestVoltage(point));
    const bridges = new Int32Array(grid.branchCount);
    this.isBridge = new Uint8Array(grid.branchCount);
    for (const k of bridges.subarray(0, grid.graph.bridges(point.branchOn, bridges))) this.isBridge[k] = 1;
    const none = (): Float64Array => new Float64Array(Math.max(grid.busCount, grid.branchCount));
    this.standing = {
      voltage: none(),
      rating: none(),
      angle: none(),
      'active-power': none(),
      'reactive-power': none(),
    };
    visitBreaches(grid, point, AFTER_OUTAGE, (kind, index, value, limit) => {
      this.standing[kind][index] = severityOf({ kind, index, value, limit });
    });
  }

  solve(branch: number): Outage {
    const { grid } = this.intact;
    const point = copyPoint(this.intact.point, this.point);
    const bypassed = isSeriesCompensator(grid, branch);
    const opened = bypassed ? [] : lostWith(grid, branch).filter((k) => point.branchOn[k]);
    for (const k of opened) point.branchOn[k] = 0;
    if (bypassed) setBypassed(grid, branch, true);
    const maySplit = opened.length > 1 || (!bypassed && this.isBridge[branch]);
    const split = maySplit ? separate(grid, point, opened) : { cutOff: [], lostLoadMw: 0 };
    const converged = this.solveFromIntact(point);
    const found: { breach: Breach; added: number; worse: boolean }[] = [];
    if (converged) {
      visitBreaches(grid, point, AFTER_OUTAGE, (kind, index, value, limit) => {
        const breach = { kind, index, value, limit };
        const before = this.standing[kind][index];
        const added = Math.max(0, severityOf(breach) - before);
        found.push({ breach, added, worse: !before || added > NOTICEABLE });
      });
    }
    if (bypassed) setBypassed(grid, branch, false);
    found.sort((a, b) => Number(b.worse) - Number(a.worse) || b.added - a.added);
    const worse = found.filter((each) => each.worse);
    return {
      branch,
      converged,
      ...split,
      breachCount: found.length,
      worsened: worse.length,
      severity: worse.reduce((total, each) => total + each.added, 0),
      breaches: found.slice(0, BREACHES_KEPT).map((each) => each.breach),
    };
  }

  /** Where the warm start fails, or ends at a suspect voltage, it tries the DC and flat starts too. */
  private solveFromIntact(point: Point): boolean {
    const { newton, point: intact } = this.intact;
    for (const options of [PLAIN, DAMPED]) {
      if (newton.solve(point, acEquations, options) && lowestVoltage(point) > this.suspectVoltage)
        return true;
      point.vm.set(intact.vm);
      point.va.set(intact.va);
    }
    return solveFromAnyStart(newton, point, acEquations) !== null;
  }
}

function separate(grid: Grid, point: Point, opened: number[]): Pick<Outage, 'cutOff' | 'lostLoadMw'> {
  const { labels, unsupplied: dead } = energizeIslands(grid, point);
  const isBus = (i: number): boolean => !grid.network.buses[i].starPoint;
  const unsupplied = dead.filter(isBus);
  const ends = opened.flatMap((k) => [grid.from[k], grid.to[k]]).filter(isBus);
  const touched = [...new Set(ends.map((i) => labels[i]))];
  const sides = touched.map((): number[] => []);
  for (let i = 0; i < labels.length; i++)
    if (touched.includes(labels[i])) sides[touched.indexOf(labels[i])].push(i);
  const [, ...smaller] = sides.sort((a, b) => b.length - a.length);
  return {
    cutOff: unsupplied.length ? unsupplied : smaller.flat(),
    lostLoadMw: unsupplied.reduce((total, i) => total + Math.max(0, point.loadP[i]), 0) * grid.baseMva,
  };
}

/** Threads share one counter of the next outage, so that none waits while another has work. */
export function solveShare(
  screen: OutageScreen,
  next: Int32Array,
  keepGoing: (taken: number) => boolean,
): Outage[] {
  const outages: Outage[] = [];
  while (keepGoing(Atomics.load(next, 0))) {
    const at = Atomics.add(next, 0, 1);
    if (at >= screen.branches.length) break;
    outages.push(screen.solve(screen.branches[at]));
  }
  return outages;
}
