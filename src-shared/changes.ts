import type { Network, Properties, Row, TableName } from './network.ts';

/** Puts a row in its table, or removes it where `row` is null. */
export type RowChange = { [T in TableName]: { table: T; id: number; row: Row<T> | null } }[TableName];

export type Change = RowChange | { table: 'properties'; row: Properties };

export function put<T extends TableName>(table: T, row: Row<T>): Change {
  return { table, id: row.id, row } as RowChange;
}

export function remove(table: TableName, id: number): Change {
  return { table, id, row: null };
}

/** The changed network, which shares all that did not change, and the changes that undo it. */
export function applyChanges(
  network: Network,
  changes: readonly Change[],
): { network: Network; inverse: Change[] } {
  const inverse: Change[] = [];
  const touched = new Map<TableName, Map<number, { id: number }>>();
  let { properties } = network;
  for (const change of changes) {
    if (change.table === 'properties') {
      inverse.push({ table: 'properties', row: properties });
      properties = change.row;
      continue;
    }
    const { table, id, row } = change;
    const rows = touched.get(table) ?? new Map(network[table].map((each) => [each.id, each]));
    touched.set(table, rows);
    inverse.push({ table, id, row: rows.get(id) ?? null } as RowChange);
    if (row) rows.set(id, row);
    else rows.delete(id);
  }
  const tables = [...touched].map(
    ([table, rows]) => [table, [...rows.values()].sort((a, b) => a.id - b.id)] as const,
  );
  return { network: { ...network, properties, ...Object.fromEntries(tables) }, inverse: inverse.reverse() };
}
