import type { Statement } from 'better-sqlite3';
import { z } from 'zod';
import { InputError } from '../../src-shared/errors.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import type { Connection } from './database.ts';
import { MEGABYTE } from './files.ts';
import { MOST_JSON_ITEMS, MOST_VALUE_BYTES } from './limits.ts';

type Kind = 'plain' | 'number' | 'boolean' | 'json';

/** A stored value that is not what its column should hold. */
export class BadValue extends Error {}

/** A result may hold any number. `z.number()` refuses infinities and NaN. */
export const anyNumber = z.union([z.number(), z.literal([Infinity, -Infinity]), z.nan()]);

/** Past this, a value could have so many faults that listing them exhausts the memory. */
const LONG_TEXT = 100_000;

const isLong = (value: unknown): value is string => typeof value === 'string' && value.length > LONG_TEXT;

function isTooLarge(kind: Kind, value: unknown): boolean {
  if (!isLong(value)) return false;
  let items = 0;
  for (let at = 0; kind === 'json' && at < value.length && items <= MOST_JSON_ITEMS; at++)
    items += value[at] === ',' ? 1 : value[at] === '[' || value[at] === '{' ? 8 : 0;
  return items > MOST_JSON_ITEMS || Buffer.byteLength(value) > MOST_VALUE_BYTES;
}

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function kindOf(schema: z.ZodType): Kind {
  if (schema instanceof z.ZodNullable) return kindOf(schema.unwrap() as z.ZodType);
  if (schema instanceof z.ZodBoolean) return 'boolean';
  if (schema instanceof z.ZodString || schema instanceof z.ZodEnum) return 'plain';
  return schema instanceof z.ZodNumber || schema.safeParse(Infinity).success ? 'number' : 'json';
}

function toSql(kind: Kind, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (kind === 'json') return encode(value);
  if (kind === 'boolean') return value ? 1 : 0;
  // SQLite would turn NaN into NULL, which means something else.
  return Number.isNaN(value) ? 'NaN' : value;
}

function fromSql(kind: Kind, value: unknown): unknown {
  if (value === null) return null;
  if (kind === 'json') return decode(typeof value === 'string' ? value : '');
  if (kind === 'boolean') return value === 0 || value === 1 ? value === 1 : value;
  return kind === 'number' && value === 'NaN' ? NaN : value;
}

const statements = new WeakMap<Connection, Map<string, Statement>>();

/** A statement holds native memory that the collector does not see, so each is prepared only once. */
function prepared(db: Connection, sql: string): Statement {
  const known = statements.get(db) ?? new Map<string, Statement>();
  const statement = known.get(sql) ?? db.prepare(sql);
  statements.set(db, known.set(sql, statement));
  return statement;
}

/**
 * An SQL table with one column for each field of a schema, and one that names the row's owner.
 * Names in the SQL come from our schemas alone, and values are always bound.
 */
export class Table<Row extends Record<string, unknown>> {
  readonly name: string;
  readonly #owner: string;
  readonly #schema: z.ZodType<Row> & z.ZodObject;
  readonly #fields: [key: string, kind: Kind][];
  readonly #columns: string[];

  constructor(name: string, owner: string, schema: z.ZodType<Row> & z.ZodObject) {
    this.name = name;
    this.#owner = owner;
    this.#schema = schema;
    this.#fields = Object.entries(schema.shape).map(([key, field]) => [key, kindOf(field)]);
    this.#columns = this.#fields.map(([key]) => `"${snakeCase(key)}"`);
  }

  /** Adds the rows or overwrites those with the same key. Returns the last new rowid. */
  write(db: Connection, ownerId: number | null, rows: Iterable<Readonly<Row>>): number {
    const statement = prepared(
      db,
      `INSERT INTO ${this.name} (${this.#owner}, ${this.#columns.join(', ')})
       VALUES (?${', ?'.repeat(this.#columns.length)})
       ON CONFLICT DO UPDATE SET ${this.#columns.map((column) => `${column} = excluded.${column}`).join(', ')}`,
    );
    let rowid = 0;
    for (const row of rows) {
      const values = this.#fields.map(([key, kind]) => toSql(kind, row[key]));
      if (this.#fields.some(([, kind], index) => isTooLarge(kind, values[index])))
        throw new InputError(
          `One of the ${this.name.replaceAll('_', ' ')} is too large to be kept in a project.`,
        );
      rowid = Number(statement.run(ownerId, values).lastInsertRowid);
    }
    return rowid;
  }

  /** In the order of the first field. */
  read(db: Connection, ownerId: number): Row[] {
    const rows = `FROM ${this.name} WHERE ${this.#owner} = ?`;
    // SQLite knows a length without loading the value.
    const oversized = this.#columns.map((column) => `octet_length(${column}) > ${MOST_VALUE_BYTES}`);
    if (prepared(db, `SELECT 1 ${rows} AND (${oversized.join(' OR ')})`).get(ownerId))
      throw new BadValue(`${this.name} holds a value of over ${MOST_VALUE_BYTES / MEGABYTE} MB`);
    const stored = prepared(db, `SELECT ${this.#columns.join(', ')} ${rows} ORDER BY 1`)
      .raw()
      .all(ownerId) as unknown[][];
    return stored.map((values) => this.#parse(values));
  }

  #parse(values: unknown[]): Row {
    const row: Record<string, unknown> = {};
    const bad = (key: unknown, complaint = 'holds a wrong value'): BadValue =>
      new BadValue(`${this.name}.${snakeCase(String(key))} ${complaint}`);
    this.#fields.forEach(([key, kind], index) => {
      if (isTooLarge(kind, values[index])) throw bad(key, 'is too large');
      try {
        row[key] = fromSql(kind, values[index]);
      } catch {
        throw bad(key, 'is not JSON');
      }
      if (isLong(values[index]) && !z.validate(this.#schema.shape[key], row[key])) throw bad(key);
    });
    const parsed = this.#schema.safeParse(row);
    if (parsed.success) return parsed.data;
    throw bad(parsed.error.issues[0].path[0]);
  }
}

/** The id that the next row of a table with an INTEGER PRIMARY KEY takes. */
export function freeId(db: Connection, table: string): number {
  return db.prepare(`SELECT coalesce(max(id), 0) + 1 FROM ${table}`).pluck().get() as number;
}
