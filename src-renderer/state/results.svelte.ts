import type { Run, SolutionRef } from '../../src-shared/api.ts';
import { chosenMarks, overlay, solvedNetwork, viewOf } from '../../src-shared/drawing/view.ts';
import type { View } from '../../src-shared/drawing/view.ts';
import { compareNetworks } from '../../src-shared/editing/compare.ts';
import { findRow } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Solution } from '../../src-shared/results.ts';
import { api } from '../service/transport.ts';
import { project } from './project.svelte.ts';
import { workspace } from './workspace.svelte.ts';

/** One solution of a run, or the run alone where it has none. */
export class Shown {
  readonly run: Run;
  readonly index: number;
  readonly solution: Solution | undefined;
  readonly ref: SolutionRef | null;
  readonly name: string;
  readonly stale: boolean;
  readonly network: Network;

  constructor(run: Run, index: number) {
    this.run = run;
    this.index = index;
    this.solution = run.result.solutions.at(index);
    this.ref = this.solution ? { runId: run.id, index } : null;
    const summary = $derived(project.runs.find(({ id }) => id === run.id) ?? run);
    this.name = $derived(index > 0 ? `${summary.name}, ${this.solution?.label}` : summary.name);
    this.stale = $derived(summary.stale);
    this.network = $derived(
      solvedNetwork(run, this.solution, project.network, this.stale || project.pending > 0),
    );
  }
}

class Results {
  /** The result in the dock. */
  shown = $state.raw<Shown | null>(null);
  other = $state.raw<Shown | null>(null);
  /** Whether the drawing shows that result, and not the project as it stands. */
  drawn = $state(false);
  outage = $state.raw<{ without: ElementRef; flow: Solution } | null>(null);
  section = $state('Summary');
  /** The AC flow that follows each edit. */
  live = $state.raw<Solution | null>(null);

  comparison = $derived.by(() => {
    if (!this.shown || !this.other) return null;
    const [first, second] = [this.shown.network, this.other.network];
    return overlay(first, second, compareNetworks(first, second));
  });

  view: View = $derived.by(() => {
    const { shown, outage } = this;
    if (!shown || !this.drawn) return viewOf(project.network, this.live);
    if (this.comparison) return this.comparison.view;
    const marks = chosenMarks(shown.run.network, shown.solution);
    if (!outage) return viewOf(shown.network, shown.solution, marks);
    return {
      ...viewOf(shown.ref ? shown.network : project.network, outage.flow, marks),
      without: outage.without,
    };
  });

  /** The drawing shows a network whose ids may mean something else in the project. */
  frozen = $derived(this.drawn && (this.other !== null || (this.shown?.stale ?? false)));

  /** The selection, less what the drawing does not have. */
  selection = $derived(workspace.selection.filter(({ table, id }) => findRow(this.view.network, table, id)));

  #latestRequest = 0;

  async #fetch({ runId, index }: SolutionRef): Promise<Shown> {
    const known = [this.shown, this.other].find((each) => each?.run.id === runId)?.run;
    return new Shown(known ?? (await api.getRun({ id: runId })), index);
  }

  async open(ref: SolutionRef): Promise<void> {
    const request = ++this.#latestRequest;
    const shown = await this.#fetch(ref);
    if (request !== this.#latestRequest) return;
    if (shown.run !== this.shown?.run) this.section = 'Summary';
    this.shown = shown;
    this.other = this.outage = null;
    this.drawn = true;
    workspace.dock = 'results';
    workspace.tool = 'select';
  }

  async compareWith(ref: SolutionRef): Promise<void> {
    this.other = await this.#fetch(ref);
    this.outage = null;
    this.drawn = true;
    workspace.dock = 'results';
    workspace.selection = [];
  }

  /** Draws the result in the dock, intact or with one element out of service. */
  async draw(without: ElementRef | null): Promise<void> {
    const request = ++this.#latestRequest;
    const outage = without && {
      without,
      flow: await api.solveFlow({ solution: this.shown?.ref ?? null, without }),
    };
    if (request !== this.#latestRequest) return;
    this.outage = outage;
    this.drawn = true;
  }

  leave(): void {
    this.#latestRequest++;
    if (this.frozen) workspace.selection = [];
    this.drawn = false;
    this.outage = null;
  }

  close(): void {
    this.leave();
    this.shown = this.other = null;
  }
}

export const results = new Results();
