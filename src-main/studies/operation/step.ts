import type { Change } from '../../../src-shared/changes.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import type { CostCurve, Generator, Network } from '../../../src-shared/network.ts';
import type { Violation } from '../../../src-shared/results.ts';
import { unsuppliedFaults } from '../../flow/diagnosis.ts';
import { compileGrid } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { copyPoint, DEAD, emptyPoint, PV, scheduledPoint, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import type { Move } from '../../formulations/settings.ts';
import type { Linear, Model } from '../../solver/model.ts';
import { hourlyCost } from '../cost-curves.ts';

/** An injection that a study may move, in per unit: a generator, a battery, or the shedding of a load. */
export interface Source {
  bus: number;
  /** Null for what only changes its bus's load. */
  generator: Generator | null;
  pMin: number;
  pMax: number;
  qMin: number;
  qMax: number;
  /** Where set, Q is this multiple of P. */
  qPerP: number | null;
  /** It sheds its bus's load, and so follows the voltage as that does. */
  sheds?: boolean;
  activeCost: CostCurve | null;
  reactiveCost: CostCurve | null;
}

/** One state of the network that is to be operated. */
export interface Step {
  /** What makes this step's network of the study's input. */
  changes: Change[];
  grid: Grid;
  /** The loads and roles before any source is moved. Each island has one slack. */
  point: Point;
  sources: Source[];
  /** What its hourly cost counts for. */
  hours: number;
  /** Load that no generator can reach. */
  unsupplied: Violation[];
  /** Adds to a model the taps and shunts that it may move. */
  moves?(model: Model): Move[];
}

/** An answer for one step: each source's output, and the point that they schedule. */
export interface Schedule {
  p: Float64Array;
  q: Float64Array;
  point: Point;
  /** A model's settings for the step's `moves`. */
  settings?: Float64Array;
}

/** Each source's P and Q in a model, by step. */
export type Outputs = { p: Linear; q: Linear }[][];

/** What dispatch, restoration and storage have in common: the cheapest schedules that meet every limit. */
export interface Question {
  steps: Step[];
  /**
   * Adds the study's own rows and costs. `around` is set where the model is a tangent at those schedules.
   * Returns a check of a solution, which may add more rows, and says whether it did.
   */
  couple?(model: Model, outputs: Outputs, around: Schedule[] | null): (values: Float64Array) => boolean;
  /** The costs that `couple` adds. */
  ownCost?(schedules: Schedule[]): number;
  /** False for a solution that the check of `couple` had no time to mend. */
  allows?(schedules: Schedule[]): boolean;
}

/** MATPOWER's dispatchable load, a generator that can only draw, keeps the power factor of its limits. */
function powerFactorOf({ pMinMw, pMaxMw, qMinMvar, qMaxMvar }: Generator): number | null {
  const ratio = (qMinMvar + qMaxMvar) / pMinMw;
  return pMinMw < 0 && pMaxMw === 0 && qMinMvar * qMaxMvar === 0 && Number.isFinite(ratio) ? ratio : null;
}

/** Stands in for an infinite limit, as a multiple of all that the network draws. */
const UNLIMITED_OUTPUT = 10;

function generatorSources({ network, baseMva, busIndex }: Grid, point: Point): Source[] {
  const demand = point.loadP.reduce((total, load, i) => total + Math.hypot(load, point.loadQ[i]), 1);
  const finite = (mw: number): number =>
    Number.isFinite(mw) ? mw / baseMva : Math.sign(mw) * UNLIMITED_OUTPUT * demand;
  return network.generators
    .filter((unit) => unit.inService && point.role[busIndex.get(unit.busId)!] !== DEAD)
    .map((unit) => ({
      bus: busIndex.get(unit.busId)!,
      generator: unit,
      pMin: finite(unit.pMinMw),
      pMax: finite(unit.pMaxMw),
      qMin: finite(unit.qMinMvar),
      qMax: finite(unit.qMaxMvar),
      qPerP: powerFactorOf(unit),
      activeCost: unit.activeCost,
      reactiveCost: unit.reactiveCost,
    }));
}

/** The existing network after some changes, with its running generators as the sources. */
export function operatingStep(input: Network, changes: Change[] = [], hours = 1): Step {
  const grid = compileGrid(applyChanges(input, changes).network);
  const point = scheduledPoint(grid);
  const islands = energizeIslands(grid, point);
  point.role.forEach((role, i) => {
    if (role === SLACK && islands.slacks[islands.labels[i]] !== i) point.role[i] = PV;
  });
  const unsupplied = unsuppliedFaults(grid, point, islands);
  return { changes, grid, point, sources: generatorSources(grid, point), hours, unsupplied };
}

/** A source that changes its bus's load by between `pMin` and `pMax`, at a fixed power factor. */
export function loadSource(
  bus: number,
  [pMin, pMax]: [number, number],
  qPerP: number,
  activeCost: CostCurve | null,
): Source {
  return { bus, generator: null, pMin, pMax, qMin: 0, qMax: 0, qPerP, activeCost, reactiveCost: null };
}

export function flatPrice(perMwh: number): CostCurve {
  return { model: 'polynomial', startup: 0, shutdown: 0, values: [perMwh, 0] };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** The schedule of these outputs, with the voltages that its solve starts from and that its generators hold. */
export function scheduleOf(
  { grid, point: asked, sources }: Step,
  p: Float64Array,
  q: Float64Array,
  { vm, va }: Pick<Point, 'vm' | 'va'>,
): Schedule {
  const point = copyPoint(asked, emptyPoint(grid));
  point.scheduledP.fill(0);
  point.scheduledQ.fill(0);
  point.vm.set(vm);
  point.va.set(va);
  sources.forEach(({ bus, generator, sheds }, s) => {
    if (!generator && !sheds) point.steadyP[bus] -= p[s];
    const [active, reactive, sign] = generator
      ? [point.scheduledP, point.scheduledQ, 1]
      : [point.loadP, point.loadQ, -1];
    active[bus] += sign * p[s];
    reactive[bus] += sign * q[s];
  });
  return { p, q, point };
}

/** The file's own schedule, brought within the limits. */
export function storedSchedule(step: Step): Schedule {
  const { grid, point, sources } = step;
  const p = Float64Array.from(sources, (each) =>
    clamp((each.generator?.pMw ?? 0) / grid.baseMva, each.pMin, each.pMax),
  );
  const q = Float64Array.from(sources, ({ generator, qPerP, qMin, qMax }, s) =>
    qPerP === null ? clamp(generator!.qMvar / grid.baseMva, qMin, qMax) : qPerP * p[s],
  );
  const vm = point.vm.map((each, i) => clamp(each, grid.vmin[i], grid.vmax[i]));
  return scheduleOf(step, p, q, { vm, va: point.va });
}

export function hourlyCostOf({ grid, sources }: Step, { p, q }: Pick<Schedule, 'p' | 'q'>): number {
  return sources.reduce(
    (total, { activeCost, reactiveCost }, s) =>
      total + hourlyCost(activeCost, p[s] * grid.baseMva) + hourlyCost(reactiveCost, q[s] * grid.baseMva),
    0,
  );
}

export function costOf(question: Question, schedules: Schedule[]): number {
  return question.steps.reduce(
    (total, step, t) => total + step.hours * hourlyCostOf(step, schedules[t]),
    question.ownCost?.(schedules) ?? 0,
  );
}
