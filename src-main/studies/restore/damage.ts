import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, Network } from '../../../src-shared/network.ts';
import type { Finding } from '../../../src-shared/results.ts';
import { count } from '../../../src-shared/text.ts';
import { finding } from '../result.ts';

/** The branches that "FROM-TO" outages name: for each mention, the next circuit that still runs. */
function namedOutages(network: Network, outages: readonly string[]): { lost: Set<Branch>; notes: Finding[] } {
  const idOf = new Map(network.buses.map(({ number, id }) => [number, id]));
  const lost = new Set<Branch>();
  const corridors = new Map<Branch, { outage: string; circuits: Branch[] }>();
  for (const outage of outages) {
    const numbers = outage.split('-').map(Number);
    const unknown = numbers.find((number) => !idOf.has(number));
    if (unknown !== undefined) throw new InputError(`Outage ${outage}: there is no bus ${unknown}.`);
    const [a, b] = numbers.map((number) => idOf.get(number));
    const circuits = network.branches.filter(
      ({ candidate, fromBusId: from, toBusId: to }) =>
        !candidate && ((from === a && to === b) || (from === b && to === a)),
    );
    if (!circuits.length)
      throw new InputError(`Outage ${outage}: no branch joins buses ${numbers.join(' and ')}.`);
    const running = circuits.filter((branch) => branch.inService && !branch.damaged);
    const next = running.find((branch) => !lost.has(branch));
    if (next) lost.add(next);
    corridors.set(circuits[0], { outage, circuits: running });
  }
  const notes = [...corridors.values()].flatMap(({ outage, circuits }) => {
    const left = circuits.filter((branch) => !lost.has(branch));
    const message = `Outage ${outage} leaves ${count(left.length, 'parallel circuit')} in service. Give it again to lose another.`;
    return left.length
      ? finding(
          message,
          left.map(({ id }) => ({ table: 'branches', id })),
        )
      : [];
  });
  return { lost, notes };
}

/** The edits that take out of service what is marked as damaged or named as lost. */
export function damageChanges(
  network: Network,
  outages: readonly string[],
): { changes: Change[]; notes: Finding[] } {
  const { lost, notes } = namedOutages(network, outages);
  const changes = [
    ...network.buses.filter((bus) => bus.damaged).map((bus) => put('buses', { ...bus, type: 'isolated' })),
    ...network.branches
      .filter((branch) => !branch.candidate && (branch.damaged || lost.has(branch)))
      .map((branch) => put('branches', { ...branch, inService: false })),
    ...network.generators
      .filter((unit) => unit.damaged)
      .map((unit) => put('generators', { ...unit, inService: false })),
  ];
  return { changes, notes };
}
