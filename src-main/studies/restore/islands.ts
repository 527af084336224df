import type { Bus, Network } from '../../../src-shared/network.ts';
import { compileGrid } from '../../flow/grid.ts';
import { scheduledPoint } from '../../flow/point.ts';
import { flatPrice, loadSource, operatingStep } from '../operation/step.ts';
import type { Source, Step } from '../operation/step.ts';

/** A negative load is generation, which is worth keeping only where that costs no load. */
const CURTAILMENT_PRICE = 1e-3;

/** Each island as a network of its own, with the rows' own ids and only what is in service. Smallest first. */
export function splitIslands(network: Network): Network[] {
  const grid = compileGrid(network);
  const { branchOn } = scheduledPoint(grid);
  const labels = new Int32Array(grid.busCount);
  grid.graph.components(branchOn, labels);
  const byIsland = <R>(rows: R[], busId: (row: R) => number): Map<number, R[]> =>
    Map.groupBy(rows, (row) => labels[grid.busIndex.get(busId(row))!]);
  const branches = byIsland(
    network.branches.filter((_, k) => branchOn[k]),
    (branch) => branch.fromBusId,
  );
  const generators = byIsland(
    network.generators.filter((unit) => unit.inService),
    (unit) => unit.busId,
  );
  const banks = byIsland(network.banks, (bank) => bank.busId);
  const shunts = byIsland(network.shunts, (shunt) => shunt.busId);
  return [
    ...byIsland(
      network.buses.filter((bus) => bus.type !== 'isolated'),
      (bus) => bus.id,
    ),
  ]
    .map(([label, buses]) => ({
      ...network,
      buses,
      branches: branches.get(label) ?? [],
      generators: generators.get(label) ?? [],
      banks: banks.get(label) ?? [],
      shunts: shunts.get(label) ?? [],
    }))
    .sort((a, b) => a.buses.length - b.buses.length);
}

export function demandMw(buses: readonly Bus[]): number {
  return buses.reduce((total, { loadMw }) => total + Math.max(loadMw, 0), 0);
}

/** Load in MW, times its priority. */
export function worthOf(buses: readonly Bus[]): number {
  return buses.reduce((total, { loadMw, priority }) => total + priority * Math.max(loadMw, 0), 0);
}

export function capacityMw({ generators }: Network): number {
  return generators.reduce((total, { pMaxMw }) => total + Math.max(pMaxMw, 0), 0);
}

/** The file's reference bus where a generator runs there, and otherwise the bus of the largest. */
function withReference(island: Network): Network {
  const able = island.generators.filter((unit) => unit.pMaxMw > 0).sort((a, b) => b.pMaxMw - a.pMaxMw || 0);
  const own = island.buses.find(
    (bus) => bus.type === 'reference' && able.some((unit) => unit.busId === bus.id),
  );
  if (own) return island;
  const buses = island.buses.map((bus): Bus =>
    bus.id === able[0].busId ? { ...bus, type: 'reference' } : bus,
  );
  return { ...island, buses };
}

/** The LPAC paper's Model 4: generation is free, and any load may be shed at its power factor, at the price of its priority. */
export function sheddingStep(island: Network): Step {
  const step = operatingStep(withReference(island));
  const { loadP, loadQ } = step.point;
  const generators = step.sources.map((source): Source => ({
    ...source,
    activeCost: null,
    reactiveCost: null,
  }));
  const loads = island.buses.flatMap(({ priority }, i): Source | [] => {
    if (loadP[i] > 0) return loadSource(i, [0, loadP[i]], loadQ[i] / loadP[i], flatPrice(priority));
    return loadP[i] ? loadSource(i, [loadP[i], 0], loadQ[i] / loadP[i], flatPrice(-CURTAILMENT_PRICE)) : [];
  });
  return { ...step, sources: [...generators, ...loads.map((load) => ({ ...load, sheds: true }))] };
}
