import type { Edited, History, RunSummary, Session, SolutionRef } from '../../src-shared/api.ts';
import { applyChanges } from '../../src-shared/changes.ts';
import type { Change } from '../../src-shared/changes.ts';
import { newNetwork } from '../../src-shared/defaults.ts';
import { findProblems } from '../../src-shared/editing/problems.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { api } from '../service/transport.ts';
import { attempt } from './notices.svelte.ts';

/** The window's copy of the open project. Edits show at once, and reach the service in order. */
class Project {
  network = $state.raw<Network>(newNetwork());
  path = $state<string | null>(null);
  history = $state.raw<History>({ undo: null, redo: null });
  runs = $state.raw<RunSummary[]>([]);
  settings = $state.raw<Partial<Session['settings']>>({});
  running = $state.raw<Session['running']>(null);
  recentFiles = $state.raw<string[]>([]);
  examples = $state.raw<Session['examples']>([]);
  /** Counts the projects opened, for what must start afresh with each. */
  opened = $state(0);
  /** Edits that the service has not yet committed. */
  pending = $state(0);
  problems = $derived(findProblems(this.network));

  #committed = this.network;
  #queue: Promise<unknown> = Promise.resolve();

  load(session: Session): void {
    this.network = this.#committed = session.network;
    this.refresh(session);
    this.opened++;
  }

  refresh(session: Session): void {
    this.path = session.path;
    this.history = session.history;
    this.runs = session.runs;
    this.settings = session.settings;
    this.running = session.running;
    this.recentFiles = session.recentFiles;
    this.examples = session.examples;
  }

  /** Makes a call once all earlier ones have been answered. */
  inTurn<T>(call: () => Promise<T>): Promise<T> {
    const answer = this.#queue.then(call);
    this.#queue = answer.catch(() => null);
    return answer;
  }

  /** A null label makes no undo step. */
  commit(label: string | null, changes: Change[]): void {
    const before = this.network;
    const after = applyChanges(before, changes).network;
    this.network = after;
    this.#record(() => api.edit({ label, changes }), { before, after });
  }

  step(direction: 'undo' | 'redo'): void {
    this.#record(() => api[direction]());
  }

  #record(call: () => Promise<Edited>, shown?: { before: Network; after: Network }): void {
    this.pending++;
    void this.inTurn(async () => {
      await attempt(async () => {
        const { changes, history, runs } = await call();
        this.#committed =
          shown?.before === this.#committed ? shown.after : applyChanges(this.#committed, changes).network;
        this.history = history;
        this.runs = runs;
      });
      // This also takes back an edit that the service refused.
      if (--this.pending === 0) this.network = this.#committed;
    });
  }

  async setSettings(study: StudyId, settings: Settings): Promise<void> {
    this.settings = { ...this.settings, [study]: settings };
    try {
      await this.inTurn(() => api.setSettings({ study, settings }));
    } catch (error) {
      // The form must not show settings that a run would not use.
      this.settings = (await this.inTurn(() => api.session())).settings;
      throw error;
    }
  }

  async startRun(study: StudyId, startFrom: SolutionRef | null): Promise<void> {
    this.running = { study, progress: null };
    try {
      await this.inTurn(() => api.startRun({ study, startFrom }));
    } catch (error) {
      this.running = null;
      throw error;
    }
  }
}

export const project = new Project();
