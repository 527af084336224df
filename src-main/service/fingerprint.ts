import { createHash } from 'node:crypto';
import { rowSchemas, TABLE_NAMES } from '../../src-shared/network.ts';
import type { Network, TableName } from '../../src-shared/network.ts';
import { encode } from '../../src-shared/wire.ts';

// These list what is ignored, so that a new table or field counts until someone decides otherwise.
// Bank types count because studies buy from them directly. The other types only fill in elements.
const IGNORED_TABLES: TableName[] = ['conductors', 'transformerTypes', 'unitTypes', 'maps', 'carriedTables'];
const IGNORED_FIELDS = ['name', 'xKm', 'yKm', 'lengthKm', 'typeId', 'typed', 'carried'];

/** Rows and tables never change in place, so after an edit only what it touched is read again. */
const known = new WeakMap<object, string>();

function remembered(key: object, compute: () => string): string {
  const text = known.get(key) ?? compute();
  known.set(key, text);
  return text;
}

function sha256(parts: unknown[]): string {
  return createHash('sha256').update(parts.join('\n')).digest('hex');
}

function tableDigest(table: TableName, rows: readonly Record<string, unknown>[]): string {
  const fields = Object.keys(rowSchemas[table].shape).filter((field) => !IGNORED_FIELDS.includes(field));
  // The fields of a nested object may come in any order.
  const canonical = (value: unknown): unknown =>
    typeof value === 'object' && value !== null ? Object.entries(value).sort() : value;
  return sha256(
    rows.map((row) => remembered(row, () => encode(fields.map((field) => canonical(row[field]))))),
  );
}

/** Equal for two networks exactly when solvers read the same from both. */
export function fingerprint(network: Network): string {
  const tables = TABLE_NAMES.filter((table) => !IGNORED_TABLES.includes(table) && network[table].length > 0);
  const digests = tables.map(
    (table) => table + remembered(network[table], () => tableDigest(table, network[table])),
  );
  return sha256([network.properties.baseMva, network.properties.costUnit, ...digests]);
}
