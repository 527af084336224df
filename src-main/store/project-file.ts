import type { Change } from '../../src-shared/changes.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import {
  checkSize,
  copyDatabase,
  createDatabase,
  openDatabase,
  readDatabase,
  reserve,
  writeDatabase,
} from './database.ts';
import type { Connection } from './database.ts';
import { damaged, explained, fileError } from './failures.ts';
import { firstFault, firstRunFault } from './integrity.ts';
import { OPEN_NETWORK, readNetwork, writeChanges, writeNetwork } from './networks.ts';
import { deleteRun, listRuns, readRun, renameRun, writeRun } from './runs.ts';
import type { NewRun, StoredRun, StoredSummary } from './runs.ts';
import { readSettings, writeSettings } from './settings.ts';
import { BadValue } from './table.ts';

/** A project in SQLite. Each write is one transaction, which is on the disk when the call returns. */
export class ProjectFile {
  /** Null while the project is in memory. */
  readonly path: string | null;
  readonly #db: Connection;
  /** What messages call the file. */
  readonly #name: string;
  readonly #dataVersion: unknown;

  private constructor(db: Connection, path: string | null, name: string) {
    this.#db = db;
    this.path = path;
    this.#name = name;
    this.#dataVersion = db.pragma('data_version', { simple: true });
  }

  static inMemory(network: Network): ProjectFile {
    const file = new ProjectFile(createDatabase(), null, 'the project');
    file.#write((db) => writeNetwork(db, OPEN_NETWORK, network));
    return file;
  }

  /** No other window can open the file until this one closes it. */
  static open(path: string): ProjectFile {
    return new ProjectFile(openDatabase(path), path, path);
  }

  static copyInMemory(path: string): ProjectFile {
    return new ProjectFile(copyDatabase(path), null, path);
  }

  /** Reads a file that may be open elsewhere. That window's saves wait until `work` returns. */
  static reading<T>(path: string, work: (file: ProjectFile) => T): T {
    const file = new ProjectFile(readDatabase(path), null, path);
    try {
      return work(file);
    } finally {
      file.close();
    }
  }

  network(): Network {
    return this.#read((db) => {
      const network = readNetwork(db, OPEN_NETWORK);
      const fault = firstFault(network);
      if (fault) throw new BadValue(fault);
      return network;
    });
  }

  settings(study: StudyId): Settings {
    return this.#read((db) => readSettings(db, study));
  }

  runs(): StoredSummary[] {
    return this.#read(listRuns);
  }

  run(id: number): StoredRun {
    return this.#read((db) => {
      const run = readRun(db, id);
      const fault = firstRunFault(run.network, run.result.solutions);
      if (fault) throw new BadValue(`in one of its runs, ${fault}`);
      return run;
    });
  }

  change(changes: readonly Change[]): void {
    this.#write((db) => writeChanges(db, changes));
  }

  setSettings(study: StudyId, settings: Settings): void {
    this.#write((db) => writeSettings(db, study, settings));
  }

  addRun(run: NewRun): number {
    return this.#write((db) => writeRun(db, run));
  }

  renameRun(id: number, name: string): void {
    this.#write((db) => renameRun(db, id, name));
  }

  deleteRun(id: number): void {
    this.#write((db) => deleteRun(db, id));
  }

  writeCopy(path: string): void {
    writeDatabase(this.#db, path);
  }

  close(): void {
    this.#db.close();
  }

  #read<T>(work: (db: Connection) => T): T {
    try {
      return explained('read', this.#name, () => work(this.#db));
    } catch (error) {
      throw error instanceof BadValue ? damaged(this.#name, error.message) : error;
    }
  }

  /** Between writes an empty transaction stays open, whose lock marks the file as ours. */
  #write<T>(work: (db: Connection) => T): T {
    const db = this.#db;
    return explained('save', this.#name, () => {
      if (!db.inTransaction) reserve(db);
      try {
        if (db.pragma('data_version', { simple: true }) !== this.#dataVersion)
          throw fileError('save', this.#name, 'another program has changed it. Open it again');
        const result = work(db);
        checkSize(db, this.#name);
        db.exec('COMMIT');
        return result;
      } finally {
        this.#reserveAgain();
      }
    });
  }

  #reserveAgain(): void {
    try {
      if (this.#db.inTransaction) this.#db.exec('ROLLBACK');
      reserve(this.#db);
    } catch {
      // The write's own outcome stands. The next write tries again and reports the failure.
    }
  }
}
