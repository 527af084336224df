import { Newton } from '../../flow/newton.ts';
import type { Solved, Solver } from '../../solver/highs.ts';
import { valueOf } from '../../solver/model.ts';
import { WarmStart } from '../../solver/warm-start.ts';
import { solveSchedule } from './ac-state.ts';
import type { AcState } from './ac-state.ts';
import { priceLevels } from './program.ts';
import type { Prices } from './program.ts';
import { costOf } from './step.ts';
import type { Clock } from './clock.ts';
import type { Question, Schedule } from './step.ts';
import { tangentProgram } from './tangent-program.ts';
import type { Tangent } from './tangent-program.ts';
import { TrustRegion } from './trust-region.ts';

/** Schedules for every step, as AC judges them. */
export interface Iterate {
  states: AcState[];
  cost: number;
  /** 0 where every limit holds in every step. */
  severity: number;
}

export interface AcAnswer extends Iterate {
  /** True where no nearby schedules are cheaper by more than the gap. */
  converged: boolean;
  /** Null unless every limit holds and there was time. */
  prices: Prices[] | null;
  /** The number of linear programs that were solved. */
  rounds: number;
}

export interface LoopOptions {
  gap: number;
  priced: boolean;
  /** The start is the optimum of a similar question, so the first moves are short. */
  nearby?: boolean;
  /** The basis of a similar question's last round. */
  warmAc?: WarmStart;
  /** Called after each round with the cheapest iterate that holds, where there is one. */
  onRound?(best: Iterate | null): void;
}

interface Move {
  next: Iterate;
  proposed: Schedule[];
  expectedCost: number;
  expectedSeverity: number;
  prices: Prices[];
}

/** A broken limit costs this many times the typical price, and far more than the highest. */
const PENALTY = 1e5;
/** What a move costs, in typical prices: enough to make the least one, or only to break ties. */
const STIFF = 3;
const SUPPLE = 1e-6;
const SETTLING_SCALE = 0.5;
const IMPROVING_SCALE = 0.2;
const NEARBY_SCALE = 0.05;
const PRICING_SCALE = 0.01;
const SMALLEST_SCALE = 1e-4;
const MOST_SETTLING_ROUNDS = 40;
const MOST_IMPROVING_ROUNDS = 80;
const WIDEN = 1.5;
const NARROW = 0.7;
const PAYBACK = 0.5;
/** The rounds of time that are kept back to settle and price the last iterate. */
const RESERVED_ROUNDS = 5;

/**
 * Successive linear programming. Each round linearizes about the AC solution, solves that within a
 * trust region, and solves the result in AC. It first settles, by the least moves that meet every
 * limit, so that there soon is a plan to keep. It then improves the cost, and settles again.
 */
export class AcLoop {
  private readonly solver: Solver;
  private readonly question: Question;
  private readonly clock: Clock;
  private readonly options: LoopOptions;
  private readonly newtons: Newton[];
  private readonly levels: ReturnType<typeof priceLevels>;
  private readonly warm: WarmStart;
  private best: Iterate | null = null;
  private rounds = 0;
  private roundSeconds = 0;

  constructor(solver: Solver, question: Question, clock: Clock, options: LoopOptions) {
    this.solver = solver;
    this.question = question;
    this.clock = clock;
    this.options = options;
    this.warm = options.warmAc ?? new WarmStart();
    this.newtons = question.steps.map(({ grid }) => new Newton(grid));
    this.levels = priceLevels(question);
  }

  /** Returns the cheapest schedules that hold in AC, or where none were found, the nearest. */
  run(start: Schedule[]): AcAnswer {
    const settled = this.settle(this.judge(start));
    if (!this.best) return { ...settled, converged: false, prices: null, rounds: this.rounds };
    const { last, converged } = this.improve(settled);
    const finished = !this.settle(last).severity;
    const prices = this.options.priced ? this.price(this.best) : null;
    return { ...this.best, converged: converged && finished, prices, rounds: this.rounds };
  }

  private settle(start: Iterate): Iterate {
    const region = new TrustRegion(this.question, SETTLING_SCALE, 'settling');
    let current = start;
    let nearest = start;
    for (let round = 0; round < MOST_SETTLING_ROUNDS && current.severity; round++) {
      if (region.scale < SMALLEST_SCALE || this.clock.expired) break;
      const move = this.move(current, region, STIFF);
      if (move && move.expectedSeverity > 0.995 * current.severity && isSolved(current)) break;
      const gain = move ? current.severity - move.next.severity : -Infinity;
      const expectedGain = move ? current.severity - move.expectedSeverity : 0;
      if (gain < 0.2 * expectedGain) region.scale /= 2;
      else if (gain > 0.7 * expectedGain) region.scale = Math.min(SETTLING_SCALE, 2 * region.scale);
      // A long move may break more than it mends and still end nearer, since the next one is short.
      if (move && (gain > 0 || (isSolved(move.next) && move.expectedSeverity < 0.1 * current.severity)))
        current = move.next;
      if (isSolved(current) === isSolved(nearest) ? current.severity < nearest.severity : isSolved(current))
        nearest = current;
    }
    return nearest;
  }

  private improve(start: Iterate): { last: Iterate; converged: boolean } {
    const region = new TrustRegion(
      this.question,
      this.options.nearby ? NEARBY_SCALE : IMPROVING_SCALE,
      'improving',
    );
    const hours = this.question.steps.reduce((total, step) => total + step.hours, 0);
    let ceiling = 1;
    const negligible = 1e-6 * this.levels.typical * hours;
    let current = start;
    for (let round = 0; round < MOST_IMPROVING_ROUNDS && region.scale > SMALLEST_SCALE; round++) {
      if (this.clock.secondsLeft() <= RESERVED_ROUNDS * this.roundSeconds)
        return { last: current, converged: false };
      const move = this.move(current, region, SUPPLE);
      if (!move || !isSolved(move.next)) {
        region.scale /= 4;
        continue;
      }
      const tolerance = (this.options.gap * Math.abs(current.cost)) / 4 + negligible;
      const gain = this.fullCost(current, move.prices) - move.expectedCost;
      const error = Math.abs(this.fullCost(move.next, move.prices) - move.expectedCost);
      // A tangent that is this true was held back by the region, so a small gain does not yet mean the end.
      const believed = gain > 3 * error + tolerance / 10;
      region.adapt(current.states, move.proposed);
      // A loss pays back what the last move gained by breaking limits. Without a ceiling the two would take turns.
      if (gain < -tolerance) ceiling = PAYBACK * region.scale;
      region.scale = Math.min(ceiling, region.scale * (believed ? WIDEN : NARROW));
      current = move.next;
      if (!believed && Math.max(Math.abs(gain), error) < tolerance) return { last: current, converged: true };
    }
    return { last: current, converged: false };
  }

  /** The cost with the power that a slack at its limit does not give, at the price of its bus. */
  private fullCost({ cost, states }: Iterate, prices: Prices[]): number {
    return this.question.steps.reduce((total, { hours, grid }, t) => {
      const missing = states[t].missingP.reduce((sum, p, i) => sum + (p && p * prices[t].nodal[i]), 0);
      return total + hours * grid.baseMva * missing;
    }, cost);
  }

  private price(at: Iterate): Prices[] | null {
    const found = this.solveTangent(at, new TrustRegion(this.question, PRICING_SCALE, 'settling'), SUPPLE);
    return found?.solved.duals ? found.tangent.program.prices(found.solved.duals) : null;
  }

  private move(from: Iterate, region: TrustRegion, stiffness: number): Move | null {
    const began = performance.now();
    const found = this.solveTangent(from, region, stiffness);
    if (!found) return null;
    const values = found.solved.values!;
    const proposed = found.tangent.program.schedules(values);
    const next = this.judge(proposed);
    this.roundSeconds = (performance.now() - began) / 1000;
    return {
      next,
      proposed,
      prices: found.tangent.program.prices(found.solved.duals!),
      expectedCost: costOf(this.question, proposed),
      expectedSeverity: valueOf(found.tangent.broken, values),
    };
  }

  private solveTangent(
    at: Iterate,
    region: TrustRegion,
    stiffness: number,
  ): { tangent: Tangent; solved: Solved } | null {
    const { typical, highest } = this.levels;
    const weights = {
      typical,
      penalty: PENALTY * Math.max(typical, highest / 100),
      stiffness: stiffness * typical,
    };
    const tangent = tangentProgram(this.question, at.states, region, weights, this.clock);
    while (tangent) {
      this.rounds++;
      const solved = tangent.program.solve(this.solver, this.clock, 0, { warm: this.warm });
      if (solved.status !== 'optimal') break;
      if (!tangent.tighten(solved.values!)) return { tangent, solved };
    }
    return null;
  }

  private judge(schedules: Schedule[]): Iterate {
    const states = this.question.steps.map((step, t) => solveSchedule(this.newtons[t], step, schedules[t]));
    const severity = states.reduce((total, state) => total + state.severity, 0);
    const iterate = { states, cost: costOf(this.question, states), severity };
    if (!severity && iterate.cost < (this.best?.cost ?? Infinity)) this.best = iterate;
    this.options.onRound?.(this.best);
    return iterate;
  }
}

function isSolved({ states }: Iterate): boolean {
  return states.every(({ solved }) => solved);
}
