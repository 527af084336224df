import { narrowCut } from '../../numerics/paths.ts';
import { valueOf } from '../../solver/model.ts';
import type { Term } from '../../solver/model.ts';
import type { DesignMilp } from './milp.ts';
import type { DesignProblem, Plan } from './problem.ts';
import type { Topology } from './topology.ts';

/** A fractional solution must fall short by this much for its cut to be worth a row. */
const WORTHWHILE_SHORTFALL = 0.05;

/** Nothing in the paper's model keeps the network connected. These rows do, and are added as solutions break them. */
export class ConnectivityCuts {
  private readonly problem: DesignProblem;
  private readonly milp: DesignMilp;
  private readonly added = new Set<string>();

  constructor(problem: DesignProblem, milp: DesignMilp) {
    this.problem = problem;
    this.milp = milp;
    if (problem.mustServe.reduce((a, b) => a + b, 0) < 2) return;
    const ends = new Set(problem.circuits.flatMap(({ from, to }) => [from, to]));
    for (const bus of ends)
      if (problem.mustServe[bus]) this.require((other) => other === bus, [problem.connectivity]);
  }

  /** Adds the cuts that a solution breaks, fractional or not, and returns how many. */
  separate(values: Float64Array): number {
    const { grid, existing, circuits, mustServe, connectivity } = this.problem;
    const capacities = Float64Array.from(existing.branchOn);
    for (const circuit of circuits)
      capacities[circuit.branches[0]] = valueOf(this.milp.count(circuit), values);
    const root = mustServe.indexOf(1);
    const before = this.added.size;
    for (const bus of new Set(circuits.flatMap(({ from, to }) => [from, to]))) {
      if (!mustServe[bus] || bus === root) continue;
      const side = narrowCut(grid.graph, capacities, bus, root, connectivity - WORTHWHILE_SHORTFALL);
      if (side) this.require((other) => side[other] === 1, [connectivity]);
    }
    return this.added.size - before;
  }

  /** Cuts off the weak spot that the topology has just found in the plan. It may hold only buses that could stay out. */
  cutOff(plan: Plan, topology: Topology): void {
    const { mustServe, connectivity, circuits, units, banks } = this.problem;
    const stray = new Set(topology.strayBuses());
    const inside = (bus: number): boolean => stray.has(bus);
    if ([...stray].some((bus) => mustServe[bus])) return this.require(inside, [connectivity]);
    const there = [
      ...circuits.filter(({ from, to }) => inside(from) || inside(to)),
      ...[...units, ...banks].filter(({ bus }) => inside(bus)),
    ];
    for (const { at } of there) if (plan[at]) this.require(inside, [[connectivity, this.milp.built[at][0]]]);
  }

  /** The circuits that leave a set of buses, existing ones included, are at least `needed`. */
  private require(inside: (bus: number) => boolean, needed: [Term]): void {
    const { grid, existing, circuits, connectivity } = this.problem;
    const standing = existing.branchOn.reduce(
      (total, on, k) => total + (inside(grid.from[k]) !== inside(grid.to[k]) ? on : 0),
      0,
    );
    const crossing = circuits.filter(({ from, to }) => inside(from) !== inside(to));
    const key = JSON.stringify([crossing.map(({ at }) => at), standing, needed]);
    if (standing >= connectivity || this.added.has(key)) return;
    this.added.add(key);
    const first = crossing.flatMap(({ at }) => this.milp.built[at].slice(0, connectivity));
    this.milp.model.atMost(`connected_${this.added.size}`, [
      ...needed,
      -standing,
      ...first.map((binary): Term => [-1, binary]),
    ]);
  }
}
