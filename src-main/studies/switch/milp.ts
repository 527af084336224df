import type { CostCurve } from '../../../src-shared/network.ts';
import type { SwitchSettings } from '../../../src-shared/studies/switch.ts';
import { INTACT } from '../../flow/limits.ts';
import { DEAD, PQ, SLACK } from '../../flow/point.ts';
import { fitted } from '../../formulations/fitted/index.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { lpac } from '../../formulations/lpac.ts';
import { NetworkModel } from '../../formulations/network-model.ts';
import type { Solved, SolveOptions, Solver } from '../../solver/highs.ts';
import { Model, sum, valueOf } from '../../solver/model.ts';
import type { Linear, Term, Variable } from '../../solver/model.ts';
import { costSegments, hourlyCost } from '../cost-curves.ts';
import type { Clock } from '../operation/clock.ts';
import { scheduleOf } from '../operation/step.ts';
import type { Schedule } from '../operation/step.ts';
import { ratingPolygons } from '../rating-polygons.ts';
import { stepOf } from './cost-judge.ts';
import type { SwitchProblem, Topology } from './problem.ts';
import type { Topologies } from './topologies.ts';

/** What the linear model says. */
export interface Proposals {
  model: SwitchSettings['model'];
  status: 'optimal' | 'infeasible' | 'stopped';
  /** No plan costs less in the model. */
  bound: number | null;
  /** Best first. `schedule` is the model's dispatch, where that is decided. */
  plans: { topology: Topology; value: number; schedule: Schedule | null }[];
}

const CHORDS = 16;
const OCTAGON = [0, 1, 2, 3].map((side) => (side * Math.PI) / 4);
/** Between two tangents of a square that are this far apart, it is at most 4% short. */
const TANGENT_RATIO = 1.5;
const TANGENTS = 12;
/** Beyond this many branches, a binary for each piece slows the MILP more than it is worth. */
const MOST_IN_PIECES = 25;

export function formulationOf({ settings, grid }: SwitchProblem): Formulation {
  return settings.model === 'lpac' ? lpac() : fitted(grid.branchCount > MOST_IN_PIECES ? 1 : 4);
}

/** Null where HiGHS gives up, as it does on some large models. What AC has found must not be lost to that. */
function attempt(solver: Solver, model: Model, options: SolveOptions): Solved | null {
  try {
    return solver.solve(model, options);
  } catch (error) {
    if (error instanceof Error && /HiGHS/.test(error.message)) return null;
    throw error;
  }
}

/** Switching as a MILP, over any formulation. */
export class SwitchMilp {
  readonly model = new Model();
  private readonly problem: SwitchProblem;
  private readonly network: NetworkModel;
  private readonly closed: Map<number, Variable>;
  private readonly outputs: { p: Linear; q: Linear }[] = [];
  /** The objective is solved in this unit, since a feeder's losses in MW are lost in the solver's tolerances. */
  private unit = 1;

  /** A `whole` model is for another solver: it has every rating from the start, and its objective in plain units. */
  constructor(problem: SwitchProblem, topologies: Topologies, whole = false) {
    const { grid, point, settings, present, compensators, maxOperations } = problem;
    const { model } = this;
    this.problem = problem;
    const free = [...topologies.openable(point.branchOn), ...compensators];
    this.closed = new Map(free.map((k) => [k, model.binary(`closed_k${k + 1}`)]));
    const state = { suffix: '', point, rules: INTACT, switches: this.closed };
    const network = (this.network = new NetworkModel(model, grid, formulationOf(problem), state));
    if (settings.objective === 'cost') this.addDispatch();
    else this.addLosses(whole);
    network.limitAngles();
    if (!whole) network.limitRatings(OCTAGON);
    else
      for (const branch of network.branches.values()) {
        const state = compensators.includes(branch.k) ? null : branch.switch;
        ratingPolygons(model, { ...branch, switch: state }, grid.rating[branch.k]);
      }
    network.balancePower();
    this.keepConnected(topologies);
    if (maxOperations === Infinity) return;
    const operations = problem.switches.map((k) => (present[k] ? sum([1, [-1, this.on(k)]]) : this.on(k)));
    model.atMost('operations', operations, maxOperations);
  }

  /** `start` is only a hint. Ratings are tightened and the model solved again, for as long as its answer passes one. */
  solve(
    solver: Solver,
    clock: Clock,
    start: Topology | null,
    onProgress: (bound: number | null) => void,
  ): Proposals {
    const { model, closed, unit } = this;
    let answer: Proposals = { model: this.problem.settings.model, status: 'stopped', bound: null, plans: [] };
    const known = (bound: number): number | null => (Number.isFinite(bound) ? bound * unit : answer.bound);
    while (!clock.expired) {
      const plans: Proposals['plans'] = [];
      const solved = attempt(solver, model, {
        seconds: clock.secondsLeft(),
        gap: this.problem.settings.gap,
        start: start && new Map([...closed].map(([k, binary]) => [binary, start![k]])),
        stopRequested: () => clock.expired,
        onSolution: (values, objective) => plans.unshift(this.planOf(values, objective)),
        onBound: (bound) => onProgress(known(bound)),
      });
      if (!solved) {
        // A start that the model does not allow is one cause.
        if (!start) break;
        start = null;
        continue;
      }
      if (solved.status === 'infeasible') return { ...answer, status: 'infeasible', bound: null, plans: [] };
      if (solved.values) plans.unshift(this.planOf(solved.values, solved.objective));
      answer = { ...answer, bound: known(solved.bound), plans: [...plans, ...answer.plans] };
      if (solved.status === 'stopped') break;
      if (!this.network.tightenRatings(solved.values!)) return { ...answer, status: 'optimal' };
      start = plans[0].topology;
    }
    return answer;
  }

  topologyOf(values: Float64Array): Topology {
    const topology = this.problem.point.branchOn.slice();
    for (const [k, binary] of this.closed) topology[k] = Math.round(values[binary.index]);
    return topology;
  }

  private on(k: number): Linear {
    return this.closed.get(k) ?? sum([1]);
  }

  private planOf(values: Float64Array, objective: number): Proposals['plans'][number] {
    const { problem, outputs } = this;
    const topology = this.topologyOf(values);
    const read = (linears: Linear[]): Float64Array =>
      Float64Array.from(linears, (each) => valueOf(each, values));
    const { voltages } = this.network;
    const schedule = outputs.length
      ? scheduleOf(
          stepOf(problem, topology),
          read(outputs.map(({ p }) => p)),
          read(outputs.map(({ q }) => q)),
          {
            vm: read(voltages.map(({ vm }) => vm)),
            va: read(voltages.map(({ va }) => va)),
          },
        )
      : null;
    return { topology, value: objective * this.unit, schedule };
  }

  private addDispatch(): void {
    const { model, network, problem } = this;
    const { baseMva } = problem.grid;
    const step = stepOf(problem, problem.point.branchOn);
    const output = (name: string, curve: CostCurve | null, low: number, high: number): Linear => {
      model.addCost([hourlyCost(curve, low * baseMva)]);
      const pieces = costSegments(curve, low * baseMva, high * baseMva, CHORDS).map((segment, at) => {
        const piece = model.variable(`${name}_${at + 1}`, 0, segment.widthMw / baseMva);
        model.addCost([[segment.pricePerMwh * baseMva, piece]]);
        return piece;
      });
      return sum([low, ...pieces]);
    };
    step.sources.forEach(({ bus, pMin, pMax, qMin, qMax, qPerP, activeCost, reactiveCost }, s) => {
      const p = output(`pg${s + 1}`, activeCost, pMin, pMax);
      const q = qPerP === null ? output(`qg${s + 1}`, reactiveCost, qMin, qMax) : sum([[qPerP, p]]);
      network.inject(bus, p, q);
      this.outputs.push({ p, q });
    });
    const { role, va } = problem.settings.radial ? problem.point : step.point;
    role.forEach((each, i) => each === SLACK && network.fixAngle(i, va[i]));
  }

  /**
   * Holds the schedule, and asks for the least r·(p² + q²) over the flows that pass through. A model's own
   * losses will not do: on a feeder, a fitted branch's do not follow its flow, and LPAC's only its angle.
   */
  private addLosses(inMw: boolean): void {
    const { model, network } = this;
    const { grid, point, compensators } = this.problem;
    point.role.forEach((role, i) => {
      if (role === DEAD || !point.running[i]) return;
      const free = (name: string, low: number, high: number): Linear =>
        model.variable(network.nameAt(name, i), low, high);
      network.inject(
        i,
        role === SLACK ? free('pg', point.pMin[i], point.pMax[i]) : point.scheduledP[i],
        role === PQ ? point.scheduledQ[i] : free('qg', point.qMin[i], point.qMax[i]),
      );
      if (role !== PQ) model.equal(network.nameAt('set_point', i), [network.voltages[i].vm], point.vm[i]);
      if (role === SLACK) network.fixAngle(i, point.va[i]);
    });
    const branches = [...network.branches.values()].filter(
      ({ k, expectedFlow }) => grid.r[k] > 0 && expectedFlow > 0 && !compensators.includes(k),
    );
    const fullLosses = branches.map(({ k, expectedFlow }) => grid.r[k] * expectedFlow ** 2 * grid.baseMva);
    if (!inMw) this.unit = fullLosses.reduce((a, b) => a + b, 0) / (1000 * branches.length) || 1;
    branches.forEach(({ k, name, expectedFlow, pFrom, qFrom, pTo, qTo }, at) => {
      for (const [label, from, to] of [['p', pFrom, pTo] as const, ['q', qFrom, qTo] as const]) {
        // Both are shares of what the expected flow gives.
        const [size, square] = ['size', 'square'].map((kind) =>
          model.variable(`${label}_${kind}_${name}`, 0),
        );
        model.within(`${label}_size_${name}`, sum([from, [-1, to]]), sum([[2 * expectedFlow, size]]));
        for (let tangent = 0; tangent < TANGENTS; tangent++) {
          const share = TANGENT_RATIO ** -tangent;
          model.atLeast(`${label}_square_${name}_${tangent}`, [
            [1 / share, square],
            [-2, size],
            [share, this.on(k)],
          ]);
        }
        model.addCost([[fullLosses[at] / this.unit, square]]);
      }
    });
  }

  /** Every bus draws one unit of a made-up good from one bus of its part, over closed branches only. */
  private keepConnected(topologies: Topologies): void {
    const { model } = this;
    const { grid, graph, point, settings, compensators } = this.problem;
    const breakers = [...this.closed.keys()].filter((k) => !compensators.includes(k));
    if (!breakers.length) return;
    const fixed = point.branchOn.slice();
    for (const k of breakers) fixed[k] = 0;
    // Buses that no switch can part count as one.
    const [groups, parts] = [new Int32Array(grid.busCount), new Int32Array(grid.busCount)];
    const groupCount = graph.components(fixed, groups);
    graph.components(point.branchOn, parts);
    const roots = new Map([...parts].map((part, i) => [part, groups[i]]));
    const balances = Array.from({ length: groupCount }, (): Term[] => []);
    for (const k of breakers) {
      const flow = model.variable(`link_k${k + 1}`);
      model.within(`link_k${k + 1}`, flow, sum([[groupCount, this.on(k)]]));
      balances[groups[graph.from[k]]].push([-1, flow]);
      balances[groups[graph.to[k]]].push(flow);
    }
    const sources = new Set(roots.values());
    balances.forEach((terms, group) => sources.has(group) || model.equal(`link_${group}`, terms, 1));
    if (settings.radial)
      model.equal(
        'radial',
        breakers.map((k) => this.on(k)),
        breakers.length - topologies.loops(point.branchOn),
      );
  }
}
