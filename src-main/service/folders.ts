import { readdirSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Folder } from '../../src-shared/api.ts';
import { explained } from '../store/failures.ts';

function isFolder(entry: Dirent, path: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(path).isDirectory() : entry.isDirectory();
  } catch {
    return false;
  }
}

/** Folders first, then by name, without hidden entries. */
export function listFolder(path: string): Folder {
  const byName = new Intl.Collator('en', { numeric: true }).compare;
  const entries = explained('list', path, () => readdirSync(path, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => {
      const entryPath = join(path, entry.name);
      return { name: entry.name, path: entryPath, isFolder: isFolder(entry, entryPath) };
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName(a.name, b.name));
  return { path, parent: dirname(path) === path ? null : dirname(path), entries };
}
