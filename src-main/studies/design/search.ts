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

/** Temperatures, as shares of a typical circuit's cost. */
const HOT = 0.5;
const WARM = 0.18;
const COLD = 0.04;
/** The price of severity, in typical costs, is steered so that the walk spends about this share of its time on plans that hold. */
const TIME_VALID = 0.3;
const LOWEST_PRICE = 5;
const HIGHEST_PRICE = 1000;
const PRICE_STEP = 0.03;
const STEPS_PER_OPTION = 100;
const ROUND_GROWTH = 1.5;
/** Many short rounds beat a few long ones on a small network, so rounds stop growing at this times the options squared. */
const LONGEST_ROUND = 4;
/**
 * Fewer units need more lines, and no single move makes that trade. So rounds from scratch take turns
 * to see units as dearer or cheaper than they are, and settle on different ones.
 */
const FRESH_ROUNDS = [
  { heat: HOT, markup: 0 },
  { heat: HOT, markup: 2 },
  { heat: HOT, markup: 1 },
  { heat: 2 * HOT, markup: 2 },
  { heat: HOT, markup: -0.25 },
  { heat: 1.5 * HOT, markup: 3 },
];
const MOST_PLANS_TO_ENUMERATE = 2 ** 13;

/** Simulated annealing over plans, each judged by a power flow, in rounds that grow longer. */
export class Search {
  /** Plans from elsewhere, to repair and improve. Only the newest is taken up. */
  proposal: Plan | null = null;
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
  /** What one unit of severity counts as, in typical costs. */
  private price = 4 * LOWEST_PRICE;

  constructor(problem: DesignProblem, judge: Judge, shortlist: Shortlist, endsAt: number) {
    this.problem = problem;
    this.judge = judge;
    this.shortlist = shortlist;
    this.endsAt = endsAt;
    this.random = new Random(problem.settings.seed);
    this.draft = new Draft(problem);
    this.moves = new Moves(problem, this.draft, this.random);
    this.appraiser = new Appraiser(judge, shortlist);
    const priced = (options: { cost: number }[]): number[] =>
      options.map(({ cost }) => cost).filter((cost) => cost > 0);
    const costs = priced(problem.circuits).length ? priced(problem.circuits) : priced(problem.options);
    this.typicalCost = costs.sort((a, b) => a - b)[costs.length >> 1] ?? 1;
  }

  *run(fullest: Plan, earlier: Plan | null): Work {
    const { options } = this.problem;
    if (options.reduce((plans, { min, max }) => plans * (max - min + 1), 1) <= MOST_PLANS_TO_ENUMERATE) {
      // A good plan in hand lets the enumeration skip all that cost more.
      yield* this.anneal(fullest, WARM, STEPS_PER_OPTION * options.length);
      return yield* this.enumerate();
    }
    if (earlier) yield* this.anneal(earlier, WARM / 2, STEPS_PER_OPTION * options.length);
    // An existing network often needs only a line or two, which is found sooner from below.
    const least = leastPlan(this.problem);
    if (this.judge.topology.holds(least))
      yield* this.anneal(least, 2 * COLD, (STEPS_PER_OPTION / 5) * options.length);
    for (let round = 0; ; round++) {
      const steps =
        options.length *
        Math.min(STEPS_PER_OPTION + LONGEST_ROUND * options.length, STEPS_PER_OPTION * ROUND_GROWTH ** round);
      const before = this.shortlist.improvements;
      const { heat, markup } = FRESH_ROUNDS[round % FRESH_ROUNDS.length];
      yield* this.anneal(fullest, heat, steps, markup);
      yield* this.anneal((this.shortlist.plans[0] ?? this.shortlist.nearest)?.plan ?? fullest, WARM, steps);
      const { proposal } = this;
      this.proposal = null;
      if (proposal) yield* this.anneal(proposal, WARM / 2, steps / 4);
      this.fruitlessRounds = this.shortlist.improvements > before ? 0 : this.fruitlessRounds + 1;
    }
  }

  /** Spans what is split in the draft, with at most `spans` more circuits and within the budget. */
  private connect(spans: number, budget: number): boolean {
    const { topology } = this.judge;
    while (!topology.holds(this.draft.plan)) {
      if (spans-- === 0 || !this.moves.span(topology) || this.draft.cost > budget) return false;
    }
    return true;
  }

  private *anneal(start: Plan, heat: number, steps: number, markup = 0): Work {
    const { draft, appraiser, judge, random, typicalCost } = this;
    const seenCost = (): number => draft.cost + markup * draft.equipmentCost + judge.runningCost;
    draft.reset(start);
    appraiser.forget();
    let severity = this.connect(Infinity, Infinity) ? appraiser.severity(draft, Infinity) : Infinity;
    if (severity === Infinity) return yield;
    draft.keep();
    judge.anchor();
    let cost = seenCost();
    let temperature = 0;
    const began = Date.now();
    for (let step = 0; step < steps; step++) {
      if (step % 64 === 0) {
        // A round that the time limit would cut short is cooled faster instead.
        const done = Math.max(step / steps, (Date.now() - began) / Math.max(1, this.endsAt - began));
        temperature = typicalCost * heat * (COLD / heat) ** done;
        const steered = this.price * Math.exp(PRICE_STEP * (severity > 0 ? TIME_VALID : TIME_VALID - 1));
        this.price = Math.max(LOWEST_PRICE, Math.min(HIGHEST_PRICE, steered));
        yield;
      }
      const price = this.price * typicalCost;
      // Drawing the threshold first lets most moves be refused by their cost alone, with no flow solved.
      const threshold = cost + price * severity - temperature * Math.log(1 - random.next());
      const solved = appraiser.solved;
      if (this.moves.any()) {
        const budget = threshold - markup * draft.equipmentCost - judge.runningCostFloor(draft.plan);
        const trial =
          draft.cost <= budget && this.connect(2, budget)
            ? appraiser.severity(draft, (budget - draft.cost) / price)
            : Infinity;
        if (seenCost() + price * trial <= threshold) {
          draft.keep();
          judge.anchor();
          severity = trial;
          cost = seenCost();
        }
      }
      draft.undo();
      if (appraiser.solved > solved) yield;
    }
  }

  private *enumerate(): Work {
    const { problem, judge, shortlist, draft } = this;
    draft.reset(leastPlan(problem));
    for (;;) {
      if (draft.cost + judge.runningCostFloor(draft.plan) < shortlist.costToBeat) {
        const severity = judge.severity(draft.plan, {
          thorough: true,
          ceiling: shortlist.plans.length ? 0 : Infinity,
        });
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
