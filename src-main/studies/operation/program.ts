import type { CostCurve } from '../../../src-shared/network.ts';
import type { LimitKind, LimitRules } from '../../flow/limits.ts';
import { DEAD, SLACK } from '../../flow/point.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { NetworkModel } from '../../formulations/network-model.ts';
import type { Move } from '../../formulations/settings.ts';
import type { Solved, Solver } from '../../solver/highs.ts';
import { Model, sum, valueOf } from '../../solver/model.ts';
import type { Linear, Term } from '../../solver/model.ts';
import type { WarmStart } from '../../solver/warm-start.ts';
import { hourlyCost } from '../cost-curves.ts';
import { clamp, scheduleOf } from './step.ts';
import type { Clock } from './clock.ts';
import type { Outputs, Question, Schedule, Source, Step } from './step.ts';

/** The outputs that a source may take in one program, in per unit. */
export interface Span {
  low: number;
  high: number;
  /** Where a curved cost is cut into chords. Those outside the span are left out. */
  cuts: number[];
  /** Each unit of output away from `centre` costs `stiffness` on top. */
  centre: number;
  stiffness: number;
}

/** What one more unit of a limit would save in an hour: a p.u. of voltage or power, or a radian. */
export interface ShadowPrice {
  kind: LimitKind;
  index: number;
  price: number;
}

export interface Prices {
  /** By bus, for one more MWh. NaN at a dead bus. */
  nodal: Float64Array;
  limits: ShadowPrice[];
}

/** The mean and the highest size of the sources' prices for a p.u. over an hour. They give penalties their scale. */
export function priceLevels({ steps }: Question): { typical: number; highest: number } {
  const prices = steps.flatMap(({ sources, grid: { baseMva } }) =>
    sources.flatMap(({ activeCost, pMin, pMax }) => {
      const rise = hourlyCost(activeCost, pMax * baseMva) - hourlyCost(activeCost, pMin * baseMva);
      return Math.abs(rise / (pMax - pMin)) || [];
    }),
  );
  prices.sort((a, b) => a - b);
  return { typical: prices[prices.length >> 1] ?? 1, highest: prices.at(-1) ?? 1 };
}

export function isCurved(curve: CostCurve | null): boolean {
  return curve?.model === 'polynomial' && curve.values.slice(0, -2).some(Boolean);
}

function bendsOf(curve: CostCurve | null, baseMva: number, cuts: number[]): number[] {
  if (curve?.model === 'piecewise')
    return curve.values.filter((_, at) => at % 2 === 0).map((mw) => mw / baseMva);
  return isCurved(curve) ? cuts : [];
}

/** The lower hull of points that are sorted by x, since a linear program fills the cheapest piece first. */
function convexHull(points: [number, number][]): [number, number][] {
  const hull: [number, number][] = [];
  const slope = (a: number[], b: number[]): number => (b[1] - a[1]) / (b[0] - a[0]);
  for (const point of points) {
    while (hull.length > 1 && slope(hull.at(-2)!, hull.at(-1)!) >= slope(hull.at(-1)!, point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

interface LimitRow {
  t: number;
  kind: LimitKind;
  index: number;
  /** Tells the rows of one limit apart. */
  side?: number | string;
}

interface SolveFrom {
  relaxed?: boolean;
  /** With these fixed at an earlier solution's values, a MILP is solved as the LP that gives its prices. */
  integers?: Float64Array;
  warm?: WarmStart;
}

const NARROWEST_PIECE = 1e-9;
const SMALLEST_SHADOW_PRICE = 1e-5;

/** The linear program of a question: each step's network and sources, in any formulation. */
export class Program {
  readonly model = new Model();
  readonly networks: NetworkModel[] = [];
  readonly outputs: Outputs = [];
  private readonly question: Question;
  /** The objective is solved in this unit, which brings its factors near 1. */
  private readonly costUnit: number;
  private readonly moves: Move[][] = [];
  private readonly balances: number[][] = [];
  private readonly limitRows: { kind: LimitKind; index: number; row: number }[][] = [];

  constructor(question: Question, typicalPrice: number) {
    const { steps } = question;
    this.question = question;
    this.costUnit = (typicalPrice * steps.reduce((total, { hours }) => total + hours, 0)) / steps.length;
  }

  /** Adds the next step. Its power is not yet balanced, so that more may be injected. */
  addStep(
    formulation: Formulation,
    rules: LimitRules,
    spanOf: (source: Source, s: number, quantity: 'p' | 'q') => Span,
  ): NetworkModel {
    const { model } = this;
    const t = this.networks.length;
    const step = this.question.steps[t];
    const { grid, point, sources } = step;
    const moves = step.moves?.(model) ?? [];
    this.moves.push(moves);
    const network = new NetworkModel(model, grid, formulation, {
      suffix: `_t${t}`,
      point,
      rules,
      switches: new Map(),
      moves,
    });
    point.role.forEach((role, i) => role === SLACK && network.fixAngle(i, point.va[i]));
    const outputs = sources.map((source, s) => {
      const { bus, qPerP, activeCost, reactiveCost } = source;
      const name = `${s + 1}_${grid.network.buses[bus].number}_t${t}`;
      const span = spanOf(source, s, 'p');
      const p = this.addOutput(step, `pg${name}`, activeCost, span);
      const q =
        qPerP === null && formulation.equations.reactive
          ? this.addOutput(step, `qg${name}`, reactiveCost, spanOf(source, s, 'q'))
          : sum([[qPerP ?? 0, p]]);
      const centre = formulation.shuntVoltages && span.centre;
      if (source.sheds) network.shedLoad(bus, { ...span, value: p }, qPerP!, centre);
      else network.inject(bus, p, q);
      return { p, q };
    });
    this.networks.push(network);
    this.outputs.push(outputs);
    this.limitRows.push([]);
    return network;
  }

  /** Adds a row whose shadow price is wanted. */
  limit({ t, kind, index, side = 0 }: LimitRow, low: number, terms: Term[], high: number): void {
    const row = this.model.between(`${kind}_${index + 1}_side${side}_t${t}`, low, terms, high);
    this.limitRows[t].push({ kind, index, row });
  }

  /** Ends the latest step. */
  balancePower(): void {
    this.balances.push(this.networks.at(-1)!.balancePower());
  }

  solve(solver: Solver, clock: Clock, gap: number, { integers, relaxed, warm }: SolveFrom = {}): Solved {
    const { model, costUnit } = this;
    const { columns } = model;
    const fixed = (bounds: number[]): number[] =>
      integers ? bounds.map((bound, at) => (columns.integer[at] ? Math.round(integers[at]) : bound)) : bounds;
    const scaled = Object.assign(new Model(), model, {
      costOffset: model.costOffset / costUnit,
      columns: {
        ...columns,
        cost: columns.cost.map((cost) => cost / costUnit),
        lower: fixed(columns.lower),
        upper: fixed(columns.upper),
      },
    });
    const options = {
      gap,
      warm,
      relaxed: relaxed ?? integers !== undefined,
      stopRequested: (): boolean => clock.expired,
    };
    try {
      const solved = solver.solve(scaled, { ...options, seconds: clock.secondsLeft() });
      return { ...solved, objective: solved.objective * costUnit, bound: solved.bound * costUnit };
    } catch (error) {
      // HiGHS gives up on some ill-conditioned programs. Another start or a shorter step goes on from that.
      if (!(error instanceof Error && /HiGHS/.test(error.message))) throw error;
      return { status: 'stopped', values: null, objective: Infinity, bound: -Infinity, duals: null };
    }
  }

  schedules(values: Float64Array): Schedule[] {
    return this.question.steps.map((step, t) => {
      const read = (linears: Linear[]): Float64Array =>
        Float64Array.from(linears, (each) => valueOf(each, values));
      const { voltages } = this.networks[t];
      const p = read(this.outputs[t].map((output) => output.p));
      const schedule = scheduleOf(
        step,
        p.map((value, s) => clamp(value, step.sources[s].pMin, step.sources[s].pMax)),
        read(this.outputs[t].map(({ q }) => q)),
        { vm: read(voltages.map(({ vm }) => vm)), va: read(voltages.map(({ va }) => va)) },
      );
      return { ...schedule, settings: read(this.moves[t].map(({ setting }) => setting)) };
    });
  }

  prices(duals: Float64Array): Prices[] {
    return this.question.steps.map(({ grid, point, hours }, t) => {
      const hourly = this.costUnit / hours;
      const limits = new Map<string, ShadowPrice>();
      for (const { kind, index, row } of this.limitRows[t]) {
        if (Math.abs(duals[row]) < SMALLEST_SHADOW_PRICE) continue;
        const price = (limits.get(kind + index)?.price ?? 0) + Math.abs(duals[row]) * hourly;
        limits.set(kind + index, { kind, index, price });
      }
      return {
        nodal: Float64Array.from(this.balances[t], (row, i) =>
          point.role[i] === DEAD ? NaN : (duals[row] * hourly) / grid.baseMva,
        ),
        limits: [...limits.values()].sort((a, b) => b.price - a.price),
      };
    });
  }

  /** An output as a sum of straight pieces of its cost. */
  private addOutput({ grid, hours }: Step, name: string, curve: CostCurve | null, span: Span): Linear {
    const { low, high, centre, stiffness } = span;
    const inner = [...bendsOf(curve, grid.baseMva, span.cuts), ...(stiffness ? [centre] : [])];
    const ends = [low, ...inner.filter((x) => x > low && x < high).sort((a, b) => a - b), high];
    const hull = convexHull(
      ends
        .filter((x, at) => at === 0 || x - ends[at - 1] > NARROWEST_PIECE)
        .map((x) => [x, hours * (hourlyCost(curve, x * grid.baseMva) + stiffness * Math.abs(x - centre))]),
    );
    // The first piece stands for the output itself, so that a wide span leaves no large constant to cancel.
    const pieces = hull.slice(1).map(([x, cost], at) => {
      const [before, costBefore] = hull[at];
      const from = at ? 0 : before;
      const piece = this.model.variable(`${name}_${at}`, from, from + x - before);
      const price = (cost - costBefore) / (x - before);
      this.model.addCost([[price, piece], -price * from]);
      return piece;
    });
    this.model.addCost([hull[0][1]]);
    return sum(pieces.length ? pieces : [low]);
  }
}
