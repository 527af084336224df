import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { ImportSummary } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Imported } from '../formats/format.ts';
import { importNetwork } from '../formats/index.ts';
import { explained } from '../store/failures.ts';
import { isProjectPath, isWritable } from '../store/files.ts';
import { ProjectFile } from '../store/project-file.ts';
import { importFile } from './exchange.ts';
import { Project } from './project.ts';
import { FIRST_EXAMPLE, loadExample, withCatalogue } from './resources.ts';
import type { UserData } from './user-data.ts';

export interface Opened {
  project: Project;
  imported: ImportSummary | null;
}

export function openUntitled(network: Network, userData: UserData): Opened {
  return { project: new Project(ProjectFile.inMemory(network), userData), imported: null };
}

export function openImported({ network, summary }: Imported, userData: UserData): Opened {
  const filled = withCatalogue(network);
  const note = 'New equipment comes from the default catalogue, whose prices are rough figures in euros.';
  const assumed = filled === network ? summary.assumed : [...summary.assumed, note];
  return { ...openUntitled(filled, userData), imported: { ...summary, assumed } };
}

export async function openPath(path: string, userData: UserData): Promise<Opened> {
  if (!isProjectPath(path)) return openImported(await importFile(path), userData);
  if (!existsSync(path) || isWritable(path))
    return { project: new Project(ProjectFile.open(path), userData), imported: null };
  const note = `${basename(path)} or its folder is read-only, so this is an untitled copy. Use Save as to keep it.`;
  return {
    project: new Project(ProjectFile.copyInMemory(path), userData),
    imported: { read: [], assumed: [note], leftOut: [] },
  };
}

export async function openBytes(name: string, bytes: Buffer, userData: UserData): Promise<Opened> {
  if (!isProjectPath(name)) return openImported(await importNetwork(name, bytes), userData);
  // Through a file, so that a dropped project meets the same checks as any other.
  const folder = mkdtempSync(join(tmpdir(), 'gridwright-'));
  try {
    const path = join(folder, basename(name));
    explained('open', path, () => writeFileSync(path, bytes));
    return { project: new Project(ProjectFile.copyInMemory(path), userData), imported: null };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The project that was last worked on, saved or not, or else the small example. */
export async function openAtLaunch(userData: UserData): Promise<Opened> {
  const [last] = userData.recentFiles();
  try {
    if (last) return await openPath(last, userData);
  } catch (error) {
    // It stays among the recent files, where choosing it tells why it does not open.
    if (!(error instanceof InputError)) throw error;
  }
  return openUntitled(await loadExample(FIRST_EXAMPLE), userData);
}
