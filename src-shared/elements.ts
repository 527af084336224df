import { BRANCH_NOUNS, windingsByStar } from './equipment.ts';
import type { Bus, Network, Row, TableName } from './network.ts';

/** The tables whose rows appear on the drawing. */
export const ELEMENT_TABLES = [
  'buses',
  'branches',
  'generators',
  'candidateUnits',
  'banks',
  'shunts',
] as const;
export type ElementTable = (typeof ELEMENT_TABLES)[number];

export interface ElementRef {
  table: ElementTable;
  id: number;
}

export function findRow<T extends TableName>(network: Network, table: T, id: number): Row<T> | undefined {
  const rows = network[table] as Row<T>[];
  let low = 0;
  let high = rows.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (rows[middle].id === id) return rows[middle];
    if (rows[middle].id < id) low = middle + 1;
    else high = middle - 1;
  }
  return undefined;
}

export function busLabel(bus: Bus): string {
  if (bus.starPoint) return `${bus.number} (star point${bus.name && ` of ${bus.name}`})`;
  return bus.name ? `${bus.number} (${bus.name})` : String(bus.number);
}

/** An element's name as it stands inside a sentence, such as "line 4–7" or "bus 3 (Mill)". */
export function describeElement(network: Network, { table, id }: ElementRef): string {
  const busNumber = (busId: number): string => String(findRow(network, 'buses', busId)?.number ?? '?');
  const named = (name: string): string => (name ? ` (${name})` : '');
  const threeWinding = (star: Bus): string => {
    const ends = windingsByStar(network)
      .get(star.id)!
      .map(({ fromBusId }) => busNumber(fromBusId));
    return `transformer ${ends.join('–')}${named(star.name)}`;
  };
  if (table === 'buses') {
    const bus = findRow(network, table, id);
    if (bus?.starPoint) return threeWinding(bus);
    return bus ? `bus ${busLabel(bus)}` : 'a deleted bus';
  }
  if (table === 'branches') {
    const branch = findRow(network, table, id);
    if (!branch) return 'a deleted line';
    const to = findRow(network, 'buses', branch.toBusId);
    if (to?.starPoint && branch.kind === 'transformer')
      return `winding ${busNumber(branch.fromBusId)} of ${threeWinding(to)}`;
    return `${BRANCH_NOUNS[branch.kind]} ${busNumber(branch.fromBusId)}–${busNumber(branch.toBusId)}${named(branch.name)}`;
  }
  const noun = { generators: 'generator', candidateUnits: 'unit', banks: 'bank', shunts: 'shunt' }[table];
  const row = findRow(network, table, id);
  return row ? `${noun}${named(row.name)} at bus ${busNumber(row.busId)}` : `a deleted ${noun}`;
}
