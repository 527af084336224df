import { rmSync } from 'node:fs';
import type { Edited, History, Run, RunSummary } from '../../src-shared/api.ts';
import { applyChanges } from '../../src-shared/changes.ts';
import type { Change } from '../../src-shared/changes.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import type { StudyResult } from '../../src-shared/results.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { isSameFile } from '../store/files.ts';
import { firstFault } from '../store/integrity.ts';
import { ProjectFile } from '../store/project-file.ts';
import type { StoredRun, StoredSummary } from '../store/runs.ts';
import { fingerprint } from './fingerprint.ts';
import type { UserData } from './user-data.ts';

interface Step {
  label: string;
  changes: Change[];
}

const MOST_UNDO_STEPS = 1000;

/** The open project: its file, its network in memory, and its undo history. */
export class Project {
  #file: ProjectFile;
  #network: Network;
  #runs: StoredSummary[];
  /** Looking through a run asks for it many times over. */
  #lastRead: StoredRun | null = null;
  #undo: Step[] = [];
  #redo: Step[] = [];
  readonly #userData: UserData;

  /** Takes over `file`, and closes it if it cannot be read. */
  constructor(file: ProjectFile, userData: UserData) {
    try {
      this.#network = file.network();
      this.#runs = file.runs();
    } catch (error) {
      file.close();
      throw error;
    }
    this.#file = file;
    this.#userData = userData;
  }

  get network(): Network {
    return this.#network;
  }

  /** Null while the project is untitled. */
  get path(): string | null {
    const { path } = this.#file;
    return path && !this.#userData.isUntitled(path) ? path : null;
  }

  get history(): History {
    return { undo: this.#undo.at(-1)?.label ?? null, redo: this.#redo.at(-1)?.label ?? null };
  }

  isAt(path: string): boolean {
    return this.#file.path !== null && isSameFile(this.#file.path, path);
  }

  markRecent(): void {
    if (this.#file.path) this.#userData.remember(this.#file.path);
  }

  edit(label: string | null, changes: Change[]): Edited {
    // A layout can be made again, so it alone does not make an untitled project worth keeping.
    const inverse = this.#apply(changes, label !== null);
    if (label !== null && changes.length > 0) {
      this.#undo = [...this.#undo.slice(1 - MOST_UNDO_STEPS), { label, changes: inverse }];
      this.#redo = [];
    }
    return this.#edited(changes);
  }

  undo(): Edited {
    return this.#step(this.#undo, this.#redo);
  }

  redo(): Edited {
    return this.#step(this.#redo, this.#undo);
  }

  settings(study: StudyId): Settings {
    return this.#file.settings(study);
  }

  setSettings(study: StudyId, settings: Settings): void {
    this.#onDisk().setSettings(study, settings);
  }

  runs(): RunSummary[] {
    return this.#runs.map((run) => this.#judged(run));
  }

  run(id: number): Run {
    this.#requireRun(id);
    if (this.#lastRead?.id !== id) this.#lastRead = this.#file.run(id);
    return this.#judged(this.#lastRead);
  }

  addRun(input: { study: StudyId; network: Network; settings: Settings }, result: StudyResult): number {
    const { study, network, settings } = input;
    const names = new Set(this.#runs.map((run) => run.name));
    let number = this.#runs.filter((run) => run.study === study).length + 1;
    while (names.has(`${STUDIES[study].title} ${number}`)) number++;
    const name = `${STUDIES[study].title} ${number}`;
    const finishedAt = new Date().toISOString();
    const run = { study, network, settings, result, name, finishedAt, fingerprint: fingerprint(network) };
    return this.#changeRuns((file) => file.addRun(run));
  }

  renameRun(id: number, name: string): void {
    this.#requireRun(id);
    this.#changeRuns((file) => file.renameRun(id, name));
  }

  deleteRun(id: number): void {
    this.#requireRun(id);
    this.#changeRuns((file) => file.deleteRun(id));
  }

  saveAs(path: string): void {
    if (this.isAt(path)) return;
    const left = this.#file.path;
    this.#moveTo(path);
    if (left && this.#userData.isUntitled(left)) rmSync(left, { force: true });
  }

  close(): void {
    this.#file.close();
  }

  #moveTo(path: string): void {
    this.#file.writeCopy(path);
    const file = ProjectFile.open(path);
    this.#file.close();
    this.#file = file;
    this.markRecent();
  }

  /** An untitled project gets a file in the user's data folder once it holds work. */
  #onDisk(): ProjectFile {
    if (!this.#file.path) this.#moveTo(this.#userData.newUntitledPath(this.#network.properties.name));
    return this.#file;
  }

  #apply(changes: Change[], isWork: boolean): Change[] {
    const { network, inverse } = applyChanges(this.#network, changes);
    const fault = firstFault(network);
    if (fault) throw new InputError(`The edit was not made, because after it ${fault}.`);
    (isWork ? this.#onDisk() : this.#file).change(changes);
    this.#network = network;
    return inverse;
  }

  #step(from: Step[], to: Step[]): Edited {
    const step = from.at(-1);
    if (!step) return this.#edited([]);
    to.push({ label: step.label, changes: this.#apply(step.changes, true) });
    from.pop();
    return this.#edited(step.changes);
  }

  #edited(changes: Change[]): Edited {
    return { changes, history: this.history, runs: this.runs() };
  }

  #judged<R extends StoredSummary>({
    fingerprint: then,
    ...run
  }: R): Omit<R, 'fingerprint'> & { stale: boolean } {
    return { ...run, stale: then !== fingerprint(this.#network) };
  }

  #requireRun(id: number): void {
    if (!this.#runs.some((run) => run.id === id))
      throw new InputError('That run is no longer in the project.');
  }

  #changeRuns<T>(change: (file: ProjectFile) => T): T {
    const result = change(this.#onDisk());
    this.#runs = this.#file.runs();
    this.#lastRead = null;
    return result;
  }
}
