import { EQUIPMENT_TABLES, rowsOf } from '../editing/edit.ts';
import type { ElementRef } from '../elements.ts';
import type { Network } from '../network.ts';

export function keyOf({ table, id }: ElementRef): string {
  return `${table}:${id}`;
}

export function keysOf(refs: readonly ElementRef[]): ReadonlySet<string> {
  return new Set(refs.map(keyOf));
}

/** The buses that the elements stand at or run between. */
export function busIdsOf(network: Network, refs: readonly ElementRef[]): ReadonlySet<number> {
  return new Set([
    ...rowsOf(network, 'buses', refs).map((bus) => bus.id),
    ...rowsOf(network, 'branches', refs).flatMap((branch) => [branch.fromBusId, branch.toBusId]),
    ...EQUIPMENT_TABLES.flatMap((table) => rowsOf(network, table, refs).map((row) => row.busId)),
  ]);
}
