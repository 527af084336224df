import type { Change } from './changes.ts';
import type { ElementRef } from './elements.ts';
import type { Network } from './network.ts';
import type { Progress, Solution, StudyResult } from './results.ts';
import type { Settings, StudyId } from './studies/index.ts';
import type { FilePreview, TableMatch } from './table-import.ts';

export interface RunSummary {
  id: number;
  study: StudyId;
  name: string;
  /** ISO 8601. */
  finishedAt: string;
  answered: boolean;
  headline: string;
  objective: number | null;
  /** Something that solvers read has changed since the run. */
  stale: boolean;
}

export interface Run extends RunSummary {
  /** The network and settings as they were. */
  network: Network;
  settings: Settings;
  result: StudyResult;
}

/** The labels of the edits that undo and redo would reverse. */
export interface History {
  undo: string | null;
  redo: string | null;
}

export interface ImportSummary {
  read: string[];
  assumed: string[];
  leftOut: string[];
}

export interface Session {
  /** Null while the project is untitled. */
  path: string | null;
  network: Network;
  settings: Record<StudyId, Settings>;
  runs: RunSummary[];
  history: History;
  running: { study: StudyId; progress: Progress | null } | null;
  /** Set where the project has just been made from another format. */
  imported: ImportSummary | null;
  recentFiles: string[];
  examples: { id: string; title: string; description: string }[];
}

export interface Edited {
  /** What the caller applies to its own copy of the network. */
  changes: Change[];
  history: History;
  runs: RunSummary[];
}

/** One solution of a run. */
export interface SolutionRef {
  runId: number;
  index: number;
}

export interface FileFormat {
  name: string;
  /** Without the dot. */
  extensions: string[];
  reads: boolean;
  writes: boolean;
  /** It can be previewed and merged. */
  tables: boolean;
}

/** A file on disk, or a dropped one, whose path a browser does not tell. */
export type FileSource = { path: string } | { name: string; base64: string };

export interface TableImport {
  source: FileSource;
  /** One for each table of the preview. */
  matches: TableMatch[];
}

export interface Folder {
  path: string;
  parent: string | null;
  entries: { name: string; path: string; isFolder: boolean }[];
}

/** All that the window can ask of the service. A call that fails changes nothing. */
export interface Api {
  session(): Promise<Session>;
  newProject(): Promise<Session>;
  /** A project opens in place. Any other format becomes an untitled project. */
  openFile(request: { path: string }): Promise<Session>;
  /** For a dropped file, whose path a browser does not tell. It becomes an untitled project. */
  openBytes(request: { name: string; base64: string }): Promise<Session>;
  openExample(request: { id: string }): Promise<Session>;
  saveAs(request: { path: string }): Promise<Session>;
  /** Writes a plan, or with no `solution` the whole problem, as a case, drawing or report by the extension. */
  exportFile(request: { path: string; solution: SolutionRef | null }): Promise<{ notes: string[] }>;
  /** Writes the study's model of the open network as MPS or LP. */
  exportModel(request: { path: string; study: StudyId }): Promise<{ notes: string[] }>;
  previewTables(request: { source: FileSource }): Promise<FilePreview>;
  /** The tables become an untitled project. */
  openTables(request: TableImport): Promise<Session>;
  /** The changes that would merge the tables into the open network. One `edit` makes them. */
  mergeTables(request: TableImport): Promise<{ changes: Change[]; summary: ImportSummary }>;
  writeTemplate(request: { path: string }): Promise<null>;
  formats(): Promise<FileFormat[]>;
  /** For the browser host's file dialog. A null path starts in the project's folder. */
  listFolder(request: { path: string | null }): Promise<Folder>;

  /** One transaction and one undo step. A null label, as for a layout, makes no undo step. */
  edit(request: { label: string | null; changes: Change[] }): Promise<Edited>;
  undo(): Promise<Edited>;
  redo(): Promise<Edited>;

  setSettings(request: { study: StudyId; settings: Settings }): Promise<Settings>;
  /** Returns at once. Events tell the rest. */
  startRun(request: { study: StudyId; startFrom: SolutionRef | null }): Promise<null>;
  /** Starts a run that checks another solver's answer to `exportModel` in AC. */
  checkSolution(request: { study: StudyId; path: string }): Promise<null>;
  stopRun(): Promise<null>;
  getRun(request: { id: number }): Promise<Run>;
  renameRun(request: { id: number; name: string }): Promise<RunSummary[]>;
  deleteRun(request: { id: number }): Promise<RunSummary[]>;
  /** An AC flow that is not recorded, of a solution's network or else of the open one. */
  solveFlow(request: { solution: SolutionRef | null; without: ElementRef | null }): Promise<Solution>;

  /** Panel sizes, the theme and the like. They belong to the user, not to the project. */
  preferences(): Promise<Record<string, string | number | boolean>>;
  setPreference(request: { key: string; value: string | number | boolean }): Promise<null>;
}

export type AppEvent =
  | { type: 'progress'; study: StudyId; progress: Progress }
  /** `error` is set where the run failed. It may still have left its best plan as `runId`. */
  | { type: 'run-ended'; runId: number | null; runs: RunSummary[]; error: string | null }
  /** The desktop asks for a file to be opened. */
  | { type: 'open-file'; path: string }
  /** A native menu item was chosen. */
  | { type: 'action'; id: string };

/** Both transports carry these as strings, through `wire.ts`. */
export interface Call {
  method: keyof Api;
  request?: unknown;
}
export type Reply = { value: unknown } | { error: string };

export interface MenuSection {
  label: string;
  /** Null is a separator. The window handles the keys itself, so accelerators are only shown. */
  items: ({ id: string; label: string; accelerator: string | null; enabled: boolean } | null)[];
}

export interface FileRequest {
  mode: 'open' | 'save';
  title: string;
  suggestedName: string | null;
  formats: Pick<FileFormat, 'name' | 'extensions'>[];
}

/** `window.gridwright` under Electron. Every string is a message of `wire.ts`, paths excepted. */
export interface Bridge {
  call(call: string): Promise<string>;
  onEvent(listener: (event: string) => void): void;
  setMenu(sections: string): void;
  chooseFile(request: string): Promise<string | null>;
}
