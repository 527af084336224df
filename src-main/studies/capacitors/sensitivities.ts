import { acEquations, BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM, Q_TO } from '../../flow/equations.ts';
import { breachWeight, POWER_TOLERANCE, VOLTAGE_TOLERANCE, wrapAngle } from '../../flow/limits.ts';
import type { LimitKind } from '../../flow/limits.ts';
import { DEAD, PQ, SLACK } from '../../flow/point.ts';
import type { BlockLu } from '../../numerics/block-lu.ts';
import type { Bench } from './judge.ts';

/** What one more MVAr of bank at a bus does, to first order. */
export interface Effect {
  /** On each watched quantity, in its weighted unit. */
  slopes: Float64Array;
  /** On the losses, in per unit. */
  losses: number;
  /** On the voltage across each branch, scaled so that the product of two effects is the losses' second derivative. */
  drops: Float64Array;
}

/** A linear function of the state: pairs of a place in Newton's vector and a factor. */
type Form = number[];

/** A branch with less load than this is not watched. Should a step overload it, the next one sees that. */
const WATCHED_LOADING = 0.5;

/**
 * One solved scenario to first order: how far each limited quantity may move, and how a bank moves it.
 * It holds the solver's factors, so ask for effects before the bench is solved again.
 */
export class Sensitivities {
  /** The weighted change that each watched quantity may make. */
  readonly low: number[] = [];
  readonly high: number[] = [];
  private readonly bench: Bench;
  private readonly factors: BlockLu;
  private readonly forms: Form[] = [];
  private readonly reactiveRows = new Map<number, number>();
  private readonly lossForm: Float64Array;
  private readonly state: Float64Array;
  private readonly effects = new Map<number, Effect>();

  constructor(bench: Bench) {
    const { grid, point, newton } = bench;
    const { role, running, vm } = point;
    this.bench = bench;
    this.state = new Float64Array(2 * grid.busCount);
    this.lossForm = new Float64Array(2 * grid.busCount);
    const active = new Map<number, Form>();
    const reactive = new Map<number, Form>();
    for (let i = 0; i < grid.busCount; i++) {
      if (role[i] === PQ) this.watch('voltage', [2 * i + 1, 1], vm[i], grid.vmin[i], grid.vmax[i]);
      else if (role[i] !== DEAD && running[i]) reactive.set(i, []);
      if (role[i] === SLACK) active.set(i, []);
    }
    for (let k = 0; k < grid.branchCount; k++)
      if (point.branchOn[k] && role[grid.from[k]] !== DEAD) this.addBranch(k, active, reactive);
    for (const [i, form] of active)
      this.watch('active-power', form, point.generatedP[i], point.pMin[i], point.pMax[i]);
    for (const [i, form] of reactive) {
      this.reactiveRows.set(i, this.forms.length);
      this.watch('reactive-power', form, point.generatedQ[i], point.qMin[i], point.qMax[i]);
    }
    this.factors = newton.factorJacobian();
  }

  effect(bus: number): Effect {
    return this.effects.get(bus) ?? this.findEffect(bus);
  }

  private findEffect(bus: number): Effect {
    const { grid, point, lossWeight } = this.bench;
    const { state, forms, lossForm } = this;
    const injected = point.vm[bus] ** 2 / grid.baseMva;
    state.fill(0);
    if (point.role[bus] === PQ) state[2 * bus + 1] = injected;
    this.factors.solve(state);
    const slopes = new Float64Array(forms.length);
    for (let row = 0; row < forms.length; row++) {
      const form = forms[row];
      for (let at = 0; at < form.length; at += 2) slopes[row] += form[at + 1] * state[form[at]];
    }
    // Where a generator holds the voltage, a bank only relieves that generator.
    const own = this.reactiveRows.get(bus);
    if (own !== undefined) slopes[own] -= injected * breachWeight('reactive-power', 1);
    const drops = new Float64Array(lossWeight ? 2 * grid.branchCount : 0);
    let losses = 0;
    if (lossWeight) for (let at = 0; at < state.length; at++) losses += lossForm[at] * state[at];
    for (let k = 0; 2 * k < drops.length; k++) {
      if (!point.branchOn[k] || !(grid.g[k] > 0)) continue;
      const from = grid.from[k];
      const to = grid.to[k];
      const root = Math.sqrt(2 * grid.g[k]);
      drops[2 * k] = root * (state[2 * from + 1] / grid.tap[k] - state[2 * to + 1]);
      drops[2 * k + 1] = root * point.vm[to] * (state[2 * from] - state[2 * to]);
    }
    const effect = { slopes, losses, drops };
    this.effects.set(bus, effect);
    return effect;
  }

  private addBranch(k: number, active: Map<number, Form>, reactive: Map<number, Form>): void {
    const { grid, point, newton } = this.bench;
    const [from, to] = [grid.from[k], grid.to[k]];
    const terms = newton.branchTerms(k, acEquations);
    const formOf = (flow: number, factor = 1): Form => [
      2 * from,
      factor * terms[flow + BY_ANGLE],
      2 * to,
      -factor * terms[flow + BY_ANGLE],
      2 * from + 1,
      factor * terms[flow + BY_FROM],
      2 * to + 1,
      factor * terms[flow + BY_TO],
    ];
    for (const [bus, p, q] of [
      [from, P_FROM, Q_FROM],
      [to, P_TO, Q_TO],
    ]) {
      const form = formOf(p);
      for (let at = 0; at < form.length; at += 2) this.lossForm[form[at]] += form[at + 1];
      active.get(bus)?.push(...form);
      reactive.get(bus)?.push(...formOf(q));
      const apparent = Math.sqrt(terms[p] ** 2 + terms[q] ** 2);
      if (!(apparent > WATCHED_LOADING * grid.rating[k])) continue;
      const along = [...formOf(p, terms[p] / apparent), ...formOf(q, terms[q] / apparent)];
      this.watch('rating', along, apparent, -Infinity, grid.rating[k]);
    }
    if (grid.angleMin[k] === -Infinity && grid.angleMax[k] === Infinity) return;
    const angle = wrapAngle(point.va[from] - point.va[to]);
    this.watch('angle', [2 * from, 1, 2 * to, -1], angle, grid.angleMin[k], grid.angleMax[k]);
  }

  /** Aims a little inside each limit, so that a step which falls just short still meets it. */
  private watch(kind: LimitKind, form: Form, value: number, low: number, high: number): void {
    const weight = breachWeight(kind, high);
    const margin = Math.min(kind === 'voltage' ? 2 * VOLTAGE_TOLERANCE : POWER_TOLERANCE, (high - low) / 2);
    for (let at = 1; at < form.length; at += 2) form[at] *= weight;
    this.forms.push(form);
    this.low.push((low + margin - value) * weight);
    this.high.push((high - margin - value) * weight);
  }
}
