import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyDatabase, openDatabase } from '../../../src-main/store/database.ts';
import { MIGRATIONS } from '../../../src-main/store/migrations.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { remove } from '../../../src-shared/changes.ts';
import { newNetwork } from '../../../src-shared/defaults.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { everyElement, sampleRun } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';

function savedProject() {
  const inFolder = scratch();
  const path = inFolder('a.gridwright');
  const file = ProjectFile.inMemory(everyElement());
  file.addRun(sampleRun());
  file.writeCopy(path);
  return { inFolder, path };
}

function readAll(path) {
  const file = ProjectFile.open(path);
  try {
    return [file.network(), file.settings('design'), file.runs().map(({ id }) => file.run(id))];
  } finally {
    file.close();
  }
}

const sql = (script) => (path) => new Database(path).exec(`PRAGMA foreign_keys = OFF; ${script}`).close();
const overwrite = (from, to) => (path) => writeFileSync(path, readFileSync(path).fill(0xab, from, to));

test.each([
  ['an empty file', (path) => truncateSync(path), /not a Gridwright project/],
  ['text', (path) => writeFileSync(path, 'mpc.bus = [];'.repeat(99)), /not a Gridwright project/],
  ["another program's database", sql('PRAGMA application_id = 7'), /not a Gridwright project/],
  ['a newer format', sql('PRAGMA user_version = 999'), /newer Gridwright saved it, in format 999/],
  ['a cut-off file', (path) => truncateSync(path, 30_000), /damaged/],
  ['overwritten pages', overwrite(40_960, 49_152), /damaged/],
  ['a trigger', sql('CREATE TRIGGER t AFTER UPDATE ON buses BEGIN DELETE FROM runs; END'), /tables are not/],
  [
    'an endless view in place of a table',
    sql(
      'DROP TABLE banks; CREATE VIEW banks AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id FROM n) SELECT * FROM n',
    ),
    /tables are not/,
  ],
  ['text for a number', sql("UPDATE buses SET load_mw = 'much'"), /buses\.load_mw holds a wrong value/],
  ['broken JSON', sql("UPDATE buses SET carried = '{'"), /buses\.carried is not JSON/],
  [
    'deep JSON',
    sql(`UPDATE buses SET carried = '${'['.repeat(1e5)}"$number"${']'.repeat(1e5)}'`),
    /buses\.carried/,
  ],
  [
    'JSON that would fill the memory',
    sql(
      `UPDATE buses SET carried = '[' || replace(hex(zeroblob(2000000)), '0', '[],') || '1]' WHERE id = 1 AND network_id = 1`,
    ),
    /buses\.carried is too large/,
  ],
  ['a map that is an address', sql("UPDATE maps SET data_url = 'http://127.0.0.1/a.png'"), /maps\.data_url/],
  ['a missing bus', sql('DELETE FROM buses WHERE id = 3'), /ends at a bus that does not exist/],
  [
    'a run that lacks a bus',
    sql('DELETE FROM buses WHERE id = 3 AND network_id = 2'),
    /in one of its runs, .* ends at a bus that does not exist/,
  ],
  [
    'a plan that removes a bus in use',
    sql(`UPDATE solutions SET changes = '[{"table":"buses","id":3,"row":null}]'`),
    /in one of its runs, .* ends at a bus that does not exist/,
  ],
  [
    'flows of other branches',
    sql('UPDATE branch_states SET id = id + 9'),
    /lists branches that do not exist/,
  ],
  ['equipment of no kind', sql("UPDATE built SET element_table = 'x'"), /built\.element_table/],
  ['a missing network', sql('DELETE FROM networks'), /a network is missing/],
  [
    'a plan that is no plan',
    sql(`UPDATE solutions SET changes = '[{"table":"__proto__"}]'`),
    /solutions\.changes/,
  ],
])('%s is refused and left as it is', (_name, spoil, message) => {
  const { inFolder, path } = savedProject();
  spoil(path);
  const before = readFileSync(path);
  expect(() => readAll(path)).toThrow(message);
  expect(() => readAll(path)).toThrow(InputError);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(inFolder())).toEqual(['a.gridwright']);
});

test('a missing file, a folder and a huge file are refused', () => {
  const { inFolder, path } = savedProject();
  expect(() => readAll(inFolder('none.gridwright'))).toThrow(
    'Cannot open none.gridwright: there is no such file',
  );
  expect(existsSync(inFolder('none.gridwright'))).toBe(false);
  mkdirSync(inFolder('folder.gridwright'));
  expect(() => readAll(inFolder('folder.gridwright'))).toThrow('it is not a file');
  truncateSync(path, 2 ** 30 + 1);
  expect(() => readAll(path)).toThrow('larger than 1024 MB');
});

test('a file with bytes changed at random opens or is refused, and never fails otherwise', async () => {
  const { path } = savedProject();
  const sound = readFileSync(path);
  const used = [...sound.keys()].filter((index) => sound[index] !== 0);
  let refusals = 0;
  const flips = fc.array(fc.tuple(fc.nat(used.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.property(flips, (changes) => {
      const bytes = Buffer.from(sound);
      for (const [index, byte] of changes) bytes[used[index]] = byte;
      writeFileSync(path, bytes);
      try {
        readAll(path);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusals++;
      }
    }),
    { seed: 2, numRuns: 500 },
  );
  expect(refusals).toBeGreaterThan(100);
});

test('a file that is open elsewhere can be read, but neither opened nor saved over', () => {
  const { path } = savedProject();
  const first = ProjectFile.open(path);
  first.change([remove('banks', 1)]);
  expect(() => ProjectFile.open(path)).toThrow(/open in another window/);
  expect(() => ProjectFile.inMemory(newNetwork()).writeCopy(path)).toThrow(/open in another window/);
  expect(ProjectFile.copyInMemory(path).network().banks).toEqual([]);
  first.change([remove('maps', 1)]);
  first.close();
  expect(readAll(path)[0]).toEqual({ ...everyElement(), banks: [], maps: [] });
});

test.skipIf(process.platform === 'win32')(
  'an edit to a file that was moved away is refused, and Save as rescues it',
  () => {
    const { inFolder, path } = savedProject();
    const file = ProjectFile.open(path);
    renameSync(path, inFolder('moved.gridwright'));
    expect(() => file.change([remove('banks', 1)])).toThrow(/moved or deleted/);
    file.writeCopy(path);
    file.close();
    expect(readAll(path)[0]).toEqual(everyElement());
  },
);

test('a file that another program left in WAL mode opens, and is one file again', () => {
  const { inFolder, path } = savedProject();
  sql('PRAGMA journal_mode = WAL')(path);
  expect(ProjectFile.copyInMemory(path).network()).toEqual(everyElement());
  const file = ProjectFile.open(path);
  file.change([remove('banks', 1)]);
  expect(readdirSync(inFolder())).toEqual(['a.gridwright']);
  file.close();
});

test('a migration keeps a backup, and one that fails changes nothing', () => {
  const { path } = savedProject();
  const before = readFileSync(path);
  const addColumn = 'ALTER TABLE buses ADD COLUMN height REAL DEFAULT 7;';
  expect(() => openDatabase(path, [...MIGRATIONS, `${addColumn} DROP TABLE nothing`])).toThrow();
  const later = [...MIGRATIONS, addColumn];
  expect(copyDatabase(path, later).prepare('SELECT height FROM buses').pluck().get()).toBe(7);
  expect(readFileSync(path).equals(before)).toBe(true);

  openDatabase(path, later).close();
  const migrated = openDatabase(path, later);
  expect(migrated.prepare('SELECT height FROM buses').pluck().get()).toBe(7);
  migrated.close();
  expect(readAll(`${path}.format-${MIGRATIONS.length}.backup`)[0]).toEqual(everyElement());
  expect(() => readAll(path)).toThrow(/newer Gridwright/);
});
