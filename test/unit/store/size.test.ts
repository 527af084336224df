import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { put } from '../../../src-shared/changes.ts';
import { newBus, newNetwork } from '../../../src-shared/defaults.ts';
import { scratch } from '../../support/platform/scratch.ts';

vi.mock('../../../src-main/store/limits.ts', () => ({
  MOST_PROJECT_BYTES: 2 ** 20,
  MOST_VALUE_BYTES: 2 ** 17,
  MOST_JSON_ITEMS: 1000,
}));

const named = (id, length) => put('buses', newBus({ id, name: 'x'.repeat(length) }));

function saved() {
  const path = scratch()('a.gridwright');
  ProjectFile.inMemory({ ...newNetwork(), buses: [newBus({ id: 1 })] }).writeCopy(path);
  return path;
}

test('a project never grows past what can be opened again', () => {
  const path = saved();
  const file = ProjectFile.open(path);
  const many = Array.from({ length: 20 }, (_, at) => named(at + 2, 60_000));
  expect(() => file.change(many)).toThrow('it would be larger than 1 MB');
  expect(() => file.change([named(2, 140_000)])).toThrow('One of the buses is too large');
  file.change(many.slice(0, 2));
  file.close();
  expect(ProjectFile.reading(path, (read) => read.network()).buses).toHaveLength(3);
});

test('an oversized value in a file from elsewhere is refused', () => {
  const path = saved();
  new Database(path).exec('UPDATE buses SET name = zeroblob(140000)').close();
  expect(() => ProjectFile.reading(path, (read) => read.network())).toThrow('a value of over 0.125 MB');
});
