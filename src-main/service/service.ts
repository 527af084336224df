import { EventEmitter } from 'node:events';
import { dirname, resolve } from 'node:path';
import type { Api, AppEvent, FileFormat, Session, SolutionRef } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import type { Progress, Solution } from '../../src-shared/results.ts';
import { STUDIES, STUDY_IDS } from '../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { extensionOf } from '../formats/format.ts';
import { FORMATS } from '../formats/index.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../store/files.ts';
import { messageOf, validated } from './calls.ts';
import { checkExportable, writeOutput, readNamed } from './exchange.ts';
import type { NamedBytes } from './exchange.ts';
import { listFolder } from './folders.ts';
import { Job } from './job.ts';
import type { JobInput, JobOptions, JobOutcome } from './job.ts';
import { LiveFlow } from './live-flow.ts';
import { openAtLaunch, openBytes, openImported, openPath, openUntitled } from './opening.ts';
import type { Opened } from './opening.ts';
import { userDataFolder } from './paths.ts';
import type { Project } from './project.ts';
import { blankNetwork, listExamples, loadExample } from './resources.ts';
import { modelSubject, runSubject } from './subjects.ts';
import { loadTables, readSource, writeTemplate } from './table-import.ts';
import { UserData } from './user-data.ts';

export interface ServiceOptions {
  /** The file to open first. */
  file?: string;
  userDataFolder?: string;
  jobs?: JobOptions;
}

interface Running {
  study: StudyId;
  progress: Progress | null;
  job: Job;
  /** Settles once the run is recorded. */
  ended: Promise<void>;
}

/** One window's project and jobs. It trusts its caller: `answer` checks what comes from outside. */
export class Service extends EventEmitter<{ event: [AppEvent]; opened: [path: string] }> {
  #opened: Opened;
  #running: Running | null = null;
  #switching: Promise<unknown> = Promise.resolve();
  readonly #userData: UserData;
  readonly #examples: Session['examples'];
  readonly #options: ServiceOptions;
  readonly #liveFlow = new LiveFlow();

  private constructor(
    opened: Opened,
    userData: UserData,
    examples: Session['examples'],
    options: ServiceOptions,
  ) {
    super();
    this.#opened = opened;
    this.#userData = userData;
    this.#examples = examples;
    this.#options = options;
  }

  static async start(options: ServiceOptions = {}): Promise<Service> {
    const userData = new UserData(options.userDataFolder ?? userDataFolder());
    const examples = await listExamples();
    const opened = await (options.file ? openPath(resolve(options.file), userData) : openAtLaunch(userData));
    opened.project.markRecent();
    return new Service(opened, userData, examples, options);
  }

  readonly api: Api = {
    session: async () => this.#session(),
    newProject: () => this.#switchTo(async () => openUntitled(blankNetwork(), this.#userData)),
    openFile: ({ path }) =>
      this.#switchTo(async () =>
        this.#project.isAt(path) ? this.#opened : openPath(resolve(path), this.#userData),
      ),
    openBytes: ({ name, base64 }) =>
      this.#switchTo(() => openBytes(name, Buffer.from(base64, 'base64'), this.#userData)),
    openExample: ({ id }) => this.#switchTo(async () => openUntitled(await loadExample(id), this.#userData)),
    saveAs: async ({ path }) => {
      this.#project.saveAs(resolve(isProjectPath(path) ? path : `${path}.${PROJECT_EXTENSION}`));
      this.#announcePath();
      return this.#session();
    },
    exportFile: async ({ path, solution: ref }) => {
      // Only a report can do without a solution.
      if (ref && (ref.index > 0 || extensionOf(path) !== 'html')) this.#find(ref);
      const subject = ref ? runSubject(this.#project, ref) : { network: this.#project.network };
      return { notes: await writeOutput(resolve(path), subject) };
    },
    exportModel: async ({ path, study }) => {
      checkExportable(resolve(path), ['model']);
      return { notes: await writeOutput(resolve(path), modelSubject(this.#project, study)) };
    },
    previewTables: async ({ source }) => {
      const { name, bytes } = readSource(source);
      return (await loadTables()).previewTables(name, bytes);
    },
    openTables: ({ source, matches }) =>
      this.#switchTo(async () => {
        const { name, bytes } = readSource(source);
        return openImported((await loadTables()).importTables(name, bytes, matches), this.#userData);
      }),
    mergeTables: async ({ source, matches }) => {
      const { name, bytes } = readSource(source);
      return (await loadTables()).mergeTables(name, bytes, matches, this.#project.network);
    },
    writeTemplate: async ({ path }) => {
      await writeTemplate(resolve(path));
      return null;
    },
    formats: async (): Promise<FileFormat[]> => FORMATS,
    listFolder: async ({ path }) => listFolder(resolve(path ?? dirname(this.projectPath ?? '.'))),

    edit: async ({ label, changes }) => this.#project.edit(label, changes),
    undo: async () => this.#project.undo(),
    redo: async () => this.#project.redo(),

    setSettings: async ({ study, settings }) => {
      const merged = { ...this.#project.settings(study), ...settings };
      const checked = validated<Settings>(STUDIES[study].settings, merged, 'A setting');
      this.#project.setSettings(study, checked);
      return checked;
    },
    startRun: async ({ study, startFrom }) => {
      this.#startRun(study, startFrom);
      return null;
    },
    checkSolution: async ({ study, path }) => {
      this.#startRun(study, null, readNamed(resolve(path)));
      return null;
    },
    stopRun: async () => {
      this.#running?.job.stop();
      return null;
    },
    getRun: async ({ id }) => this.#project.run(id),
    renameRun: async ({ id, name }) => {
      this.#project.renameRun(id, name);
      return this.#project.runs();
    },
    deleteRun: async ({ id }) => {
      this.#project.deleteRun(id);
      return this.#project.runs();
    },
    solveFlow: ({ solution: ref, without }) =>
      this.#liveFlow.solve(JSON.stringify([ref, without]), () => {
        if (!ref) return { network: this.#project.network, without, controls: true };
        const { network, solution } = this.#find(ref);
        return { network: plannedNetwork(network, solution.changes), without, controls: false };
      }),

    preferences: async () => this.#userData.preferences(),
    setPreference: async ({ key, value }) => {
      this.#userData.setPreference(key, value);
      return null;
    },
  };

  /** A running study is stopped, and its best plan is saved first. */
  async close(): Promise<void> {
    await this.#switching;
    await Promise.all([this.#finishRun(), this.#liveFlow.close()]);
    this.#project.close();
  }

  /** Null while the project is untitled. */
  get projectPath(): string | null {
    return this.#project.path;
  }

  get #project(): Project {
    return this.#opened.project;
  }

  #announcePath(): void {
    if (this.projectPath) this.emit('opened', this.projectPath);
  }

  #session(): Session {
    const project = this.#project;
    const settings = Object.fromEntries(STUDY_IDS.map((study) => [study, project.settings(study)]));
    return {
      path: project.path,
      network: project.network,
      settings: settings as Session['settings'],
      runs: project.runs(),
      history: project.history,
      running: this.#running && { study: this.#running.study, progress: this.#running.progress },
      imported: this.#takeImported(),
      recentFiles: this.#userData.recentFiles().filter((path) => !project.isAt(path)),
      examples: this.#examples,
    };
  }

  /** An import's summary is told once, not again after each reload. */
  #takeImported(): Session['imported'] {
    const { imported } = this.#opened;
    this.#opened.imported = null;
    return imported;
  }

  /** The open project and its run are touched only once the next project has opened. */
  #switchTo(open: () => Promise<Opened>): Promise<Session> {
    const session = this.#switching.then(async () => {
      const next = await open();
      if (next !== this.#opened) {
        await this.#finishRun();
        this.#project.close();
        this.#opened = next;
        next.project.markRecent();
        this.#announcePath();
      }
      return this.#session();
    });
    this.#switching = session.catch(() => null);
    return session;
  }

  #find({ runId, index }: SolutionRef): { network: Network; solution: Solution } {
    const { name, network, result } = this.#project.run(runId);
    const solution = result.solutions.at(index);
    if (!solution) throw new InputError(`${name} has no solution ${index + 1}.`);
    return { network, solution };
  }

  #startRun(study: StudyId, startFrom: SolutionRef | null, solutionFile?: NamedBytes): void {
    if (this.#running) throw new InputError('A study is already running. Stop it, or wait for it to end.');
    const input: JobInput = {
      study,
      network: this.#project.network,
      settings: this.#project.settings(study),
      startFrom: startFrom && this.#find(startFrom).solution,
      startedAt: Date.now(),
      solutionFile,
    };
    const onProgress = (progress: Progress): void => {
      if (this.#running) this.#running.progress = progress;
      this.emit('event', { type: 'progress', study, progress });
    };
    const job = new Job(input, onProgress, this.#options.jobs);
    this.#running = {
      study,
      progress: null,
      job,
      ended: job.outcome.then((end) => this.#record(input, end)),
    };
  }

  #record(input: JobInput, { result, error }: JobOutcome): void {
    const ended = { runId: null as number | null, error };
    try {
      if (result) ended.runId = this.#project.addRun(input, result);
      if (result && error) ended.error = `${error} The best answer so far is kept.`;
    } catch (failure) {
      ended.error = messageOf(failure);
    }
    this.#running = null;
    this.emit('event', { type: 'run-ended', ...ended, runs: this.#project.runs() });
  }

  async #finishRun(): Promise<void> {
    this.#running?.job.stop();
    await this.#running?.ended;
  }
}
