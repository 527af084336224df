import { operationsOf } from './problem.ts';
import type { SwitchProblem, Topology } from './problem.ts';

/** The branches to switch at once. */
export type Move = number[];

export function moved(topology: Topology, move: Move): Topology {
  const next = topology.slice();
  for (const k of move) next[k] ^= 1;
  return next;
}

/** Which topologies a study may choose, and the moves between them. No flow is solved here. */
export class Topologies {
  private readonly problem: SwitchProblem;
  /** The switches that break a circuit, which a compensator's does not. */
  private readonly breakers: number[];
  private readonly isBreaker: Uint8Array;
  private readonly labels: Int32Array;
  private readonly found: Int32Array;
  private readonly parts: number;

  constructor(problem: SwitchProblem) {
    const { grid, graph, point, switches, compensators } = problem;
    this.problem = problem;
    this.breakers = switches.filter((k) => !compensators.includes(k));
    this.isBreaker = new Uint8Array(grid.branchCount);
    for (const k of this.breakers) this.isBreaker[k] = 1;
    this.labels = new Int32Array(grid.busCount);
    this.found = new Int32Array(grid.branchCount);
    this.parts = graph.components(point.branchOn, this.labels);
  }

  /** By branch, 1 where it joins its buses. */
  conducting(topology: Topology): Uint8Array {
    if (!this.problem.compensators.length) return topology;
    const on = topology.slice();
    for (const k of this.problem.compensators) on[k] = 1;
    return on;
  }

  /** How many parts a topology has more than the network with every switch closed. */
  splits(topology: Topology): number {
    return this.problem.graph.components(this.conducting(topology), this.labels) - this.parts;
  }

  loops(topology: Topology): number {
    const edges = this.conducting(topology).reduce((a, b) => a + b, 0);
    return edges - this.labels.length + this.parts + this.splits(topology);
  }

  allows(topology: Topology): boolean {
    const { problem } = this;
    if (operationsOf(problem, topology).length > problem.maxOperations || this.splits(topology)) return false;
    return !problem.settings.radial || !this.loops(topology);
  }

  /** The branches that are in a loop. */
  looped(topology: Topology): Uint8Array {
    const on = this.conducting(topology).slice();
    for (const k of this.found.subarray(0, this.problem.graph.bridges(on, this.found))) on[k] = 0;
    return on;
  }

  /** The closed switches that can be opened without a split. */
  openable(topology: Topology): number[] {
    const looped = this.looped(topology);
    return this.breakers.filter((k) => looped[k]);
  }

  /** With as few ties closed as reach every bus. */
  joined(topology: Topology): Topology {
    let current = topology;
    for (const k of this.breakers) {
      if (current[k]) continue;
      const closed = moved(current, [k]);
      if (this.splits(closed) < this.splits(current)) current = closed;
    }
    return current;
  }

  /**
   * The moves to other allowed topologies. Near ones switch one branch, or in a radial network shift an
   * open point by one switch. The others close one branch and open another.
   */
  moves(topology: Topology, reach: 'near' | 'all'): Move[] {
    const { problem } = this;
    const { settings, compensators, present, maxOperations } = problem;
    const open = this.breakers.filter((k) => !topology[k]);
    const exchanges = open.flatMap((tie) => {
      if (!settings.radial && reach === 'near') return [];
      const others = this.openable(moved(topology, [tie])).filter((k) => k !== tie);
      return (reach === 'near' ? this.nextTo(tie, others, topology) : others).map((k) => [tie, k]);
    });
    const singles = [...compensators, ...(settings.radial ? [] : [...open, ...this.openable(topology)])];
    const spare = maxOperations - operationsOf(problem, topology).length;
    return [...singles.map((k) => [k]), ...exchanges].filter(
      (move) => move.reduce((total, k) => total + (topology[k] === present[k] ? 1 : -1), 0) <= spare,
    );
  }

  /** Every allowed topology, or null where there are more than about `most`. */
  all(most: number): Topology[] | null {
    const { settings, switches, present, point, maxOperations } = this.problem;
    const topology = point.branchOn.slice();
    const all: Topology[] = [];
    let steps = 0;
    // Switches are opened in the order of their list. One that is passed over stays closed.
    const openFrom = (first: number, loops: number, operations: number): boolean => {
      if (++steps > 4 * most || all.length > most) return false;
      const looped = this.looped(topology);
      for (let at = first; at < switches.length && operations <= maxOperations; at++) {
        const k = switches[at];
        if ((looped[k] || !this.isBreaker[k]) && operations + present[k] <= maxOperations) {
          topology[k] = 0;
          if (!openFrom(at + 1, loops - this.isBreaker[k], operations + present[k])) return false;
          topology[k] = 1;
        }
        operations += 1 - present[k];
      }
      if (operations <= maxOperations && !(settings.radial && loops)) all.push(topology.slice());
      return true;
    };
    return openFrom(0, this.loops(topology), 0) ? all : null;
  }

  /** Of the switches in a tie's loop, the first that is met from each of its ends. */
  private nextTo(tie: number, others: number[], topology: Topology): number[] {
    const { graph } = this.problem;
    const fixed = this.conducting(topology).slice();
    for (const k of others) fixed[k] = 0;
    const { labels } = this;
    graph.components(fixed, labels);
    const ends = [labels[graph.from[tie]], labels[graph.to[tie]]];
    return others.filter((k) => ends.includes(labels[graph.from[k]]) || ends.includes(labels[graph.to[k]]));
  }
}
