import { breachWeight, INTACT, wrapAngle } from '../../flow/limits.ts';
import type { LimitKind } from '../../flow/limits.ts';
import { apparentFlow, DEAD } from '../../flow/point.ts';
import type { NetworkModel } from '../../formulations/network-model.ts';
import { tangent } from '../../formulations/tangent.ts';
import { sum } from '../../solver/model.ts';
import type { Linear, Term } from '../../solver/model.ts';
import type { AcState } from './ac-state.ts';
import { Program } from './program.ts';
import type { Span } from './program.ts';
import type { Clock } from './clock.ts';
import type { Question, Source, Step } from './step.ts';
import type { TrustRegion } from './trust-region.ts';

/** Prices for one p.u. over an hour. */
export interface Weights {
  typical: number;
  /** Of a broken limit. */
  penalty: number;
  /** Of a move. */
  stiffness: number;
}

/** The voltage limits are rows here, so the network's own bounds are widened out of the way. */
const WIDE_BOUNDS = { ...INTACT, band: 1 };
/** Chords of a curved cost, as shares of the reach: finest where the output now stands. */
const CUTS = [0, ...[1 / 32, 1 / 8, 1 / 2].flatMap((share) => [share, -share])];
/** A branch's rating is in the program from this loading on, and from the next with the bend of its circle. */
const WATCHED_LOADING = 0.6;
const CLOSE_LOADING = 0.97;
const BEND = [0, 0.02, -0.02, 0.2, -0.2];
/** What rounding leaves of a balance. */
const NOTHING = 1e-9;

/** One step's limits. Those that are met are hard, and those that are broken may stay so at a price, so standing still is always allowed. */
class ElasticLimits {
  /** What stays broken, weighted as in the severity. */
  readonly broken: Term[] = [];
  private readonly program: Program;
  private readonly network: NetworkModel;
  private readonly step: Step;
  private readonly state: AcState;
  private readonly t: number;

  constructor(program: Program, network: NetworkModel, step: Step, state: AcState) {
    this.program = program;
    this.network = network;
    this.step = step;
    this.state = state;
    this.t = program.networks.length - 1;
  }

  addBuses(): void {
    const { grid } = this.step;
    const { point, missingP, missingQ } = this.state;
    this.network.voltages.forEach(({ vm }, i) => {
      if (point.role[i] === DEAD) return;
      this.addBand('voltage', i, vm, point.vm[i], grid.vmin[i], grid.vmax[i]);
      this.network.inject(i, this.excess('p', i, missingP[i], 1), this.excess('q', i, missingQ[i], 1));
    });
  }

  addBranches(): void {
    const { grid } = this.step;
    const { flows, va } = this.state.point;
    for (const { k, from, to, pFrom, qFrom, pTo, qTo } of this.network.branches.values()) {
      const rating = grid.rating[k];
      const overload = Math.max(apparentFlow(this.state.point, k) - rating, 0);
      const excess = this.excess('rating', k, overload, breachWeight('rating', rating));
      this.addRating(k, 'from', pFrom, qFrom, flows[4 * k], flows[4 * k + 1], excess);
      this.addRating(k, 'to', pTo, qTo, flows[4 * k + 2], flows[4 * k + 3], excess);
      if (grid.angleMin[k] === -Infinity && grid.angleMax[k] === Infinity) continue;
      const now = va[grid.from[k]] - va[grid.to[k]];
      const angle = sum([from.va, [-1, to.va], wrapAngle(now) - now]);
      this.addBand('angle', k, angle, wrapAngle(now), grid.angleMin[k], grid.angleMax[k]);
    }
  }

  private addBand(
    kind: LimitKind,
    index: number,
    value: Linear,
    now: number,
    low: number,
    high: number,
  ): void {
    const excess = this.excess(
      kind,
      index,
      Math.max(now - high, 0) + Math.min(now - low, 0),
      breachWeight(kind, high),
    );
    this.program.limit({ t: this.t, kind, index }, low, [value, [-1, excess]], high);
  }

  private addRating(
    k: number,
    end: string,
    p: Linear,
    q: Linear,
    pNow: number,
    qNow: number,
    excess: Linear,
  ): void {
    const rating = this.step.grid.rating[k];
    const now = Math.hypot(pNow, qNow);
    if (now < WATCHED_LOADING * rating) return;
    for (const turn of now > CLOSE_LOADING * rating ? BEND : [0]) {
      const direction = Math.atan2(qNow, pNow) + turn;
      const terms: Term[] = [
        [Math.cos(direction), p],
        [Math.sin(direction), q],
        [-1, excess],
      ];
      this.program.limit(
        { t: this.t, kind: 'rating', index: k, side: `${end}${turn}` },
        -Infinity,
        terms,
        rating,
      );
    }
  }

  /** A variable from 0 to `now`, of either sign. */
  private excess(kind: string, index: number, now: number, weight: number): Linear {
    if (Math.abs(now) < NOTHING) return sum([]);
    const { model } = this.program;
    const size = model.variable(`excess_${kind}_${index + 1}_t${this.t}`, 0, Math.abs(now));
    this.broken.push([weight, size]);
    return sum([[Math.sign(now), size]]);
  }
}

export interface Tangent {
  program: Program;
  /** The severity that a solution expects. */
  broken: Linear;
  /** The study's own check of a solution. */
  tighten(values: Float64Array): boolean;
}

/** The question linearized about AC states, within a trust region. Null where the time ran out. */
export function tangentProgram(
  question: Question,
  states: AcState[],
  region: TrustRegion,
  { typical, penalty, stiffness }: Weights,
  clock: Clock,
): Tangent | null {
  const program = new Program(question, typical);
  const { model } = program;
  const broken: Term[] = [];
  for (const [t, step] of question.steps.entries()) {
    if (clock.expired) return null;
    const state = states[t];
    const spanOf = (source: Source, s: number, quantity: 'p' | 'q'): Span => {
      const centre = state[quantity][s];
      const active = quantity === 'p';
      const [low, high] = active ? [source.pMin, source.pMax] : [source.qMin, source.qMax];
      const reach = Math.min(region.output(t, s, quantity), high - low);
      return {
        low: Math.max(low, centre - reach),
        high: Math.min(high, centre + reach),
        cuts: CUTS.map((share) => centre + share * reach),
        centre,
        stiffness: active ? stiffness : 0,
      };
    };
    const network = program.addStep(tangent(state.point), WIDE_BOUNDS, spanOf);
    network.voltages.forEach(({ vm }, i) => {
      if (state.point.role[i] === DEAD || !state.point.running[i]) return;
      const [up, down] = ['up', 'down'].map((way) =>
        model.variable(network.nameAt(way, i), 0, region.voltage(t, i)),
      );
      model.equal(network.nameAt('set_point', i), [vm, [-1, up], down], state.point.vm[i]);
      model.addCost([[stiffness * step.hours * breachWeight('voltage', 1), sum([up, down])]]);
    });
    const limits = new ElasticLimits(program, network, step, state);
    limits.addBuses();
    limits.addBranches();
    program.balancePower();
    model.addCost([[penalty * step.hours, sum(limits.broken)]]);
    broken.push(sum(limits.broken));
  }
  const tighten = question.couple?.(model, program.outputs, states) ?? ((): boolean => false);
  return { program, broken: sum(broken), tighten };
}
