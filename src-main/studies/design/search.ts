import { Random } from '../../numerics/random.ts';
import { Appraiser } from './appraiser.ts';
import { Draft } from './draft.ts';
import type { Judge } from './judge.ts';
import { Moves } from './moves.ts';
import { leastPlan } from './problem.ts';
import type { DesignProblem, Plan } from './problem.ts';
import type { Shortlist } from './shortlist.ts';

/** Work that pauses often, so that its caller can keep time, report and stop it. */
type Work = Generator<void, void, void>;

/** Temperatures, as shares of a typical option's cost. */
const HOT = 0.3;
const WARM = 0.12;
const COLD = 0.02;
/** The price of severity is steered so that the walk spends about this share of its time on plans that hold. */
const TIME_VALID = 0.3;
const STEPS_PER_OPTION = 100;
const GROWTH = 1.3;
const MOST_PLANS_TO_ENUMERATE = 2 ** 13;

/** Simulated annealing over plans, each judged by a power flow, in rounds that grow longer. */
export class Search {
  /** Plans from elsewhere, to repair and improve. The last comes first. */
  readonly proposals: Plan[] = [];
  /** Full rounds since one last found a better plan. */
  fruitlessRounds = 0;
  /** Every plan has been tried. */
  exhausted = false;
  readonly appraiser: Appraiser;
  private readonly problem: DesignProblem;
  private readonly judge: Judge;
  private readonly shortlist: Shortlist;
  private readonly random: Random;
  private readonly draft: Draft;
  private readonly moves: Moves;
  private readonly typicalCost: number;
  private readonly endsAt: number;
  /** What one unit of severity counts as, in cost. */
  private price: number;

  constructor(problem: DesignProblem, judge: Judge, shortlist: Shortlist, endsAt: number) {
    this.problem = problem;
    this.judge = judge;
    this.shortlist = shortlist;
    this.endsAt = endsAt;
    this.random = new Random(problem.settings.seed);
    this.draft = new Draft(problem);
    this.moves = new Moves(problem, this.draft, this.random);
    this.appraiser = new Appraiser(judge, shortlist);
    const costs = (problem.circuits.length ? problem.circuits : problem.options)
      .map(({ cost }) => cost)
      .filter((cost) => cost > 0);
    this.typicalCost = costs.sort((a, b) => a - b)[costs.length >> 1] ?? 1;
    this.price = 20 * this.typicalCost;
  }

  *run(fullest: Plan, earlier: Plan | null): Work {
    const { options, units } = this.problem;
    if (options.reduce((plans, { min, max }) => plans * (max - min + 1), 1) <= MOST_PLANS_TO_ENUMERATE) {
      yield* this.anneal(fullest, WARM, 10 * options.length, true);
      return yield* this.enumerate();
    }
    let steps = STEPS_PER_OPTION * options.length;
    if (earlier) yield* this.anneal(earlier, WARM / 2, steps, true);
    for (let round = 0; ; round++) {
      const before = this.standing();
      const best = (): Plan => (this.shortlist.plans[0] ?? this.shortlist.nearest)?.plan ?? fullest;
      yield* this.anneal(round % 2 === 0 ? fullest : best(), round % 2 === 0 ? HOT : WARM, steps, true);
      // Other sites pay only once the lines have been laid out for them, which no single move does.
      for (let kicks = units.length ? 4 : 0; kicks > 0; kicks--)
        yield* this.anneal(this.withOtherUnits(best()), WARM, steps / 4, false);
      for (const proposal of this.proposals.splice(0).slice(-2).reverse())
        yield* this.anneal(proposal, WARM / 2, steps / 4, true);
      this.fruitlessRounds = this.standing() < before ? 0 : this.fruitlessRounds + 1;
      steps *= GROWTH;
    }
  }

  private standing(): number {
    const { plans, nearest } = this.shortlist;
    return plans[0]?.cost ?? 1e100 * (1 + (nearest?.severity ?? 1e6));
  }

  private withOtherUnits(plan: Plan): Plan {
    const { draft } = this;
    draft.reset(plan);
    const allowance = 3 * this.typicalCost;
    const before = draft.cost;
    for (let tries = 0; tries < 50; tries++) {
      if (this.moves.units() && draft.cost < before + allowance && this.connect(Infinity)) break;
      draft.undo();
    }
    return draft.plan.slice();
  }

  /** Spans what the last move split, as far as the budget allows. */
  private connect(budget: number): boolean {
    const { topology } = this.judge;
    for (let spans = 0; !topology.holds(this.draft.plan); spans++) {
      if (spans === 2 || !this.moves.span(topology) || this.draft.cost > budget) return false;
    }
    return true;
  }

  private *anneal(start: Plan, heat: number, steps: number, unitsMove: boolean): Work {
    const { draft, appraiser, random, typicalCost } = this;
    draft.reset(start);
    for (let spans = 0; !this.connect(Infinity); spans++) if (spans === this.problem.grid.busCount) return;
    draft.keep();
    let severity = appraiser.severity(draft, Infinity);
    let cost = draft.cost + appraiser.runningCost;
    let temperature = 0;
    const began = Date.now();
    for (let step = 0; step < steps; step++) {
      if (step % 64 === 0) {
        // A round that the time limit would cut short is cooled faster instead.
        const done = Math.max(step / steps, (Date.now() - began) / Math.max(1, this.endsAt - began));
        temperature = typicalCost * heat * (COLD / heat) ** done;
        this.price *= Math.exp(0.02 * (severity > 0 ? TIME_VALID : TIME_VALID - 1));
        this.price = Math.max(0.5 * typicalCost, Math.min(1e4 * typicalCost, this.price));
        yield;
      }
      // Drawing the threshold first lets most moves be refused by their cost alone, with no flow solved.
      const threshold = cost + this.price * severity - temperature * Math.log(random.next());
      if (this.moves.any(unitsMove)) {
        const budget = threshold - this.judge.runningCostFloor(draft.plan);
        if (draft.cost <= budget && this.connect(budget)) {
          const solved = appraiser.solved;
          const trial = appraiser.severity(draft, (budget - draft.cost) / this.price);
          if (trial < Infinity && draft.cost + appraiser.runningCost + this.price * trial <= threshold) {
            draft.keep();
            severity = trial;
            cost = draft.cost + appraiser.runningCost;
          }
          if (appraiser.solved > solved) yield;
        }
      }
      draft.undo();
    }
  }

  private *enumerate(): Work {
    const { problem, judge, shortlist, draft } = this;
    draft.reset(leastPlan(problem));
    for (;;) {
      if (draft.cost + judge.runningCostFloor(draft.plan) < shortlist.costToBeat) {
        const ceiling = shortlist.plans.length ? 0 : Infinity;
        const severity = judge.severity(draft.plan, { thorough: true, ceiling });
        this.appraiser.solved++;
        if (shortlist.wants(draft.plan, draft.cost + judge.runningCost, severity))
          shortlist.offer(judge.snapshot(draft.plan, severity));
        yield;
      }
      // Counts like an odometer.
      const next = problem.options.find(({ at, max }) => draft.plan[at] < max);
      if (!next) break;
      for (const full of problem.options.slice(0, next.at)) draft.change(full, full.min - full.max);
      draft.change(next, 1);
      draft.keep();
    }
    this.exhausted = true;
  }
}
