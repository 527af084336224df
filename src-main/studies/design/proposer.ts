import type { Solver } from '../../solver/highs.ts';
import { ConnectivityCuts } from './connectivity-cuts.ts';
import { Judge } from './judge.ts';
import type { JudgedPlan } from './judge.ts';
import { DesignMilp } from './milp.ts';
import type { DesignProblem, Plan } from './problem.ts';

export interface Incumbent {
  plan: Plan;
  cost: number;
}

export type ProposerMessage =
  | { type: 'proposal'; judged: JudgedPlan }
  /** `rejected` counts the plans that the model allowed and the judge did not. */
  | { type: 'bound'; bound: number; rejected: number; outages: number }
  /** The model has no plan left that is cheaper than the best by more than the gap. */
  | { type: 'done' };

export interface ProposerLink {
  endsAt: number;
  send(message: ProposerMessage): void;
  /** The best plan found elsewhere, if there is a new one. */
  receive(): Incumbent | null;
}

const MOST_CUT_ROUNDS = 20;
const FEW_OPTIONS = 50;
/** Each outage is a whole copy of the network, and past these few the MILP gains less than it slows. */
const MOST_OUTAGES = 12;

/**
 * Solves the MILP again and again. Each plan that it finds is judged, and each that fails tightens the
 * model: by a connectivity cut, a tangent of a rating, the outage that binds, or a cut of that one plan.
 * No row removes a plan that holds and has not been seen, so every solve's bound stays a bound.
 */
export class Proposer {
  private readonly problem: DesignProblem;
  private readonly solver: Solver;
  private readonly link: ProposerLink;
  private readonly milp: DesignMilp;
  private readonly cuts: ConnectivityCuts;
  private readonly judge: Judge;
  private best: Incumbent | null = null;
  private offered: Incumbent | null = null;
  private bound = -Infinity;
  private rejected = 0;

  constructor(problem: DesignProblem, solver: Solver, link: ProposerLink) {
    this.problem = problem;
    this.solver = solver;
    this.link = link;
    this.milp = new DesignMilp(problem);
    this.cuts = new ConnectivityCuts(problem, this.milp);
    this.judge = new Judge(problem, () => false);
  }

  run(): void {
    for (let round = 0; round < MOST_CUT_ROUNDS && this.secondsLeft() > 0; round++) {
      const { values, status, bound } = this.solver.solve(this.milp.model, {
        seconds: this.secondsLeft(),
        relaxed: true,
      });
      if (status !== 'optimal') break;
      this.raiseBound(bound);
      if (!this.cuts.separate(values!)) break;
    }
    while (this.secondsLeft() > 0) {
      if (!this.solveOnce()) continue;
      this.link.send({ type: 'done' });
      return;
    }
  }

  private secondsLeft(): number {
    return (this.link.endsAt - Date.now()) / 1000;
  }

  private listen(found: Incumbent | null = this.link.receive()): void {
    if (found && found.cost < (this.best?.cost ?? Infinity)) this.best = found;
  }

  private raiseBound(bound: number): void {
    if (!(bound > this.bound + 1e-6 * Math.abs(bound)) && bound !== Infinity) return;
    this.bound = bound;
    this.link.send({ type: 'bound', bound, rejected: this.rejected, outages: this.milp.outageCount });
  }

  private isProven(): boolean {
    this.listen();
    if (this.bound === Infinity) return true;
    const cost = this.best?.cost ?? Infinity;
    return cost < Infinity && cost - this.bound <= Math.max(this.problem.settings.gap * Math.abs(cost), 1e-6);
  }

  /** Says whether the proof is complete. */
  private solveOnce(): boolean {
    const { milp } = this;
    const { gap, seed } = this.problem.settings;
    if (this.isProven()) return true;
    const cutoff = this.best ? this.best.cost + 1e-7 * Math.abs(this.best.cost) + 1e-6 : Infinity;
    const found = new Map<
      string,
      { values: Float64Array; objective: number; judged: JudgedPlan; worstOutage: Judge['worstOutage'] }
    >();
    const consider = (values: Float64Array, objective: number): void => {
      const plan = milp.planOf(values);
      if (objective > cutoff || found.has(plan.join())) return;
      const judged = this.judgeSolution(plan, values);
      found.set(plan.join(), { values, objective, judged, worstOutage: this.judge.worstOutage });
    };
    this.offered = this.best;
    const solved = this.solver.solve(milp.model, {
      seconds: this.secondsLeft(),
      gap,
      cutoff,
      seed,
      lean: this.problem.options.length <= FEW_OPTIONS,
      start: this.best && milp.assignment(this.best.plan),
      onSolution: consider,
      onBound: (bound) => this.raiseBound(Math.min(bound, cutoff)),
      stopRequested: () => this.isProven(),
      offer: () => {
        this.listen();
        return this.best === this.offered ? null : milp.assignment((this.offered = this.best)!.plan);
      },
    });
    if (solved.values) consider(solved.values, solved.objective);
    const rows = milp.model.rows.names.length;
    let mayAddOutage = milp.outageCount < MOST_OUTAGES;
    // The last solution is the model's best, so its outage is the one that binds.
    for (const { values, objective, judged, worstOutage } of [...found.values()].reverse()) {
      if (judged.severity === 0 && objective >= judged.cost - gap * Math.abs(judged.cost) - 1e-6) continue;
      if (!this.judge.topology.holds(judged.plan)) {
        this.cuts.cutOff(judged.plan, this.judge.topology);
        this.cuts.separate(values);
        continue;
      }
      let tightened = milp.tightenRatings(values);
      if (mayAddOutage && worstOutage && milp.addOutage(worstOutage.loadCase, worstOutage.branch)) {
        mayAddOutage = false;
        tightened = true;
      }
      // Another dispatch of this plan may pass the new rows, so it gets that chance before it is cut off.
      if (tightened && judged.severity > 0) continue;
      milp.exclude(judged.plan);
      if (judged.severity > 0) this.rejected++;
    }
    // With nothing new to add, another solve would only repeat this one.
    const settled = solved.status === 'optimal' && milp.model.rows.names.length === rows;
    this.raiseBound(Math.min(solved.bound, cutoff));
    return settled || this.isProven();
  }

  private judgeSolution(plan: Plan, values: Float64Array): JudgedPlan {
    let judged = this.judge.judge(plan, this.milp.startingPoints(values));
    // The MILP's dispatch sits in a corner of what it allows. An even one may hold in AC where that does not.
    if (judged.severity > 0 && judged.severity < Infinity) {
      const even = this.judge.judge(plan);
      if (even.severity < judged.severity) judged = even;
    }
    if (judged.severity === 0) this.listen(judged);
    this.link.send({ type: 'proposal', judged });
    return judged;
  }
}
