import { setImmediate, setTimeout } from 'node:timers/promises';
import { findRow } from '../../../src-shared/elements.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { secondsSince } from '../result.ts';
import type { StudyContext } from '../study.ts';
import { Judge } from './judge.ts';
import type { JudgedPlan } from './judge.ts';
import { constructionCost, leastPlan } from './problem.ts';
import type { DesignProblem, Plan } from './problem.ts';
import { ProposerThread } from './proposer-thread.ts';
import type { Proof } from './proposer-thread.ts';
import { Search } from './search.ts';
import { Shortlist } from './shortlist.ts';
import { verifyPlan } from './verify.ts';
import type { VerifiedPlan } from './verify.ts';

export interface LoopState {
  /** The best plan that has passed its check. */
  best: VerifiedPlan | null;
  shortlist: Shortlist;
  proof: Proof;
  /** Every plan has been tried. */
  exhausted: boolean;
  plansSolved: number;
  history: { seconds: number; cost: number | null; bound: number | null }[];
}

const SLICE_MS = 25;
/** Once the MILP is done, the search gets these rounds to find what the linear model wrongly refused. */
const ROUNDS_AFTER_PROOF = 3;
/** Once every plan has been tried in AC, the MILP can add only its bound. */
const BOUND_AFTER_ENUMERATION_MS = 3000;

/** The MILP and the search side by side: each hands the other its plans. */
export class ClosedLoop {
  readonly state: LoopState;
  private readonly problem: DesignProblem;
  private readonly context: StudyContext;
  private readonly judge: Judge;
  private readonly search: Search;
  private readonly proposer: ProposerThread;
  private readonly endsAt: number;

  constructor(problem: DesignProblem, context: StudyContext, endsAt: number) {
    this.problem = problem;
    this.context = context;
    this.endsAt = endsAt;
    const shortlist = new Shortlist();
    this.judge = new Judge(problem, () => this.expired());
    this.search = new Search(problem, this.judge, shortlist, endsAt);
    this.proposer = new ProposerThread(problem, endsAt, (judged) => this.receive(judged));
    this.state = {
      best: null,
      shortlist,
      proof: this.proposer.proof,
      exhausted: false,
      plansSolved: 0,
      history: [],
    };
  }

  /** Calls `onSlice` often, and says whether the best plan is new since the last call. */
  async run(onSlice: (improved: boolean) => void): Promise<void> {
    const { problem, search, state, context } = this;
    try {
      const { plan: fullest } = this.judge.topology.fullestPlan();
      const earlier = context.startFrom && planFrom(problem, context.startFrom);
      for (const plan of [...(earlier ? [earlier] : []), leastPlan(problem), fullest])
        this.offer(this.judge.judge(plan));
      onSlice(this.takeStock());
      const work = search.run(fullest, earlier);
      let exhaustedAt = Infinity;
      while (!this.expired() && !this.isSettled(exhaustedAt)) {
        const sliceEnd = Date.now() + SLICE_MS;
        while (!search.exhausted && Date.now() < sliceEnd) work.next();
        if (search.exhausted) exhaustedAt = Math.min(exhaustedAt, Date.now());
        await (search.exhausted ? setTimeout(SLICE_MS) : setImmediate());
        onSlice(this.takeStock());
      }
      this.takeStock();
    } finally {
      await this.proposer.end();
    }
    Object.assign(state, { exhausted: search.exhausted, plansSolved: search.appraiser.solved });
  }

  private expired(): boolean {
    return Date.now() >= this.endsAt || this.context.stopRequested();
  }

  private isSettled(exhaustedAt: number): boolean {
    const { search, state, problem } = this;
    const { repair } = problem.settings;
    if (this.isFree()) return true;
    if (repair && Date.now() > exhaustedAt + BOUND_AFTER_ENUMERATION_MS) return true;
    if (search.exhausted && state.proof.failure) return true;
    if (!state.proof.done) return false;
    return (
      search.exhausted || search.fruitlessRounds >= ROUNDS_AFTER_PROOF || (!repair && state.best !== null)
    );
  }

  /** A plan that builds only what it must needs no solver to prove it. */
  private isFree(): boolean {
    const {
      problem,
      state: { best, proof },
    } = this;
    if (!best || problem.settings.lifetime || problem.options.some(({ cost }) => cost < 0)) return false;
    if (best.judged.cost > constructionCost(problem, leastPlan(problem))) return false;
    Object.assign(proof, { done: true, bound: best.judged.cost });
    return true;
  }

  private offer(judged: JudgedPlan): void {
    if (judged.severity < Infinity) this.state.shortlist.offer(judged);
  }

  private receive(judged: JudgedPlan): void {
    // A proposal that fails may be one repair away from the best plan, but only if it is cheaper.
    if (judged.cost < this.state.shortlist.bestCost) this.search.proposal = judged.plan;
    this.offer(judged);
  }

  /** A search's dispatch has wandered with it. One found afresh stays nearer to the file's, so it is preferred. */
  private plainest(judged: JudgedPlan): JudgedPlan {
    if (this.problem.settings.lifetime) return judged;
    const fresh = this.judge.judge(judged.plan);
    return fresh.severity === 0 ? Object.assign(judged, fresh) : judged;
  }

  /** Checks a new best plan and hands it to the MILP. Says whether there was one. */
  private takeStock(): boolean {
    const { problem, state } = this;
    const before = state.best;
    for (let next; (next = state.shortlist.plans[0]) && next.cost < (state.best?.judged.cost ?? Infinity);) {
      const verified = verifyPlan(problem, this.plainest(next));
      if (verified.violations.length && problem.settings.repair) state.shortlist.strike(next);
      else state.best = verified;
    }
    if (state.best !== before) this.proposer.tell(state.best!.judged);
    const cost = state.best?.judged.cost ?? null;
    const bound = boundOf(state);
    const last = state.history.at(-1);
    const seconds = secondsSince(this.context);
    const isDue = !last || seconds - last.seconds > seconds / 50;
    if (cost !== (last?.cost ?? null) || (isDue && bound !== (last?.bound ?? null)))
      state.history.push({ seconds, cost, bound });
    return state.best !== before;
  }
}

/** A plan that holds in AC can be cheaper than any that the linear model allows. The lower figure is a bound too. */
export function boundOf({ proof, best }: LoopState): number | null {
  const bound = Math.min(proof.bound, best?.judged.cost ?? Infinity);
  return Number.isFinite(bound) ? bound : null;
}

/** An earlier result as a plan of this problem, as far as its candidates and their pins still allow. */
function planFrom(problem: DesignProblem, { built }: Solution): Plan {
  const { network, circuits, units, options } = problem;
  const plan = new Int32Array(options.length);
  for (const { element, count } of built) {
    const row = findRow(network, element.table, element.id);
    const option =
      element.table === 'branches'
        ? circuits.find(({ branches }) => branches.some((k) => network.branches[k] === row))
        : units.find(({ unit }) => unit === row);
    if (option) plan[option.at] += count;
  }
  return plan.map((count, at) => Math.max(options[at].min, Math.min(options[at].max, count)));
}
