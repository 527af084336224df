import { readdirSync, readFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDatabase } from '../../../src-main/store/database.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { snakeCase } from '../../../src-main/store/table.ts';
import { applyChanges, put, remove } from '../../../src-shared/changes.ts';
import { newBus, newNetwork } from '../../../src-shared/defaults.ts';
import { propertiesSchema, rowSchemas, TABLE_NAMES } from '../../../src-shared/network.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import { everyElement, sampleRun } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';

function saved(network = everyElement()) {
  const inFolder = scratch();
  const path = inFolder('a.gridwright');
  ProjectFile.inMemory(network).writeCopy(path);
  return { inFolder, path };
}

function withSql(path, work) {
  const db = new Database(path);
  try {
    return work(db);
  } finally {
    db.close();
  }
}

const valueOf = (path, sql) => withSql(path, (db) => db.prepare(sql).pluck().get());

test('every field of the network has a column, and every column a field', () => {
  const db = createDatabase();
  const columns = (table) => db.pragma(`table_info(${table})`).map(({ name }) => name);
  const fields = (schema) => Object.keys(schema.shape).map(snakeCase);
  expect(columns('networks').sort()).toEqual(['id', 'digest', ...fields(propertiesSchema)].sort());
  for (const table of TABLE_NAMES)
    expect(columns(snakeCase(table)).sort(), table).toEqual(
      ['network_id', ...fields(rowSchemas[table])].sort(),
    );
});

test('every kind of element and result comes back as it was, from one file', () => {
  expect(TABLE_NAMES.filter((table) => everyElement()[table].length === 0)).toEqual([]);
  const { inFolder, path } = saved();
  const file = ProjectFile.open(path);
  const id = file.addRun(sampleRun());
  expect(readdirSync(inFolder())).toEqual(['a.gridwright']);
  file.close();
  const reopened = ProjectFile.open(path);
  expect(reopened.network()).toEqual(everyElement());
  expect(reopened.run(id)).toEqual({
    ...sampleRun(),
    id,
    answered: false,
    headline: 'A plan was found.',
    objective: 9,
  });
  reopened.close();
  expect(readdirSync(inFolder())).toEqual(['a.gridwright']);
  expect(valueOf(path, 'SELECT load_mw FROM buses WHERE network_id = 1 AND number = 20')).toBe(30);
  expect(valueOf(path, "SELECT value FROM violations WHERE kind = 'rating'")).toBe(10.2);
});

test('after any edits the file holds what memory holds, bit for bit but for the sign of zero', async () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const id = fc.integer({ min: 1, max: 5 });
  const bus = fc.record({
    id,
    loadMw: number,
    xKm: fc.option(number),
    name: fc.string({ unit: 'grapheme' }),
  });
  const change = fc.oneof(
    bus.map((fields) => put('buses', newBus(fields))),
    id.map((each) => remove('buses', each)),
  );
  await fc.assert(
    fc.property(fc.array(fc.array(change)), (edits) => {
      let network = newNetwork();
      const file = ProjectFile.inMemory(network);
      for (const changes of edits) {
        file.change(changes);
        network = applyChanges(network, changes).network;
      }
      expect(file.network()).toEqual(network);
      file.close();
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('an edit of a large network rewrites only a few pages', () => {
  const buses = Array.from({ length: 5000 }, (_, index) => newBus({ id: index + 1 }));
  const { path } = saved({ ...newNetwork(), buses });
  const before = readFileSync(path);
  const file = ProjectFile.open(path);
  file.change([put('buses', { ...buses[2500], loadMw: 1 })]);
  file.close();
  const changedPages = new Set();
  readFileSync(path).forEach((byte, index) => byte !== before[index] && changedPages.add(index >> 12));
  expect(changedPages.size).toBeGreaterThan(0);
  expect(changedPages.size).toBeLessThan(8);
});

test('runs of one network share its copy, which goes with the last of them and leaves no trace', () => {
  const { path } = saved(newNetwork());
  const file = ProjectFile.open(path);
  const input = (minusZero) => ({
    ...everyElement(),
    buses: [newBus({ id: 1, name: 'Secret', vaDeg: minusZero }), newBus({ id: 3 })],
  });
  const [first, second] = [0, -0].map((zero) => file.addRun(sampleRun(input(zero))));
  expect(valueOf(path, 'SELECT count(*) FROM networks')).toBe(2);
  file.deleteRun(first);
  expect(file.run(second).network).toEqual(input(0));
  file.deleteRun(second);
  expect(file.addRun(sampleRun(newNetwork()))).toBeGreaterThan(second);
  file.close();
  expect(valueOf(path, 'SELECT count(*) FROM bus_states')).toBe(4);
  expect(readFileSync(path).includes('Secret')).toBe(false);
});

test('settings and runs of other versions are kept, and missing or wrong settings take their defaults', () => {
  const { path } = saved();
  const writer = ProjectFile.open(path);
  writer.addRun({ ...sampleRun(), study: 'later' });
  writer.close();
  withSql(path, (db) =>
    db.exec(`INSERT INTO settings VALUES ('design', 'model', '"later"'), ('design', 'timeLimit', '5'),
      ('design', 'gap', '{'), ('design', 'later', '1'), ('later', 'size', '2')`),
  );
  const file = ProjectFile.open(path);
  expect(file.settings('design')).toEqual({ ...STUDIES.design.settings.parse({}), timeLimit: 5 });
  expect(file.runs()).toEqual([]);
  file.setSettings('design', file.settings('design'));
  file.close();
  expect(valueOf(path, "SELECT count(*) FROM settings WHERE 'later' IN (study, name)")).toBe(2);
  expect(valueOf(path, 'SELECT count(*) FROM runs')).toBe(1);
});

test('a write that fails halfway leaves nothing behind', () => {
  const file = ProjectFile.inMemory(everyElement());
  const run = sampleRun(newNetwork());
  run.result.solutions[1].built = null;
  expect(() => file.addRun(run)).toThrow();
  expect(file.runs()).toEqual([]);
  expect(file.addRun(sampleRun())).toBe(1);
});
