import { createHash } from 'node:crypto';
import type { Change } from '../../src-shared/changes.ts';
import { propertiesSchema, rowSchemas, TABLE_NAMES } from '../../src-shared/network.ts';
import type { Network, TableName } from '../../src-shared/network.ts';
import { encode } from '../../src-shared/wire.ts';
import type { Connection } from './database.ts';
import { BadValue, freeId, snakeCase, Table } from './table.ts';

/** The network that is edited. Every other row of `networks` is the input of some runs. */
export const OPEN_NETWORK = 1;

const properties = new Table('networks', 'id', propertiesSchema);
const tables = Object.fromEntries(
  TABLE_NAMES.map((name) => [
    name,
    new Table<{ id: number }>(snakeCase(name), 'network_id', rowSchemas[name]),
  ]),
) as Record<TableName, Table<{ id: number }>>;

export function writeNetwork(db: Connection, id: number, network: Network): void {
  properties.write(db, id, [network.properties]);
  for (const name of TABLE_NAMES) tables[name].write(db, id, network[name]);
}

export function readNetwork(db: Connection, id: number): Network {
  const [stored] = properties.read(db, id);
  if (!stored) throw new BadValue('a network is missing');
  const rows = TABLE_NAMES.map((name) => [name, tables[name].read(db, id)]);
  return { properties: stored, ...Object.fromEntries(rows) } as Network;
}

export function writeChanges(db: Connection, changes: readonly Change[]): void {
  for (const [name, ofTable] of Map.groupBy(changes, (change) => change.table)) {
    const lastRows = new Map<number, { id: number } | null>();
    for (const change of ofTable) {
      if (change.table === 'properties') properties.write(db, OPEN_NETWORK, [change.row]);
      else lastRows.set(change.id, change.row);
    }
    if (name === 'properties') continue;
    const deletion = db.prepare(`DELETE FROM ${tables[name].name} WHERE network_id = ? AND id = ?`);
    for (const [id, row] of lastRows) if (!row) deletion.run(OPEN_NETWORK, id);
    tables[name].write(
      db,
      OPEN_NETWORK,
      [...lastRows.values()].filter((row) => row !== null),
    );
  }
}

/** The same for equal networks, in whatever order their rows list their fields. */
function digestOf(network: Network): string {
  const hash = createHash('sha256');
  const add = (rows: readonly Record<string, unknown>[], shape: object): void => {
    const keys = Object.keys(shape);
    hash.update(encode(rows.map((row) => keys.map((key) => row[key]))));
  };
  add([network.properties], propertiesSchema.shape);
  for (const name of TABLE_NAMES) add(network[name], rowSchemas[name].shape);
  return hash.digest('hex');
}

/** Stores a run's input, unless an earlier run had the same. */
export function keepSnapshot(db: Connection, network: Network): number {
  const digest = digestOf(network);
  const known = db.prepare('SELECT id FROM networks WHERE digest = ?').pluck().get(digest);
  if (typeof known === 'number') return known;
  const id = freeId(db, 'networks');
  writeNetwork(db, id, network);
  db.prepare('UPDATE networks SET digest = ? WHERE id = ?').run(digest, id);
  return id;
}

export function dropUnusedSnapshots(db: Connection): void {
  db.prepare('DELETE FROM networks WHERE id != ? AND id NOT IN (SELECT network_id FROM runs)').run(
    OPEN_NETWORK,
  );
}
