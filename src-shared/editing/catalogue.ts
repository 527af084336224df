import standard from '../../resources/catalogue.json' with { type: 'json' };
import { put } from '../changes.ts';
import type { Change } from '../changes.ts';
import type { Network, Row } from '../network.ts';

export type CatalogueTable = 'conductors' | 'transformerTypes' | 'unitTypes' | 'bankTypes';

export const STANDARD_TYPES: { [T in CatalogueTable]: Row<T>[] } = standard;

/** A catalogue's rows. An empty one is given the standard types, by the changes returned. */
export function stocked<T extends CatalogueTable>(
  network: Network,
  table: T,
): { types: Row<T>[]; changes: Change[] } {
  const own = network[table] as Row<T>[];
  if (own.length) return { types: own, changes: [] };
  const types: Row<T>[] = STANDARD_TYPES[table];
  return { types, changes: types.map((type) => put(table, type)) };
}

/** The first of the rows whose size is nearest, as a ratio, to the one wanted. */
export function nearest<R>(rows: readonly R[], size: (row: R) => number, wanted: number): R {
  const distance = (row: R): number => Math.abs(Math.log(size(row) / wanted));
  return rows.reduce((best, row) => (distance(row) < distance(best) ? row : best));
}
