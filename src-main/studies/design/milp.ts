import { DEAD, PQ } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { holdWhileOn } from '../../formulations/formulation.ts';
import { NetworkModel } from '../../formulations/network-model.ts';
import type { Assignment } from '../../solver/highs.ts';
import { Model, sum, valueOf } from '../../solver/model.ts';
import type { Linear, Term, Variable } from '../../solver/model.ts';
import { hourlyCost } from '../cost-curves.ts';
import { Fleet } from './fleet.ts';
import type { Member } from './fleet.ts';
import type { StartingPoint } from './judge.ts';
import type { DesignProblem, Option, Plan } from './problem.ts';

/** One member's generation in one load case, in per unit. */
interface Output {
  p: Linear;
  q: Linear;
}

interface LoadCaseModel {
  network: NetworkModel;
  outputs: Output[];
}

/** In per unit, for a reactive limit that is infinite on a unit that may not be built. */
const AMPLE_REACTIVE = 1e3;

/**
 * The design MILP of Koster and Lemkens, over any formulation.
 *
 * Each option is a list of binaries, each of which needs the one before. Their sum is the paper's
 * integer count, the first is its z, and their order leaves identical circuits no symmetry.
 */
export class DesignMilp {
  readonly model = new Model();
  /** By option. */
  readonly built: Variable[][];
  private readonly problem: DesignProblem;
  private readonly members: Member[];
  private readonly cases: LoadCaseModel[];
  private readonly outages = new Map<string, NetworkModel>();

  constructor(problem: DesignProblem) {
    this.problem = problem;
    this.members = new Fleet(problem).members;
    const { buses } = problem.network;
    this.built = [
      ...problem.circuits.map((each) =>
        this.decide(`line_${buses[each.from].number}_${buses[each.to].number}`, each),
      ),
      ...problem.units.map((each) => this.decide(`unit_${buses[each.bus].number}`, each)),
      ...problem.banks.map((each) => this.decide(`bank_${buses[each.bus].number}`, each)),
    ];
    this.cases = problem.loadCases.map((_, loadCase) => this.addLoadCase(loadCase));
    if (problem.settings.unitOutages) this.reserveEachUnit();
  }

  count({ at }: Option): Linear {
    return sum(this.built[at]);
  }

  planOf(values: Float64Array): Plan {
    return Int32Array.from(this.problem.options, (option) => Math.round(valueOf(this.count(option), values)));
  }

  assignment(plan: Plan): Assignment {
    return new Map(
      this.built.flatMap((binaries, at) =>
        binaries.map((binary, place) => [binary, Number(place < plan[at])] as const),
      ),
    );
  }

  /** A solution's dispatch and voltages in each load case. */
  startingPoints(values: Float64Array): StartingPoint[] {
    const { existing } = this.problem;
    return this.cases.map(({ network, outputs }) => {
      const atBuses = (flow: 'p' | 'q'): Float64Array => {
        const totals = new Float64Array(existing.vm.length);
        for (const { index, bus } of this.members) totals[bus] += valueOf(outputs[index][flow], values);
        return totals;
      };
      const voltages = (part: 'vm' | 'va'): Float64Array =>
        Float64Array.from(network.voltages, (each) => valueOf(each[part], values));
      const vm = this.problem.formulation.equations.reactive ? voltages('vm') : existing.vm.slice();
      return { scheduledP: atBuses('p'), scheduledQ: atBuses('q'), vm, va: voltages('va') };
    });
  }

  /** Cuts off this plan and no other. */
  exclude(plan: Plan): void {
    const differences = this.built.flatMap((binaries, at): Term[] => [
      ...(plan[at] > 0 ? [1, [-1, binaries[plan[at] - 1]] as const] : []),
      ...(plan[at] < binaries.length ? [binaries[plan[at]]] : []),
    ]);
    this.model.atLeast(`tried_${this.model.rows.names.length}`, differences, 1);
  }

  tightenRatings(values: Float64Array): boolean {
    const networks = [...this.cases.map(({ network }) => network), ...this.outages.values()];
    return networks.filter((network) => network.tightenRatings(values)).length > 0;
  }

  get outageCount(): number {
    return this.outages.size;
  }

  /** Asks that the load case's dispatch also holds without the branch. Says whether that is new. */
  addOutage(loadCase: number, branch: number): boolean {
    // The first of identical circuits is built whenever any is, so its loss stands for all.
    const lost =
      this.problem.circuits.find(({ branches }) => branches.includes(branch))?.branches[0] ?? branch;
    const suffix = `_c${loadCase + 1}_without_k${lost + 1}`;
    if (this.outages.has(suffix)) return false;
    const intact = this.cases[loadCase];
    const network = this.addNetwork(loadCase, suffix, lost);
    const held = new Set<number>();
    for (const member of this.members) {
      const { bus, index, option } = member;
      network.inject(bus, intact.outputs[index].p, this.reactiveOutput(member, network));
      if (!this.problem.formulation.equations.reactive) continue;
      if (option) this.holdSetPoint(member, network);
      else if (this.problem.existing.role[bus] !== PQ && !held.has(bus)) {
        held.add(bus);
        this.model.equal(network.nameAt('set_point', bus), [
          network.voltages[bus].vm,
          [-1, intact.network.voltages[bus].vm],
        ]);
      }
    }
    network.balancePower();
    this.outages.set(suffix, network);
    return true;
  }

  private decide(name: string, { at, min, max, cost }: Option): Variable[] {
    const binaries: Variable[] = [];
    for (let place = 0; place < max; place++) {
      const label = `build_${name}_o${at + 1}_${place + 1}`;
      binaries.push(this.model.integer(label, place < min ? 1 : 0, 1));
      this.model.addCost([[cost, binaries[place]]]);
      if (place > 0) this.model.atMost(`order_${label}`, [binaries[place], [-1, binaries[place - 1]]]);
    }
    return binaries;
  }

  private addLoadCase(loadCase: number): LoadCaseModel {
    const network = this.addNetwork(loadCase, loadCase ? `_c${loadCase + 1}` : '', -1);
    const outputs = this.members.map((member) => {
      const output = {
        p: this.activeOutput(member, network, loadCase),
        q: this.reactiveOutput(member, network),
      };
      network.inject(member.bus, output.p, output.q);
      if (member.option && this.problem.formulation.equations.reactive) this.holdSetPoint(member, network);
      return output;
    });
    network.balancePower();
    return { network, outputs };
  }

  /** All of an operating case but its generators, with the branch `lost` out of service unless that is -1. */
  private addNetwork(loadCase: number, suffix: string, lost: number): NetworkModel {
    const { model, problem } = this;
    const { existing, grid, mustServe } = problem;
    const { factor } = problem.loadCases[loadCase];
    const point: Point = {
      ...existing,
      loadP: existing.loadP.map((load) => load * factor),
      loadQ: existing.loadQ.map((load) => load * factor),
      shuntG: existing.shuntG.map((shunt, i) => shunt * mustServe[i]),
      shuntB: existing.shuntB.map((shunt, i) => shunt * mustServe[i]),
      branchOn: existing.branchOn.map((on, k) => (k === lost ? 0 : on)),
    };
    const switches = new Map(
      problem.circuits.flatMap(({ at, branches }) =>
        branches.map((k, place) => [k, this.built[at][place]] as const),
      ),
    );
    switches.delete(lost);
    const rules = lost < 0 ? problem.intactRules : problem.outageRules;
    const network = new NetworkModel(model, grid, problem.formulation, { suffix, point, rules, switches });
    network.fixAngle(mustServe.indexOf(1));
    network.limitAngles();
    const total = (loads: Float64Array): number => loads.reduce((a, b) => a + b, 0);
    network.limitRatings([Math.atan2(total(point.loadQ), total(point.loadP))]);
    for (const option of problem.banks)
      network.inject(option.bus, 0, [option.type.mvar / grid.baseMva, this.count(option)]);
    // A bus that may stay out draws on its shunt only if it is connected, so anything up to that is allowed.
    for (let i = 0; i < grid.busCount; i++) {
      if (mustServe[i] || existing.role[i] === DEAD || !(existing.shuntG[i] || existing.shuntB[i])) continue;
      const squared = model.variable(network.nameAt('shunt', i), 0, network.vmax[i] ** 2);
      network.inject(i, [-existing.shuntG[i], squared], [existing.shuntB[i], squared]);
    }
    return network;
  }

  /** A variable between `low` and `high` MW or MVAr for each unit that runs. */
  private perUnitBuilt(name: string, { option }: Member, low: number, high: number): Linear {
    const { model } = this;
    const { baseMva } = this.problem.grid;
    if (!option) return model.variable(name, low / baseMva, high / baseMva);
    const output = model.variable(name);
    model.atLeast(`${name}_min`, [output, [-Math.max(low / baseMva, -AMPLE_REACTIVE), this.count(option)]]);
    model.atMost(`${name}_max`, [output, [-Math.min(high / baseMva, AMPLE_REACTIVE), this.count(option)]]);
    return output;
  }

  private activeOutput(member: Member, network: NetworkModel, loadCase: number): Linear {
    const {
      grid,
      loadCases,
      network: { properties },
    } = this.problem;
    const { index, bus, option, lowMw, highMw, curve, segments } = member;
    const name = network.nameAt(`pg${index + 1}`, bus);
    const weight = loadCases[loadCase].discountedHours / properties.costUnit;
    if (!weight) return this.perUnitBuilt(name, member, lowMw, highMw);
    const running = option ? this.count(option) : sum([1]);
    this.model.addCost([[weight * hourlyCost(curve, lowMw), running]]);
    const pieces = segments.map(({ widthMw, pricePerMwh }, at) => {
      const piece = this.perUnitBuilt(`${name}_s${at + 1}`, member, 0, widthMw);
      this.model.addCost([[weight * pricePerMwh * grid.baseMva, piece]]);
      return piece;
    });
    return sum([[lowMw / grid.baseMva, running], ...pieces]);
  }

  private reactiveOutput(member: Member, network: NetworkModel): Linear {
    if (!this.problem.formulation.equations.reactive) return sum([]);
    const { index, bus, row } = member;
    return this.perUnitBuilt(network.nameAt(`qg${index + 1}`, bus), member, row.qMinMvar, row.qMaxMvar);
  }

  /** The paper's (1d): a site with a built unit is at that unit's voltage. */
  private holdSetPoint({ index, bus, option, row: { vg } }: Member, network: NetworkModel): void {
    const offset = sum([network.voltages[bus].vm, -vg]);
    const name = network.nameAt(`set_point${index + 1}`, bus);
    holdWhileOn(
      this.model,
      name,
      offset,
      this.built[option!.at][0],
      network.vmin[bus] - vg,
      network.vmax[bus] - vg,
    );
  }

  /** The others must cover the peak when any one unit is lost. Whether the network can carry that is left to the judge. */
  private reserveEachUnit(): void {
    const { peakLoad, grid } = this.problem;
    const capacity = sum(
      this.members.map(({ option, highMw }): Term => (option ? [highMw, this.count(option)] : highMw)),
    );
    for (const { index, option, highMw } of this.members) {
      const lost: Term = option ? [-highMw, this.built[option.at][0]] : -highMw;
      this.model.atLeast(`reserve_${index + 1}`, [capacity, lost], peakLoad * grid.baseMva);
    }
  }
}
