import { existsSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { damaged, errorCode, explained, fileError } from './failures.ts';
import { checkReadable, checkWritable, MEGABYTE, writeWhole } from './files.ts';
import { MOST_PROJECT_BYTES } from './limits.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';

export type Connection = Database.Database;

/** How long a commit waits for a reader, such as the command line, and a reader for a commit. */
const WAIT_MS = 5000;

function connect(source: string | Buffer): Connection {
  const db = new Database(source, { fileMustExist: source !== ':memory:', timeout: WAIT_MS });
  db.exec('PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON');
  return db;
}

function closingOnFailure(db: Connection, work: () => void): Connection {
  try {
    work();
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function formatOf(db: Connection): number {
  return db.pragma('user_version', { simple: true }) as number;
}

function migrate(db: Connection, migrations: readonly string[]): void {
  for (const script of migrations.slice(formatOf(db))) db.exec(script);
  db.pragma(`user_version = ${migrations.length}`);
}

function schemaOf(db: Connection): string {
  const statements = db
    .prepare(
      "SELECT sql FROM sqlite_schema WHERE NOT (type = 'table' AND name GLOB 'sqlite_stat[14]') ORDER BY name",
    )
    .pluck()
    .all();
  return statements.join(';').replace(/\s+/g, '');
}

/** A file may come from anyone. With exactly our schema it has no view or trigger to run. */
function checkProject(db: Connection, path: string, migrations: readonly string[]): void {
  const format = formatOf(db);
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID || format < 1)
    throw fileError('open', path, 'it is not a Gridwright project');
  if (format > migrations.length)
    throw fileError('open', path, `a newer Gridwright saved it, in format ${format}. Update Gridwright`);
  const model = createDatabase(migrations.slice(0, format));
  const expected = schemaOf(model);
  model.close();
  if (schemaOf(db) !== expected) throw damaged(path, 'its tables are not those of a project');
  if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damaged(path, 'its pages do not add up');
}

/** Takes SQLite's reserved lock at once or not at all. It keeps out other writers and lets readers in. */
export function reserve(db: Connection): void {
  db.pragma('busy_timeout = 0');
  try {
    db.exec('BEGIN IMMEDIATE');
  } finally {
    db.pragma(`busy_timeout = ${WAIT_MS}`);
  }
}

/** An empty project in memory. */
export function createDatabase(migrations = MIGRATIONS): Connection {
  const db = connect(':memory:');
  db.exec(`PRAGMA auto_vacuum = FULL; PRAGMA application_id = ${APPLICATION_ID}`);
  migrate(db, migrations);
  return db;
}

/** Opens a file for editing, and leaves it reserved. An older format is backed up and migrated. */
export function openDatabase(path: string, migrations = MIGRATIONS): Connection {
  checkReadable(path, MOST_PROJECT_BYTES);
  return explained('open', path, () => {
    const db = connect(path);
    return closingOnFailure(db, () => {
      checkProject(db, path, migrations);
      // With a rollback journal the file itself holds every commit, so it can be copied at any time.
      db.exec('PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON');
      // What was deleted must not travel on when the file is mailed.
      db.pragma('secure_delete = ON');
      reserve(db);
      if (formatOf(db) === migrations.length) return;
      writeWhole(`${path}.format-${formatOf(db)}.backup`, db.serialize());
      migrate(db, migrations);
      db.exec('COMMIT');
      reserve(db);
    });
  });
}

/** A copy in memory, in the present format. The file is not changed and may be open elsewhere. */
export function copyDatabase(path: string, migrations = MIGRATIONS): Connection {
  checkReadable(path, MOST_PROJECT_BYTES);
  return explained('open', path, () => {
    const source = connect(path);
    let image: Buffer;
    try {
      source.exec('BEGIN');
      checkProject(source, path, migrations);
      image = source.serialize();
    } finally {
      source.close();
    }
    // These header bytes are 2 where another program left the file in WAL mode, which memory lacks.
    const db = connect(image.fill(1, 18, 20));
    return closingOnFailure(db, () => migrate(db, migrations));
  });
}

/** For one short read. Unlike a copy it needs no memory for the runs, but an older format must be copied. */
export function readDatabase(path: string): Connection {
  checkReadable(path, MOST_PROJECT_BYTES);
  return explained('open', path, () => {
    const db = connect(path);
    closingOnFailure(db, () => {
      db.exec('PRAGMA query_only = ON; BEGIN');
      checkProject(db, path, MIGRATIONS);
    });
    if (formatOf(db) === MIGRATIONS.length) return db;
    db.close();
    return copyDatabase(path);
  });
}

/** A project that grew past the limit would never open again. */
export function checkSize(db: Connection, name: string): void {
  const [pages, size] = ['page_count', 'page_size'].map(
    (each) => db.pragma(each, { simple: true }) as number,
  );
  if (pages * size <= MOST_PROJECT_BYTES) return;
  throw fileError(
    'save',
    name,
    `it would be larger than ${MOST_PROJECT_BYTES / MEGABYTE} MB. Delete some runs`,
  );
}

function refuseIfOpenElsewhere(path: string): void {
  const db = connect(path);
  try {
    reserve(db);
  } catch (error) {
    if (errorCode(error).startsWith('SQLITE_BUSY')) throw error;
  } finally {
    db.close();
  }
}

export function writeDatabase(db: Connection, path: string): void {
  checkWritable(path);
  explained('write', path, () => {
    if (existsSync(path)) refuseIfOpenElsewhere(path);
    // SQLite would play an earlier file's journal into the new one.
    for (const suffix of ['-journal', '-wal']) rmSync(path + suffix, { force: true });
    writeWhole(path, db.serialize());
  });
}
