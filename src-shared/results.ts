import type { Change } from './changes.ts';
import type { ElementRef } from './elements.ts';

export interface BusState {
  id: number;
  vm: number;
  vaDeg: number;
  /** What one more MWh here would cost, where the study gives prices. */
  price?: number;
}

export interface BranchState {
  id: number;
  /** Power that enters the branch at each end. */
  pFromMw: number;
  qFromMvar: number;
  pToMw: number;
  qToMvar: number;
  /** The larger end's MVA as a fraction of the rating, or null with no rating. */
  loading: number | null;
}

export interface GeneratorState {
  id: number;
  pMw: number;
  qMvar: number;
}

/** A solved flow. It lists only what is energized, sorted by id. */
export interface FlowState {
  /** `ac`, or the name of a linear model. */
  model: string;
  lossesMw: number;
  buses: BusState[];
  branches: BranchState[];
  generators: GeneratorState[];
}

/** A whole sentence for the engineer, and what it points at on the drawing. */
export interface Finding {
  message: string;
  elements: ElementRef[];
}

export type ViolationKind =
  | 'voltage'
  | 'rating'
  | 'angle'
  | 'active-power'
  | 'reactive-power'
  | 'unsupplied'
  | 'split'
  | 'no-convergence';

export interface Violation extends Finding {
  kind: ViolationKind;
  /** In p.u., MVA, degrees, MW or MVAr, by kind. Null where no number applies. */
  value: number | null;
  limit: number | null;
  /** The outage after which it occurs. */
  without: ElementRef | null;
}

export interface Figure {
  label: string;
  value: number | string;
  unit?: string;
  decimals?: number;
  /** One sentence on what the figure does and does not mean. */
  hint?: string;
}

export interface ResultRow {
  cells: (number | string | null)[];
  /** A click finds these. */
  elements: ElementRef[];
  /** A click shows the flow with this element out of service. */
  without?: ElementRef;
}

export interface ResultTable {
  title: string;
  columns: { label: string; unit?: string; decimals?: number }[];
  rows: ResultRow[];
}

export interface Chart {
  title: string;
  xLabel: string;
  yLabel: string;
  series: { label: string; mark: 'line' | 'step' | 'dot' | 'bar'; points: [number, number][] }[];
}

/** One state of the network that can be drawn: a flow, or a plan with its flow. */
export interface Solution {
  label: string;
  /** Applied to the study's input, these give the network that was solved. Adopting a plan applies them. */
  changes: Change[];
  /** The candidates of the input that the plan builds, and how many of each. */
  built: { element: ElementRef; count: number }[];
  /** True only after a full AC solve with no violation. */
  acValid: boolean;
  violations: Violation[];
  /** Null where AC did not converge or was not asked for. */
  ac: FlowState | null;
  /** The linear model's view of the same network. */
  linear: FlowState | null;
  figures: Figure[];
  tables: ResultTable[];
}

export interface Optimization {
  /** `optimal` and `infeasible` are proven in `boundModel`. That is `ac` only where every choice was ruled out or solved. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'no-solution';
  objective: number | null;
  bound: number | null;
  boundModel: string;
}

/** Every study answers in this form, so the app, the command line and the store need know no study. */
export interface StudyResult {
  /** False gives exit status 2. */
  answered: boolean;
  /** The verdict in one sentence. */
  headline: string;
  seconds: number;
  optimization: Optimization | null;
  /** Causes of failure, assumptions, and what is and is not proven. */
  findings: Finding[];
  /** Best first. */
  solutions: Solution[];
  figures: Figure[];
  tables: ResultTable[];
  charts: Chart[];
  /** The study's own fields of `--json`. */
  details: Record<string, unknown>;
}

export interface Progress {
  message: string;
  /** The share of the work or of the time limit that is used, where it is known. */
  fraction: number | null;
  seconds: number;
  secondsLeft: number | null;
  /** Of the best valid plan so far. */
  objective: number | null;
  bound: number | null;
  boundModel: string | null;
}
