import type { Network } from '../../../src-shared/network.ts';
import { acEquations } from '../../flow/equations.ts';
import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { INTACT, severityOf, visitBreaches } from '../../flow/limits.ts';
import type { Breach, LimitKind, LimitRules } from '../../flow/limits.ts';
import { DAMPED } from '../../flow/newton.ts';
import { copyPoint, DEAD, emptyPoint } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import type { SolvedFlow } from '../../flow/power-flow.ts';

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
export const BREACHES_KEPT = 20;
/** Less added severity than this is the same breach, barely moved. */
const NOTICEABLE = 0.005;
const AFTER_OUTAGE: LimitRules = { ...INTACT, afterOutage: true };

/** Solves outages one at a time, each from the intact solution and with the same symbolic factors. */
export class OutageScreen {
  readonly intact: SolvedFlow;
  /** The energized branches. */
  readonly branches: number[];
  private readonly point: Point;
  private readonly isBridge: Uint8Array;
  private readonly standing: Record<LimitKind, Float64Array>;

  constructor(network: Network) {
    const { grid, point } = (this.intact = solveNetwork(network));
    this.branches = [...point.branchOn.keys()].filter(
      (k) => point.branchOn[k] && point.role[grid.from[k]] !== DEAD,
    );
    this.point = emptyPoint(grid);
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
    const { grid, newton } = this.intact;
    const point = copyPoint(this.intact.point, this.point);
    point.branchOn[branch] = 0;
    const split = this.isBridge[branch] ? separate(grid, point, branch) : { cutOff: [], lostLoadMw: 0 };
    let converged = newton.solve(point, acEquations);
    if (!converged) {
      point.vm.set(this.intact.point.vm);
      point.va.set(this.intact.point.va);
      converged = newton.solve(point, acEquations, DAMPED);
    }
    const found: { breach: Breach; added: number; worse: boolean }[] = [];
    if (converged) {
      visitBreaches(grid, point, AFTER_OUTAGE, (kind, index, value, limit) => {
        const breach = { kind, index, value, limit };
        const before = this.standing[kind][index];
        const added = Math.max(0, severityOf(breach) - before);
        found.push({ breach, added, worse: !before || added > NOTICEABLE });
      });
    }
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
}

function separate(grid: Grid, point: Point, bridge: number): Pick<Outage, 'cutOff' | 'lostLoadMw'> {
  const { labels, unsupplied } = energizeIslands(grid, point);
  const sides: number[][] = [[], []];
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] === labels[grid.from[bridge]]) sides[0].push(i);
    else if (labels[i] === labels[grid.to[bridge]]) sides[1].push(i);
  }
  return {
    cutOff: unsupplied.length ? unsupplied : sides[sides[0].length < sides[1].length ? 0 : 1],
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
