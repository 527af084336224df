import { applyChanges } from '../../src-shared/changes.ts';
import { EQUIPMENT_TABLES } from '../../src-shared/editing/edit.ts';
import { describeElement, findRow } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Solution } from '../../src-shared/results.ts';

function idsOf(rows: readonly { id: number }[]): Set<number> {
  return new Set(rows.map((row) => row.id));
}

/** The first thing that no network may hold: a bus number used twice, or a reference to nothing. */
export function firstFault(network: Network): string | null {
  const numbers = new Set<number>();
  for (const { number } of network.buses) {
    if (numbers.has(number)) return `two buses have the number ${number}`;
    numbers.add(number);
  }
  const buses = idsOf(network.buses);
  const types = { line: idsOf(network.conductors), transformer: idsOf(network.transformerTypes) };
  for (const { id, kind, fromBusId, toBusId, typeId } of network.branches) {
    const name = (): string => describeElement(network, { table: 'branches', id });
    if (!buses.has(fromBusId) || !buses.has(toBusId)) return `${name()} ends at a bus that does not exist`;
    if (typeId !== null && !(kind in types && types[kind as keyof typeof types].has(typeId)))
      return `${name()} has a type that is not in the catalogue`;
  }
  for (const table of EQUIPMENT_TABLES) {
    const stray = network[table].find((row) => !buses.has(row.busId));
    if (stray) return `${describeElement(network, { table, id: stray.id })} is at a bus that does not exist`;
  }
  const controls = [...network.shunts, ...network.branches.flatMap(({ tapChanger }) => tapChanger ?? [])];
  if (controls.some(({ heldBusId }) => heldBusId !== null && !buses.has(heldBusId)))
    return 'a tap changer or a shunt holds a bus that does not exist';
  if (network.storageSites.some((site) => !buses.has(site.busId)))
    return 'a storage site is at a bus that does not exist';
  const unitTypes = idsOf(network.unitTypes);
  const untyped = network.candidateUnits.find(({ typeId }) => typeId !== null && !unitTypes.has(typeId));
  if (!untyped) return null;
  const name = describeElement(network, { table: 'candidateUnits', id: untyped.id });
  return `${name} has a type that is not in the catalogue`;
}

/** The same for a run: its input, what each solution makes of that, and the flows that belong to it. */
export function firstRunFault(input: Network, solutions: readonly Solution[]): string | null {
  for (const { changes, ac, linear } of solutions) {
    const { network } = applyChanges(input, changes);
    const fault = firstFault(network);
    if (fault) return fault;
    for (const table of ['buses', 'branches'] as const)
      if ([ac, linear].some((flow) => flow?.[table].some(({ id }) => !findRow(network, table, id))))
        return `a flow lists ${table} that do not exist`;
  }
  return firstFault(input);
}
