import { INTACT } from '../../flow/limits.ts';
import { DEAD, PQ, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { lpac } from '../../formulations/lpac.ts';
import { NetworkModel } from '../../formulations/network-model.ts';
import { tangent } from '../../formulations/tangent.ts';
import { Model, sum, valueOf } from '../../solver/model.ts';
import type { Linear, Term } from '../../solver/model.ts';
import type { Bench, Judge, Judged } from './judge.ts';
import { chargeFor, isOn } from './problem.ts';
import type { CapacitorProblem, Plan } from './problem.ts';

/** One way to have a bank at a bus. */
interface Choice {
  bus: number;
  duty: number;
  taken: Linear;
  mvar: Linear;
}

/** A variable that tangents hold up to the square of another, and its weight in the objective. */
interface Square {
  of: Linear;
  squared: Linear;
  weight: number;
}

/** In usual banks: the changes in a branch's reactive flow at which its losses have a tangent from the start. */
const LOSS_TANGENTS = [8, 4, 2, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 16].flatMap((share) => [share, -share]);
/** Tangents are added while they leave out more than this share of the objective. */
const LOSS_TOLERANCE = 0.01;
/** Keeps LPAC's cosines on their tangents where nothing is gained by leaving them. */
const COSINE_COST = 1e-4;

/**
 * Coffrin and Van Hentenryck's Model 5, with sizes, prices, losses and scenarios. It is over cold LPAC,
 * or over the tangent of AC at a plan that AC has solved.
 */
export class CapacitorMilp {
  readonly model = new Model();
  /** The objective without what only steers the solver. */
  readonly objective: Linear;
  private readonly problem: CapacitorProblem;
  private readonly choices: Choice[];
  private readonly existing: Choice[][];
  private readonly networks: NetworkModel[] = [];
  private readonly squares: Square[] = [];
  private readonly costs: Term[] = [];

  constructor(judge: Judge, around: Judged | null) {
    const { problem } = judge;
    const { model } = this;
    this.problem = problem;
    this.choices = problem.sites.flatMap((bus) => this.addSite(bus));
    this.existing = problem.switched.map(({ bus, row, duties }, at) => {
      const choices = duties.map((duty) => {
        const taken = model.binary(`switch_${at + 1}_d${duty}`);
        return { bus, duty, taken, mvar: sum([[row.mvar, taken]]) };
      });
      model.equal(`switch_${at + 1}`, takenOf(choices), 1);
      return choices;
    });
    model.atMost('most_banks', takenOf(this.choices), problem.maxBanks);
    if (around) judge.judge(around.plan, around);
    judge.benches.forEach((bench, at) => this.addScenario(bench, `_c${at + 1}`, around !== null));
    this.objective = sum(this.costs);
    model.addCost([this.objective]);
  }

  planOf(values: Float64Array): Plan {
    const isTaken = ({ taken }: Choice): boolean => valueOf(taken, values) > 0.5;
    const banks = this.choices
      .filter(isTaken)
      .map(({ bus, duty, mvar }) => ({ bus, duty, mvar: this.problem.offer.nearest(valueOf(mvar, values)) }));
    return {
      banks: banks.filter(({ mvar }) => mvar > 1e-9),
      duties: this.existing.map((choices) => choices.find(isTaken)!.duty),
    };
  }

  /** Cuts off this set of buses and duties, whatever the sizes. */
  exclude({ banks }: Plan): void {
    const differences = this.choices.flatMap(({ bus, duty, taken }): Term[] =>
      banks.some((bank) => bank.bus === bus && bank.duty === duty) ? [1, [-1, taken]] : [taken],
    );
    this.model.atLeast(`tried_${this.model.rows.names.length}`, differences, 1);
  }

  /** Adds the tangents that a solution shows to be missing. Says whether there was one. */
  tighten(values: Float64Array): boolean {
    const shortfall = ({ of, squared, weight }: Square): number =>
      weight * (valueOf(of, values) ** 2 - valueOf(squared, values));
    const allowed = LOSS_TOLERANCE * Math.abs(valueOf(this.objective, values));
    const short = this.squares.filter((square) => shortfall(square) > allowed / this.squares.length);
    const isLoose = short.reduce((total, square) => total + shortfall(square), 0) > allowed;
    if (isLoose) for (const square of short) this.addTangent(square, valueOf(square.of, values));
    return this.networks.filter((network) => network.tightenRatings(values)).length > 0 || isLoose;
  }

  private addTangent({ of, squared }: Square, at: number): void {
    this.model.atLeast(`square_r${this.model.rows.names.length}`, [squared, [-2 * at, of]], -at * at);
  }

  private addSite(bus: number): Choice[] {
    const { levelCount, grid } = this.problem;
    const name = `bank_${grid.network.buses[bus].number}`;
    const choices = Array.from({ length: levelCount }, (_, duty) => ({
      bus,
      duty,
      ...this.addBank(`${name}_d${duty}`, duty > 0),
    }));
    this.model.atMost(`${name}_once`, takenOf(choices), 1);
    return choices;
  }

  private addBank(name: string, switched: boolean): Pick<Choice, 'taken' | 'mvar'> {
    const { model, problem } = this;
    const { types, step, largest } = problem.offer;
    if (types) {
      const picks = types.map(({ mvar }, at) => [mvar, model.binary(`${name}_t${at + 1}`)] as const);
      for (const [mvar, pick] of picks) this.costs.push([chargeFor(problem, mvar, switched), pick]);
      return { taken: sum(picks.map(([, pick]) => pick)), mvar: sum(picks) };
    }
    const taken = model.binary(name);
    const mvar = step
      ? sum([[step, model.integer(`${name}_steps`, 0, Math.round(largest / step))]])
      : sum([[largest, model.variable(`${name}_size`, 0, 1)]]);
    model.atMost(`${name}_largest`, [
      [1 / largest, mvar],
      [-1, taken],
    ]);
    const perBank = chargeFor(problem, 0, switched);
    this.costs.push([perBank, taken], [(chargeFor(problem, largest, switched) - perBank) / largest, mvar]);
    return { taken, mvar };
  }

  private addScenario({ grid, point: solved, scenario }: Bench, suffix: string, isSolved: boolean): void {
    const { model } = this;
    const point = isSolved ? solved : { ...solved, shuntB: scenario.point.shuntB };
    const formulation = isSolved ? tangent(point) : lpac();
    const network = new NetworkModel(model, grid, formulation, {
      suffix,
      point,
      rules: INTACT,
      switches: new Map(),
    });
    this.networks.push(network);
    // A bank is a shunt. The solved plan's banks are in the point, so only the difference from them is injected.
    const perMvar = (bus: number): number => (isSolved ? point.vm[bus] ** 2 : 1) / grid.baseMva;
    for (const { bus, duty, mvar } of [...this.choices, ...this.existing.flat()])
      if (isOn(duty, scenario)) network.inject(bus, 0, [perMvar(bus), mvar]);
    point.role.forEach((role, i) => {
      if (role === DEAD) return;
      network.inject(i, 0, (scenario.point.shuntB[i] - point.shuntB[i]) * grid.baseMva * perMvar(i));
      network.inject(
        i,
        role === SLACK
          ? model.variable(network.nameAt('pg', i), point.pMin[i], point.pMax[i])
          : point.scheduledP[i],
        role === PQ
          ? point.scheduledQ[i]
          : model.variable(network.nameAt('qg', i), point.qMin[i], point.qMax[i]),
      );
      if (role !== PQ)
        model.equal(network.nameAt('set_point', i), [network.voltages[i].vm], scenario.point.vm[i]);
      if (role === SLACK) network.fixAngle(i, scenario.point.va[i]);
    });
    network.balancePower();
    network.limitAngles();
    if (!isSolved) model.addCost([[COSINE_COST, network.looseLosses()]]);
    else if (scenario.lossWeight) this.addLosses(network, point, scenario.lossWeight);
  }

  /** The tangent's losses, and under tangents of its own, the r·ΔQ²/V² that it lacks. */
  private addLosses(network: NetworkModel, point: Point, lossWeight: number): void {
    const { model } = this;
    const { grid, usualMvar } = this.problem;
    const unit = usualMvar / grid.baseMva;
    for (const { k, name, pFrom, pTo, qFrom } of network.branches.values()) {
      this.costs.push([lossWeight, sum([pFrom, pTo])]);
      if (!(grid.r[k] > 0)) continue;
      const square = {
        of: model.variable(`dq_${name}`),
        squared: model.variable(`dq2_${name}`, 0),
        weight: lossWeight * grid.r[k] * (unit / point.vm[grid.from[k]]) ** 2,
      };
      model.equal(`dq_${name}`, [qFrom, [-unit, square.of]], point.flows[4 * k + 1]);
      for (const at of LOSS_TANGENTS) this.addTangent(square, at);
      this.squares.push(square);
      this.costs.push([square.weight, square.squared]);
    }
  }
}

function takenOf(choices: Choice[]): Linear[] {
  return choices.map(({ taken }) => taken);
}
