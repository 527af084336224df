import { Newton } from '../../flow/newton.ts';
import { copyPoint, DEAD, emptyPoint, lossesOf, PQ, PV, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { NO_SOLUTION_SEVERITY, SecureDispatch } from '../../flow/secure-dispatch.ts';

import { Fleet } from './fleet.ts';
import { constructionCost } from './problem.ts';
import type { DesignProblem, Plan } from './problem.ts';
import { Topology } from './topology.ts';

/** One way in which a plan is run, with a dispatch of its own. */
export interface Operation {
  loadCase: number;
  /** The fleet's member that has lost a unit, or -1. */
  lost: number;
  point: Point;
}

/** A plan with the dispatch that was found for it in each operation. */
export interface JudgedPlan {
  plan: Plan;
  cost: number;
  /** The part of the cost that is the price of losses. */
  lossCost: number;
  /** 0 where the plan holds. */
  severity: number;
  operations: Operation[];
}

/** A linear model's solution of one load case, from which the judge starts. */
export type StartingPoint = Pick<Point, 'scheduledP' | 'scheduledQ' | 'vm' | 'va'>;

export interface Effort {
  /** A severity above this need not be exact. */
  ceiling?: number;
  thorough?: boolean;
  /** By load case. */
  starts?: StartingPoint[];
  /** The plan differs little from the one that was last anchored, so it starts from that one's state. */
  nearby?: boolean;
}

/** Keeps the slack near its share. The solve finds the true losses. */
const TYPICAL_LOSSES = 0.02;
/** Units are dear beside lines, so a lack of them must weigh more than other faults, or a search would go without. */
const SHORTFALL_WEIGHT = 20;
const NONE = -1;

function haveSameUnits(a: Point, b: Point): boolean {
  for (let i = 0; i < a.running.length; i++)
    if (a.running[i] !== b.running[i] || a.pMax[i] !== b.pMax[i]) return false;
  return true;
}

/** What load and losses need beyond all that the running units can give. */
function beyondCapacity({ running, generatedP, pMax }: Point): number {
  let excess = 0;
  for (let i = 0; i < running.length; i++) if (running[i]) excess += generatedP[i] - pMax[i];
  return Math.max(0, excess);
}

/** Finds how far a plan is from holding, with the best dispatch that can be found for it, and what it costs to run. */
export class Judge {
  readonly topology: Topology;
  readonly fleet: Fleet;
  /** The present value of operation and losses of the last plan. */
  runningCost = 0;
  private lossCost = 0;

  /** The outage that the last plan bore worst, or null. */
  worstOutage: { loadCase: number; branch: number } | null = null;
  private readonly problem: DesignProblem;
  private readonly dispatcher: SecureDispatch;
  private readonly expired: () => boolean;

  private readonly kept = new Map<number, Operation>();
  private readonly operations: Operation[] = [];
  /** The set-point that a built unit holds each bus at, or 0. */
  private readonly heldAt: Float64Array;
  private readonly anchors = new Map<Operation, Point>();
  private readonly setPointsMove = (bus: number): boolean => this.heldAt[bus] === 0;

  constructor(problem: DesignProblem, expired: () => boolean) {
    this.problem = problem;
    this.expired = expired;
    this.topology = new Topology(problem);
    this.fleet = new Fleet(problem);
    this.dispatcher = new SecureDispatch(new Newton(problem.grid), problem.equations);
    this.heldAt = new Float64Array(problem.grid.busCount);
  }

  /** The least that a plan can cost to run: merit order with no network. */
  runningCostFloor(plan: Plan): number {
    const { problem, fleet } = this;
    if (!problem.settings.lifetime) return 0;
    this.topology.build(plan);
    fleet.commit(plan, this.topology.inUse, NONE);
    const drawnMw = problem.network.buses.reduce(
      (total, bus) => total + (bus.type === 'isolated' ? 0 : bus.loadMw),
      0,
    );
    let cost = 0;
    for (const { factor, discountedHours } of problem.loadCases) {
      fleet.dispatch(drawnMw * factor);
      cost += discountedHours * fleet.hourlyCost();
    }
    return cost / problem.network.properties.costUnit;
  }

  /** Returns 0 where the plan holds, and infinity where it is not connected as it must be or time is up. */
  severity(plan: Plan, effort: Effort = {}): number {
    const { problem, fleet, topology } = this;
    const { ceiling = Infinity } = effort;
    this.runningCost = this.lossCost = 0;

    this.worstOutage = null;
    this.operations.length = 0;
    if (!topology.holds(plan) || !this.holdVoltages(plan)) return Infinity;
    let total = 0;
    const lastLost = problem.settings.unitOutages ? fleet.members.length - 1 : NONE;
    for (let lost = NONE; lost <= lastLost; lost++) {
      for (let loadCase = 0; loadCase < problem.loadCases.length; loadCase++) {
        fleet.commit(plan, topology.inUse, lost);
        if (lost !== NONE && fleet.counts[lost] < 0) break;
        if (this.expired()) return Infinity;
        if (total > ceiling) return total;
        total += this.operate(plan, this.operation(loadCase, lost), ceiling - total, effort);
      }
    }
    return total;
  }

  /** The plan that was judged last, detached from the judge's own arrays. */
  snapshot(plan: Plan, severity: number): JudgedPlan {
    const { problem } = this;
    return {
      plan: plan.slice(),
      severity,
      cost: constructionCost(problem, plan) + this.runningCost,
      lossCost: this.lossCost,
      operations: this.operations.map((each) => ({
        ...each,
        point: copyPoint(each.point, emptyPoint(problem.grid)),
      })),
    };
  }

  /** Makes the plan that was judged last the start of those that are judged as nearby. */
  anchor(): void {
    for (const operation of this.operations) {
      const anchor = this.anchors.get(operation) ?? emptyPoint(this.problem.grid);
      this.anchors.set(operation, copyPoint(operation.point, anchor));
    }
  }

  judge(plan: Plan, starts?: StartingPoint[]): JudgedPlan {
    return this.snapshot(plan, this.severity(plan, { thorough: true, starts }));
  }

  /** Units that would hold one bus at two voltages cannot both be built. */
  private holdVoltages(plan: Plan): boolean {
    const { heldAt } = this;
    heldAt.fill(0);
    for (const { at, bus, unit } of this.problem.units) {
      if (!plan[at]) continue;
      if (heldAt[bus] && heldAt[bus] !== unit.vg) return false;
      heldAt[bus] = unit.vg;
    }
    return true;
  }

  private operation(loadCase: number, lost: number): Operation {
    const { existing, grid, loadCases } = this.problem;
    const key = (lost + 1) * loadCases.length + loadCase;
    let operation = this.kept.get(key);
    if (!operation) {
      const point = copyPoint(existing, emptyPoint(grid));
      point.loadP = existing.loadP.map((load) => load * loadCases[loadCase].factor);
      point.loadQ = existing.loadQ.map((load) => load * loadCases[loadCase].factor);
      this.kept.set(key, (operation = { loadCase, lost, point }));
    }
    this.operations.push(operation);
    return operation;
  }

  private operate(plan: Plan, operation: Operation, ceiling: number, effort: Effort): number {
    const { loadCase, lost, point } = operation;
    const { problem, dispatcher, fleet } = this;
    const { settings, grid } = problem;
    this.equip(plan, point);
    const anchor = effort.nearby ? this.anchors.get(operation) : undefined;
    point.vm.set((anchor ?? problem.existing).vm);
    point.va.set((anchor ?? problem.existing).va);
    // Where operation has a cost, every plan starts from merit order, lest the dispatch drift away from it.
    const carriesOn = anchor && !settings.lifetime && haveSameUnits(point, anchor);
    const start = carriesOn ? anchor : lost === NONE ? effort.starts?.[loadCase] : undefined;
    const shortfall = SHORTFALL_WEIGHT * this.schedule(point, start);
    if (!this.chooseSlack(point)) return NO_SOLUTION_SEVERITY + shortfall;
    if (shortfall > ceiling) return shortfall;

    const severity = dispatcher.secure(point, {
      rules: lost === NONE ? problem.intactRules : problem.outageRules,
      outageRules: lost === NONE && settings.circuitOutages ? problem.outageRules : null,
      setPointsMove: this.setPointsMove,
      ceiling,
      effort: effort.thorough ? 'thorough' : carriesOn ? 'nearby' : 'quick',
      expired: this.expired,
    });

    if (dispatcher.worstOutage >= 0) this.worstOutage ??= { loadCase, branch: dispatcher.worstOutage };
    const { discountedHours } = problem.loadCases[loadCase];
    if (lost === NONE && discountedHours) {
      if (severity < NO_SOLUTION_SEVERITY) fleet.split(point.generatedP, grid.baseMva);
      const lossesMw = severity < NO_SOLUTION_SEVERITY ? lossesOf(point) * grid.baseMva : 0;
      const weight = discountedHours / problem.network.properties.costUnit;
      this.lossCost += weight * settings.lossPrice * lossesMw;
      this.runningCost += weight * (fleet.hourlyCost() + settings.lossPrice * lossesMw);
    }
    return severity > 0 && severity < NO_SOLUTION_SEVERITY
      ? severity + SHORTFALL_WEIGHT * beyondCapacity(point)
      : severity + shortfall * Math.sign(severity);
  }

  /** Puts the plan's branches, banks and committed units into the point. */
  private equip(plan: Plan, point: Point): void {
    const { existing, grid, banks } = this.problem;
    const { inUse, branchOn } = this.topology;
    point.branchOn.set(branchOn);
    point.shuntB.set(existing.shuntB);
    for (const { at, bus, type } of banks) point.shuntB[bus] += (plan[at] * type.mvar) / grid.baseMva;
    for (let i = 0; i < grid.busCount; i++) {
      point.role[i] = inUse[i] ? PQ : DEAD;
      point.running[i] = point.pMin[i] = point.pMax[i] = point.qMin[i] = point.qMax[i] = 0;
      point.scheduledP[i] = point.scheduledQ[i] = 0;
    }
    for (const { index, bus, row, option } of this.fleet.members) {
      const share = this.fleet.counts[index] / grid.baseMva;
      if (!share) continue;
      point.running[bus] += this.fleet.counts[index];
      point.pMin[bus] += share * row.pMinMw;
      point.pMax[bus] += share * row.pMaxMw;
      point.qMin[bus] += share * row.qMinMvar;
      point.qMax[bus] += share * row.qMaxMvar;
      if (option || existing.role[bus] !== PQ || this.heldAt[bus]) point.role[bus] = PV;
    }
  }

  /** Sets a first dispatch. Returns the load that is beyond the fleet's capacity. */
  private schedule(point: Point, start: StartingPoint | undefined): number {
    const { existing, grid, equations } = this.problem;
    const { fleet, heldAt } = this;
    let demand = 0;
    for (let i = 0; i < grid.busCount; i++)
      if (point.role[i] !== DEAD) demand += point.loadP[i] + point.shuntG[i];
    const losses = equations.linear ? 0 : TYPICAL_LOSSES * demand;
    const shortfall = fleet.dispatch((demand + losses) * grid.baseMva) / grid.baseMva - losses;
    for (const { index, bus } of fleet.members)
      point.scheduledP[bus] += (fleet.counts[index] * fleet.outputMw[index]) / grid.baseMva;
    if (start) {
      point.scheduledP.set(start.scheduledP);
      point.vm.set(start.vm);
      point.va.set(start.va);
    }
    const given = start ?? existing;
    for (const { bus } of fleet.members) {
      if (point.role[bus] === PQ)
        point.scheduledQ[bus] = Math.max(point.qMin[bus], Math.min(point.qMax[bus], given.scheduledQ[bus]));
      else point.vm[bus] = heldAt[bus] || Math.max(grid.vmin[bus], Math.min(grid.vmax[bus], given.vm[bus]));
    }
    return Math.max(0, shortfall);
  }

  /** The file's reference stays the slack if its output can move. Otherwise the bus with the widest range is. */
  private chooseSlack({ role, pMin, pMax }: Point): boolean {
    const { buses } = this.problem.network;
    let slack = NONE;
    let best = -1;
    for (const { bus } of this.fleet.members) {
      const range = Math.min(pMax[bus] - pMin[bus], 1e9);
      const merit = buses[bus].type === 'reference' ? (range > 0 ? Infinity : 1e-9) : range;
      if (role[bus] !== PV || !(merit > best)) continue;
      slack = bus;
      best = merit;
    }
    if (slack !== NONE) role[slack] = SLACK;
    return slack !== NONE;
  }
}
