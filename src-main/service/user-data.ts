import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { explained } from '../store/failures.ts';
import { isProjectPath, PROJECT_EXTENSION, writeWhole } from '../store/files.ts';

const MOST_RECENT_FILES = 12;

export const preferenceSchema = z.union([z.string().max(10_000), z.number(), z.boolean()]);
const stateSchema = z.object({
  recentFiles: z.array(z.string()).catch([]),
  preferences: z.record(z.string(), preferenceSchema).catch({}),
});
type State = z.infer<typeof stateSchema>;

/** What belongs to the user and to no project. It is read afresh each time, as other windows share it. */
export class UserData {
  readonly #statePath: string;
  readonly #untitledFolder: string;

  constructor(folder: string) {
    this.#statePath = join(folder, 'state.json');
    this.#untitledFolder = join(folder, 'untitled');
  }

  preferences(): State['preferences'] {
    return this.#read().preferences;
  }

  setPreference(key: string, value: z.infer<typeof preferenceSchema>): void {
    const state = this.#read();
    this.#write({ ...state, preferences: { ...state.preferences, [key]: value } });
  }

  /** Latest first. Untitled projects are among them, even if the list itself was lost. */
  recentFiles(): string[] {
    const listed = this.#read().recentFiles.filter((path) => existsSync(path));
    return [...new Set([...listed, ...this.#untitledFiles()])].slice(0, MOST_RECENT_FILES);
  }

  remember(path: string): void {
    const state = this.#read();
    const others = state.recentFiles.filter((other) => other !== path);
    try {
      this.#write({ ...state, recentFiles: [path, ...others].slice(0, MOST_RECENT_FILES) });
    } catch {
      // The project itself is safe, and must not fail to open over the list of recent files.
    }
  }

  isUntitled(path: string): boolean {
    return dirname(path) === this.#untitledFolder;
  }

  /** A free path whose name lets the user tell untitled projects apart. */
  newUntitledPath(projectName: string): string {
    this.#makeFolder(this.#untitledFolder);
    const name =
      projectName
        .replace(/[^\p{L}\p{N}]+/gu, ' ')
        .slice(0, 40)
        .trim() || 'Untitled';
    const day = new Date().toLocaleDateString('sv');
    for (let copy = 1; ; copy++) {
      const file = `${name} (unsaved, ${day}${copy > 1 ? `, ${copy}` : ''}).${PROJECT_EXTENSION}`;
      if (!existsSync(join(this.#untitledFolder, file))) return join(this.#untitledFolder, file);
    }
  }

  #untitledFiles(): string[] {
    if (!existsSync(this.#untitledFolder)) return [];
    return readdirSync(this.#untitledFolder)
      .filter(isProjectPath)
      .map((name) => join(this.#untitledFolder, name))
      .map((path) => ({ path, changedAt: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.changedAt - a.changedAt)
      .map(({ path }) => path);
  }

  #makeFolder(folder: string): void {
    explained('make the folder', folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  }

  #read(): State {
    try {
      return stateSchema.parse(JSON.parse(readFileSync(this.#statePath, 'utf8')));
    } catch {
      return stateSchema.parse({});
    }
  }

  #write(state: State): void {
    this.#makeFolder(dirname(this.#statePath));
    writeWhole(this.#statePath, JSON.stringify(state, null, 2));
  }
}
