import { Solver } from '../../solver/highs.ts';
import { valueOf } from '../../solver/model.ts';
import { isBetter, Judge } from './judge.ts';
import type { Judged } from './judge.ts';
import { CapacitorMilp } from './milp.ts';
import { noNewBanks } from './problem.ts';
import type { CapacitorProblem, Plan } from './problem.ts';
import { Search } from './search.ts';
import { Waivers } from './waivers.ts';

/** What the MILP has shown, in its own model. */
export interface Proof {
  model: 'lpac' | 'linearized-ac';
  /** No plan is better than the best one by more than the gap, or with none, there is no plan. */
  done: boolean;
  bound: number | null;
  /** Sets of buses that the model liked and that were no better in AC. The proof leaves them out. */
  rejected: number;
}

/** Shares of the time limit that the search and the MILP may each go on for without finding anything. */
const SEARCH_PATIENCE = 1 / 60;
const MILP_PATIENCE = 1 / 30;
/** With no plan to show, it is worth waiting longer. */
const MILP_PATIENCE_WITHOUT_PLAN = 1 / 6;
/** Buses times scenarios. Beyond this, HiGHS would not be through its first relaxation in the time that it gets. */
const LARGEST_MILP = 1500;
const MOST_WAIVER_ROUNDS = 40;

const sitesOf = ({ banks }: Plan): string => String(banks.map(({ bus, duty }) => `${bus} ${duty}`).sort());

/** A linear model proposes and bounds, AC judges, and the model is built again around what AC found. */
export class ClosedLoop {
  readonly proof: Proof = { model: 'linearized-ac', done: false, bound: null, rejected: 0 };
  readonly search: Search;
  readonly waivers: Waivers;
  private readonly problem: CapacitorProblem;
  private readonly judge: Judge;
  private readonly endsAt: number;
  private readonly timeIsUp: () => boolean;

  /** `poll` is called often, and says whether to stop. */
  constructor(problem: CapacitorProblem, endsAt: number, poll: () => boolean) {
    this.problem = problem;
    this.endsAt = endsAt;
    this.timeIsUp = (): boolean => poll() || Date.now() > endsAt;
    this.judge = new Judge(problem);
    this.search = new Search(this.judge, this.timeIsUp);
    this.waivers = new Waivers(this.judge, this.search.best);
    this.search.rejudge();
  }

  async run(start: Plan | null): Promise<void> {
    const { search, proof, problem } = this;
    if (start) search.consider(start);
    if (search.best.severity === Infinity) await this.findAnySolution();
    if (search.best.severity === Infinity) return;
    search.grow();
    this.improve();
    const { severity, objective } = search.best;
    if (severity === 0 && objective === 0) Object.assign(proof, { done: true, bound: 0 });
    else if (problem.grid.busCount * problem.scenarios.length <= LARGEST_MILP)
      await this.propose(search.best);
    if (search.best.severity > 0) this.makeTheBestOfIt();
  }

  /** The linear model's own answer, as the paper takes it: cold LPAC, or where losses count, the tangent without banks. */
  async runOnce(): Promise<{ plan: Plan; objective: number } | null> {
    const { best } = this.search;
    const { weighsLosses } = this.problem;
    const found = await this.solve(
      weighsLosses && best.severity < Infinity ? best : null,
      [],
      Infinity,
      this.endsAt,
    );
    if (weighsLosses && this.proof.model === 'lpac')
      Object.assign(this.proof, { done: !found && this.proof.done, bound: null });
    return found;
  }

  private improve(): void {
    this.search.improve(1000 * this.problem.settings.timeLimit * SEARCH_PATIENCE);
  }

  private until(share: number): number {
    return Math.min(this.endsAt, Date.now() + 1000 * this.problem.settings.timeLimit * share);
  }

  /** For a network whose voltage collapses without banks: the largest loads compensated where they are, or else Model 5. */
  private async findAnySolution(): Promise<void> {
    const { sites, offer, maxBanks, scenarios, grid } = this.problem;
    const need = (bus: number): number =>
      Math.max(...scenarios.map(({ point }) => point.loadQ[bus])) * grid.baseMva;
    const banks = sites
      .map((bus) => ({ bus, mvar: offer.around(need(bus))[1], duty: 0 }))
      .filter(({ mvar }) => mvar > 0)
      .sort((a, b) => b.mvar - a.mvar);
    this.search.consider({ ...noNewBanks(this.problem), banks: banks.slice(0, maxBanks) });
    if (this.search.best.severity === Infinity && grid.busCount * scenarios.length <= LARGEST_MILP) {
      const found = await this.solve(null, [], Infinity, this.until(MILP_PATIENCE_WITHOUT_PLAN));
      if (found) {
        Object.assign(this.proof, { done: false, bound: null });
        this.search.consider(found.plan);
      }
    }
    this.waivers.waiveScheduled(this.search.best);
    this.search.rejudge();
  }

  /** Asks the MILP for a better plan than the best, until it has none or runs out of patience. */
  private async propose(first: Judged): Promise<void> {
    const { search, proof } = this;
    const { gap, objective } = this.problem.settings;
    const patience = (): number =>
      this.until(search.best.severity > 0 ? MILP_PATIENCE_WITHOUT_PLAN : MILP_PATIENCE);
    const seen = new Set<string>();
    const rejected: Plan[] = [];
    for (let around = first, until = patience(); Date.now() < until && !this.timeIsUp();) {
      const before = search.best;
      const target =
        before.objective - Math.max(gap * Math.abs(before.objective), objective === 'count' ? 0.5 : 1e-9);
      const found = await this.solve(around, rejected, before.severity > 0 ? Infinity : target, until);
      if (!found) return;
      proof.done = false;
      const judged = search.consider(found.plan);
      if (isBetter(search.best, before) && search.best.severity === 0) {
        this.improve();
        [around, until] = [search.best, patience()];
      } else if (judged.severity > 0 && judged.severity < Infinity && !seen.has(sitesOf(found.plan)))
        around = judged;
      else proof.rejected = rejected.push(found.plan);
      seen.add(sitesOf(found.plan));
    }
  }

  /** Returns the model's best plan below the cutoff, and records what the solve has proven. */
  private async solve(
    around: Judged | null,
    excluded: Plan[],
    cutoff: number,
    until: number,
  ): Promise<{ plan: Plan; objective: number } | null> {
    const { proof } = this;
    const { gap, objective } = this.problem.settings;
    const solver = await Solver.load();
    const milp = new CapacitorMilp(this.judge, around);
    for (const plan of excluded) milp.exclude(plan);
    proof.model = around ? 'linearized-ac' : 'lpac';
    for (let found = null; ;) {
      const seconds = (until - Date.now()) / 1000;
      const { status, values, bound } = solver.solve(milp.model, {
        seconds,
        gap,
        cutoff,
        stopRequested: this.timeIsUp,
      });
      const exact = values ? valueOf(milp.objective, values) : Infinity;
      const value = objective === 'count' ? Math.round(exact) : exact;
      const isFound = values !== null && value <= cutoff;
      // A solve that runs out of time leaves the plan of the one before.
      if (isFound || status !== 'stopped')
        found = isFound ? { plan: milp.planOf(values), objective: value } : null;
      proof.done = status !== 'stopped';
      const whole = objective === 'count' ? Math.ceil(bound - 0.01) : bound;
      if (proof.done && !isFound) proof.bound = cutoff < Infinity ? this.search.best.objective : null;
      else if (Number.isFinite(whole)) proof.bound = Math.max(0, Math.min(whole, value));
      if (!(isFound && status === 'optimal' && milp.tighten(values))) return found;
      proof.done = false;
    }
  }

  /** With no plan that meets every limit, looks for the best one that comes about as near as any can. */
  private makeTheBestOfIt(): void {
    const { search, waivers } = this;
    for (let round = 0; round < MOST_WAIVER_ROUNDS && search.best.severity > 0 && !this.timeIsUp(); round++) {
      if (!waivers.waiveStubborn(search.best)) break;
      search.rejudge();
      search.consider(search.best.plan);
      search.grow();
    }
    this.improve();
  }
}
