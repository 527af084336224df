import { isSeriesCompensator } from '../flow/grid.ts';
import type { Grid } from '../flow/grid.ts';
import { POWER_TOLERANCE } from '../flow/limits.ts';
import type { LimitRules } from '../flow/limits.ts';
import { DEAD } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';
import { sum, valueOf } from '../solver/model.ts';
import type { Linear, Model, Term } from '../solver/model.ts';
import type { BranchInModel, BusVoltage, EndFlows, Formulation } from './formulation.ts';
import { drawnPower, mcCormick } from './loads.ts';
import type { Bounded } from './loads.ts';
import { behindTap } from './settings.ts';
import type { Move } from './settings.ts';
import { switchBounds } from './switch-bounds.ts';
import { addTie, isTie, withBypass } from './ties.ts';

export interface OperatingCase {
  /** Ends the name of every row and column, to keep cases apart. */
  suffix: string;
  /** Gives the loads, the shunts, the dead buses and the branches that are always on. */
  point: Point;
  rules: LimitRules;
  /** The branches that the model may switch, each with its binary. A series compensator is bypassed at 0. */
  switches: Map<number, Linear>;
  /** The taps and shunts that the model may move. */
  moves?: Move[];
}

/** Stands in for a missing voltage limit, which big-M values need. */
const HIGHEST_VOLTAGE = 2;

/**
 * One operating state of a grid inside a model: its voltages and branch flows in any formulation.
 * A study injects its own generation, then calls the constraints that it wants.
 */
export class NetworkModel {
  readonly voltages: BusVoltage[];
  readonly vmin: Float64Array;
  readonly vmax: Float64Array;
  readonly branches = new Map<number, BranchInModel & EndFlows>();
  private readonly model: Model;
  private readonly grid: Grid;
  private readonly state: OperatingCase;
  private readonly reactive: boolean;
  private readonly shuntVoltages: Float64Array | undefined;
  private readonly ratings: Float64Array;
  private readonly injected: { p: Term[]; q: Term[] }[];

  constructor(model: Model, grid: Grid, formulation: Formulation, state: OperatingCase) {
    const { point, rules, switches, suffix, moves = [] } = state;
    this.model = model;
    this.grid = grid;
    this.state = state;
    this.reactive = formulation.equations.reactive;
    this.shuntVoltages = formulation.shuntVoltages;
    this.ratings = rules.afterOutage ? grid.emergencyRating : grid.rating;
    const vmin = (this.vmin = grid.vmin.map((limit) => Math.max(0, limit - rules.band)));
    const vmax = (this.vmax = grid.vmax.map((limit) => Math.min(HIGHEST_VOLTAGE, limit + rules.band)));
    this.voltages = grid.network.buses.map((_, i) => ({
      vm:
        this.reactive && point.role[i] !== DEAD
          ? model.variable(this.nameAt('vm', i), vmin[i], vmax[i])
          : sum([1]),
      va: point.role[i] !== DEAD ? model.variable(this.nameAt('va', i)) : sum([]),
    }));
    this.injected = this.voltages.map(() => ({ p: [], q: [] }));
    const bounds = switchBounds(grid, formulation, point, this.ratings, switches);
    const demand = point.loadP.reduce((total, load, i) => total + Math.hypot(load, point.loadQ[i]), 0);
    const taps = new Map<number, Move>();
    for (const move of moves) {
      const { moves: what, index, setting } = move.device;
      const perMvar = this.around(index) ** 2 / grid.baseMva;
      if (what === 'mvar') this.inject(index, 0, [perMvar, sum([move.setting, -setting])]);
      else taps.set(index, move);
    }
    for (let k = 0; k < grid.branchCount; k++) {
      const [from, to] = [grid.from[k], grid.to[k]];
      if (!(point.branchOn[k] || switches.has(k)) || point.role[from] === DEAD) continue;
      const name = `${grid.network.buses[from].number}_${grid.network.buses[to].number}_k${k + 1}${suffix}`;
      const branch = {
        k,
        name,
        from: this.voltages[from],
        to: this.voltages[to],
        vmin,
        vmax,
        expectedFlow: Math.min(this.ratings[k], demand),
        switch: bounds.get(k) ?? null,
      };
      const tap = taps.get(k);
      const seen = tap ? { ...branch, from: behindTap(branch.from, this.around(from), tap) } : branch;
      let flows = isTie(grid, k)
        ? addTie(model, grid, formulation, seen)
        : formulation.addBranch(model, grid, seen);
      if (branch.switch && isSeriesCompensator(grid, k))
        flows = withBypass(model, grid, formulation, branch, flows);
      this.branches.set(k, { ...branch, ...flows });
      this.inject(from, [-1, flows.pFrom], [-1, flows.qFrom]);
      this.inject(to, [-1, flows.pTo], [-1, flows.qTo]);
    }
  }

  nameAt(quantity: string, bus: number): string {
    return `${quantity}_${this.grid.network.buses[bus].number}${this.state.suffix}`;
  }

  inject(bus: number, p: Term, q: Term): void {
    this.injected[bus].p.push(p);
    this.injected[bus].q.push(q);
  }

  /**
   * Takes `shed` off the load of a bus, with `qPerP` times as much reactive power, both as drawn at 1 p.u. Where
   * the load follows the voltage, that is a product: its tangent where the amount is near `centre`, or else its envelope.
   */
  shedLoad(bus: number, shed: Bounded, qPerP: number, centre?: number): void {
    const { activeResponse, reactiveResponse } = this.grid.network.buses[bus];
    if (!this.reactive || !(activeResponse ?? reactiveResponse))
      return this.inject(bus, shed.value, [qPerP, shed.value]);
    const around = this.around(bus);
    const vm = { value: this.voltages[bus].vm, low: this.vmin[bus], high: this.vmax[bus] };
    const product =
      centre === undefined
        ? mcCormick(this.model, this.nameAt(`shed${this.model.columns.names.length}`, bus), shed, vm)
        : sum([[around, shed.value], [centre, vm.value], -centre * around]);
    const drawn = (response: typeof activeResponse): Linear =>
      drawnPower(response, around, shed.value, product);
    this.inject(bus, drawn(activeResponse), [qPerP, drawn(reactiveResponse)]);
  }

  /** Call it once all is injected. Returns each bus's active row, whose dual is its price, or -1 at a dead bus. */
  balancePower(): number[] {
    const { role, loadP, loadQ, shuntG, shuntB } = this.state.point;
    return this.injected.map(({ p, q }, i) => {
      if (role[i] === DEAD) return -1;
      const around = this.around(i);
      const { vm } = this.voltages[i];
      const squared = sum([[2 * around, vm], -around * around]);
      const { activeResponse, reactiveResponse } = this.grid.network.buses[i];
      const load = (response: typeof activeResponse, size: number): Term =>
        response ? [-size, drawnPower(response, around, sum([1]), vm)] : -size;
      if (this.reactive)
        this.model.equal(this.nameAt('reactive', i), [
          ...q,
          [shuntB[i], squared],
          load(reactiveResponse, loadQ[i]),
        ]);
      return this.model.equal(this.nameAt('active', i), [
        ...p,
        [-shuntG[i], squared],
        load(activeResponse, loadP[i]),
      ]);
    });
  }

  fixAngle(bus: number, angle = 0): void {
    this.model.equal(this.nameAt('reference', bus), [this.voltages[bus].va], angle);
  }

  limitAngles(): void {
    const { angleMin, angleMax } = this.grid;
    for (const branch of this.branches.values()) {
      const { k, name, from, to } = branch;
      const state = this.opener(branch);
      const angle = sum([from.va, [-1, to.va]]);
      for (const [sign, limit] of [
        [1, angleMax[k]],
        [-1, -angleMin[k]],
      ]) {
        if (limit === Infinity) continue;
        const whileOff: Term[] = state ? [[state.openAngle - limit, state.on], limit - state.openAngle] : [];
        this.model.atMost(`angle_${sign > 0 ? 'max' : 'min'}_${name}`, [[sign, angle], ...whileOff], limit);
      }
    }
  }

  /**
   * Bounds each rated flow by tangents of its circle, at the given directions in the P–Q plane and their
   * opposites. Tangents lie outside the circle, so they cut off nothing that is allowed.
   */
  limitRatings(directions: readonly number[]): void {
    for (const branch of this.branches.values()) {
      if (this.ratings[branch.k] === Infinity) continue;
      for (const direction of this.reactive ? directions : [0]) {
        this.addTangent(branch, branch.pFrom, branch.qFrom, direction);
        this.addTangent(branch, branch.pFrom, branch.qFrom, direction + Math.PI);
      }
    }
  }

  /** Adds the tangent at each flow of a solution that lies outside its circle. Says whether there was one. */
  tightenRatings(values: Float64Array): boolean {
    let added = false;
    for (const branch of this.branches.values()) {
      for (const [p, q] of [
        [branch.pFrom, branch.qFrom],
        [branch.pTo, branch.qTo],
      ]) {
        const [active, reactive] = [valueOf(p, values), valueOf(q, values)];
        if (!(Math.hypot(active, reactive) > this.ratings[branch.k] + POWER_TOLERANCE)) continue;
        this.addTangent(branch, p, q, Math.atan2(reactive, active));
        added = true;
      }
    }
    return added;
  }

  /** The losses that the formulation bounds from below only. See `Envelope`. */
  looseLosses(): Linear {
    return sum([...this.branches.values()].flatMap(({ envelope }) => envelope?.losses ?? []));
  }

  /** Adds a tangent wherever a solution has less loss than its flow causes. Says whether there was one. */
  tightenLosses(values: Float64Array, tolerance = POWER_TOLERANCE): boolean {
    let added = false;
    for (const { envelope } of this.branches.values()) if (envelope?.tighten(values, tolerance)) added = true;
    return added;
  }

  /** The switch of a branch that is open while it is off. A bypassed one still carries its flow. */
  private opener({ k, switch: state }: BranchInModel): BranchInModel['switch'] {
    return isSeriesCompensator(this.grid, k) ? null : state;
  }

  /** The voltage about which the model expands what is curved in it. */
  private around(bus: number): number {
    return this.shuntVoltages?.[bus] ?? 1;
  }

  private addTangent(branch: BranchInModel, p: Linear, q: Linear, direction: number): void {
    const { k, name } = branch;
    const state = this.opener(branch);
    const part = (value: number): number => (Math.abs(value) < 1e-9 ? 0 : value);
    const rating: Term = state ? [-this.ratings[k], state.on] : -this.ratings[k];
    const row = `rating_${name}_r${this.model.rows.names.length}`;
    this.model.atMost(row, [[part(Math.cos(direction)), p], [part(Math.sin(direction)), q], rating]);
  }
}
