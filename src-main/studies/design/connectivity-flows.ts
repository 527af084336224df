import { sum } from '../../solver/model.ts';
import type { Linear, Term } from '../../solver/model.ts';
import type { DesignMilp } from './milp.ts';
import type { DesignProblem } from './problem.ts';

/** An existing bridge or a candidate route between two parts, with the circuits that it has. */
interface Link {
  name: string;
  from: number;
  to: number;
  circuits: Linear;
}

/** By bus, the first bus of its part. Inside a part, the existing network is already connected as asked. */
function partsOf({ grid, existing, connectivity }: DesignProblem): number[] {
  const on = existing.branchOn.slice();
  const bridges = new Int32Array(grid.branchCount);
  if (connectivity === 2) for (const k of bridges.subarray(0, grid.graph.bridges(on, bridges))) on[k] = 0;
  const labels = new Int32Array(grid.busCount);
  grid.graph.components(on, labels);
  const firsts: number[] = [];
  return Array.from(labels, (label, bus) => (firsts[label] ??= bus));
}

/**
 * All connectivity cuts at once, as flows of a made-up good to the root's part.
 *
 * For one connected network, every part in use sends one unit of the same good. For two-connectivity,
 * each sends two units of its own, and a circuit carries one: by Menger, no cut then has fewer than two.
 */
export function requireConnectivity(problem: DesignProblem, milp: DesignMilp): void {
  const { grid, existing, circuits, units, banks, mustServe, connectivity, network } = problem;
  const { model, built } = milp;
  const partOf = partsOf(problem);
  const root = partOf[mustServe.indexOf(1)];
  const number = (bus: number): number => network.buses[bus].number;
  const link = (k: number, count: Linear): Link => ({
    name: `${number(grid.from[k])}_${number(grid.to[k])}_k${k + 1}`,
    from: partOf[grid.from[k]],
    to: partOf[grid.to[k]],
    circuits: count,
  });
  const links = [
    ...[...existing.branchOn.keys()].filter((k) => existing.branchOn[k]).map((k) => link(k, sum([1]))),
    ...circuits.map(({ at, branches }) => link(branches[0], sum(built[at].slice(0, connectivity)))),
  ].filter(({ from, to }) => from !== to);

  const inUse = new Map<number, Linear>();
  for (const [bus, part] of partOf.entries()) if (mustServe[bus]) inUse.set(part, sum([1]));
  const stands = [
    ...units,
    ...banks,
    ...circuits.flatMap(({ at, from, to }) => [from, to].map((bus) => ({ at, bus }))),
  ];
  for (const { at, bus } of stands) {
    if (mustServe[bus]) continue;
    if (!inUse.has(bus)) inUse.set(bus, model.variable(`in_use_${number(bus)}`, 0, 1));
    model.atMost(`in_use_${number(bus)}_o${at + 1}`, [built[at][0], [-1, inUse.get(bus)!]]);
  }
  inUse.delete(root);

  const send = (good: string, senders: number[], perCircuit: number): void => {
    const balances = new Map<number, Term[]>([...inUse.keys()].map((part) => [part, []]));
    for (const part of senders) balances.get(part)!.push([connectivity, inUse.get(part)!]);
    for (const { name, from, to, circuits } of links) {
      const flow = model.variable(`${good}_${name}`);
      model.within(`${good}_${name}`, flow, sum([[perCircuit, circuits]]));
      balances.get(from)?.push([-1, flow]);
      balances.get(to)?.push(flow);
    }
    for (const [part, terms] of balances) model.equal(`${good}_at_${number(part)}`, terms);
  };
  if (connectivity === 1) send('tie', [...inUse.keys()], inUse.size);
  else for (const part of inUse.keys()) send(`tie${number(part)}`, [part], 1);
}
