import type { Statement } from 'better-sqlite3';
import { z } from 'zod';
import { decode, encode } from '../../src-shared/wire.ts';
import type { Connection } from './database.ts';

type Kind = 'plain' | 'number' | 'boolean' | 'json';

/** A stored value that is not what its column should hold. */
export class BadValue extends Error {}

/** A result may hold any number. `z.number()` refuses infinities and NaN. */
export const anyNumber = z.union([z.number(), z.literal([Infinity, -Infinity]), z.nan()]);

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
  if (kind === 'json') return decode(String(value));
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
  readonly #schema: z.ZodType<Row>;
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
      rowid = Number(statement.run(ownerId, values).lastInsertRowid);
    }
    return rowid;
  }

  /** In the order of the first field. */
  read(db: Connection, ownerId: number): Row[] {
    const stored = prepared(
      db,
      `SELECT ${this.#columns.join(', ')} FROM ${this.name} WHERE ${this.#owner} = ? ORDER BY 1`,
    )
      .raw()
      .all(ownerId) as unknown[][];
    return stored.map((values) => this.#parse(values));
  }

  #parse(values: unknown[]): Row {
    const row: Record<string, unknown> = {};
    this.#fields.forEach(([key, kind], index) => {
      try {
        row[key] = fromSql(kind, values[index]);
      } catch {
        throw new BadValue(`${this.name}.${snakeCase(key)} is not JSON`);
      }
    });
    const parsed = this.#schema.safeParse(row);
    if (parsed.success) return parsed.data;
    throw new BadValue(
      `${this.name}.${snakeCase(String(parsed.error.issues[0].path[0]))} holds a wrong value`,
    );
  }
}

/** The id that the next row of a table with an INTEGER PRIMARY KEY takes. */
export function freeId(db: Connection, table: string): number {
  return db.prepare(`SELECT coalesce(max(id), 0) + 1 FROM ${table}`).pluck().get() as number;
}
