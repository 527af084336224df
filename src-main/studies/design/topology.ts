import { leastPlan } from './problem.ts';
import type { DesignProblem, Plan } from './problem.ts';

/** Tells whether a plan is connected as the problem asks, and where it is not. */
export class Topology {
  readonly branchOn: Uint8Array;
  /** Buses that must be served, or at which something is built. */
  readonly inUse: Uint8Array;
  /** After a failed check, buses with different labels are on different sides of the weak spot. */
  readonly labels: Int32Array;
  /** After a failed check: a bus that is cut off, or hangs on `bridge` alone. */
  stray = -1;
  /** The branch whose loss would split the plan, or -1 where it is split already. */
  bridge = -1;
  private readonly problem: DesignProblem;
  private readonly bridges: Int32Array;

  constructor(problem: DesignProblem) {
    const { busCount, branchCount } = problem.grid;
    this.problem = problem;
    this.branchOn = new Uint8Array(branchCount);
    this.inUse = new Uint8Array(busCount);
    this.labels = new Int32Array(busCount);
    this.bridges = new Int32Array(branchCount);
  }

  /** Sets `branchOn` and `inUse`. */
  build(plan: Plan): void {
    const { problem, branchOn, inUse } = this;
    branchOn.set(problem.existing.branchOn);
    inUse.set(problem.mustServe);
    for (const { at, branches, from, to } of problem.circuits) {
      for (let built = 0; built < plan[at]; built++) branchOn[branches[built]] = inUse[from] = inUse[to] = 1;
    }
    for (const { at, bus } of problem.units) if (plan[at]) inUse[bus] = 1;
    for (const { at, bus } of problem.banks) if (plan[at]) inUse[bus] = 1;
  }

  holds(plan: Plan): boolean {
    this.build(plan);
    const { problem, branchOn, inUse, labels } = this;
    const { graph } = problem.grid;
    const root = problem.mustServe.indexOf(1);
    this.bridge = -1;
    if (graph.components(branchOn, labels) > 1) {
      for (this.stray = 0; this.stray < inUse.length; this.stray++) {
        if (inUse[this.stray] && labels[this.stray] !== labels[root]) return false;
      }
    }
    if (problem.connectivity === 1 || graph.bridges(branchOn, this.bridges) === 0) return true;
    const bridge = (this.bridge = this.bridges[0]);
    branchOn[bridge] = 0;
    graph.components(branchOn, labels);
    branchOn[bridge] = 1;
    this.stray = labels[graph.from[bridge]] === labels[root] ? graph.to[bridge] : graph.from[bridge];
    return false;
  }

  /** The buses on the far side of the weak spot that the last check found. */
  strayBuses(): number[] {
    return [...this.labels.keys()].filter((bus) => this.labels[bus] === this.labels[this.stray]);
  }

  /**
   * Every circuit and unit that can be connected as the problem asks, and no bank. Where not even this
   * holds, no plan does, and the last check tells why.
   */
  fullestPlan(): { plan: Plan; holds: boolean } {
    const { circuits, units, mustServe, grid } = this.problem;
    const plan = leastPlan(this.problem);
    for (const { at, max } of circuits) plan[at] = max;
    const heldAt = new Map(units.filter((option) => option.min).map(({ bus, unit }) => [bus, unit.vg]));
    for (const { at, max, bus, unit } of units.toSorted(
      (a, b) => b.unit.pMaxMw * b.max - a.unit.pMaxMw * a.max,
    )) {
      if (unit.vg < grid.vmin[bus] || unit.vg > grid.vmax[bus] || (heldAt.get(bus) ?? unit.vg) !== unit.vg)
        continue;
      heldAt.set(bus, unit.vg);
      plan[at] = max;
    }
    while (!this.holds(plan)) {
      const stray = new Set(this.strayBuses());
      if ([...stray].some((bus) => mustServe[bus])) return { plan, holds: false };
      for (const { at, from, to } of circuits) if (stray.has(from) || stray.has(to)) plan[at] = 0;
      for (const { at, bus } of units) if (stray.has(bus)) plan[at] = 0;
    }
    return { plan, holds: true };
  }
}
