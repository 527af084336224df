import { applyChanges } from './changes.ts';
import type { Change } from './changes.ts';
import { conducts } from './equipment.ts';
import type { Bus, Network } from './network.ts';

/** The network that a plan's AC verdict is about and that is exported: what is built, and no candidates. */
export function plannedNetwork(input: Network, changes: readonly Change[]): Network {
  const { network } = applyChanges(input, changes);
  const branches = network.branches.filter((branch) => !branch.candidate);
  const inUse = new Set<number>();
  for (const branch of branches) if (conducts(branch)) inUse.add(branch.fromBusId).add(branch.toBusId);
  for (const unit of network.generators)
    if (unit.inService && (unit.pMw || unit.pMinMw > 0)) inUse.add(unit.busId);
  const staysOut = (bus: Bus): boolean =>
    !inUse.has(bus.id) && !bus.loadMw && !bus.loadMvar && bus.type !== 'reference';
  const buses = network.buses.map((bus): Bus => (staysOut(bus) ? { ...bus, type: 'isolated' } : bus));
  return { ...network, buses, branches, candidateUnits: [] };
}
