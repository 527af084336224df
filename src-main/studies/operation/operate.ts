import type { Optimization } from '../../../src-shared/results.ts';
import { dc } from '../../formulations/dc.ts';
import type { Solver } from '../../solver/highs.ts';
import type { WarmStart } from '../../solver/warm-start.ts';
import { AcLoop } from './ac-loop.ts';
import type { Clock } from './clock.ts';
import { solveLinear } from './linear-stage.ts';
import type { LinearAnswer, LinearOptions } from './linear-stage.ts';
import type { Prices } from './program.ts';
import { costOf, scheduleOf, storedSchedule } from './step.ts';
import type { Question, Schedule } from './step.ts';

export interface OperateOptions extends LinearOptions {
  repair: boolean;
  priced: boolean;
  warmAc?: WarmStart;
  /** The AC optimum of a similar question. Its voltages are a better start than a linear model's. */
  similar?: Schedule[] | null;
  /** Improves the start of the search in AC by the study's own means. */
  prepare?(start: Schedule[]): Schedule[];
  /** Takes the place of solving the linear model. */
  given?: LinearAnswer;
  /** Called after each round in AC, with the best answer that holds. It is the same object until there is a better. */
  onRound?(best: Operation | null): void;
}

/** A question's answer: the linear model's, or with repair, what the AC loop made of it. */
export interface Operation {
  linear: LinearAnswer;
  /** With repair, those that hold in AC or else the nearest. Without, null where the model has none. */
  schedules: Schedule[] | null;
  /** Null unless the schedules are an answer: in AC with repair, and in the linear model without. */
  cost: number | null;
  prices: Prices[] | null;
  /** The search had not come to its end when its time did. */
  cutShort: boolean;
}

/** The most of the time that the linear model takes where it only gives AC a start. */
const START_SHARE = 1 / 3;

/** Any start will do for the AC loop, so a model that has no answer is not the end. */
function startOf(solver: Solver, question: Question, gap: number, clock: Clock): Schedule[] {
  const hasReactance = question.steps.every(({ grid, point }) =>
    grid.x.every((x, k) => x || !point.branchOn[k]),
  );
  const rough = hasReactance
    ? solveLinear(solver, question, { formulation: dc, gap }, clock.share(START_SHARE))
    : null;
  return rough?.schedules ?? question.steps.map(storedSchedule);
}

export function operate(
  solver: Solver,
  question: Question,
  options: OperateOptions,
  clock: Clock,
): Operation {
  const { repair, gap, priced, formulation } = options;
  clock.report({ message: `Solving the ${formulation.title} model` });
  const linear =
    options.given ?? solveLinear(solver, question, options, repair ? clock.share(START_SHARE) : clock);
  if (!repair) {
    const { schedules, prices, status } = linear;
    return {
      linear,
      schedules,
      cost: schedules && costOf(question, schedules),
      prices,
      cutShort: status === 'stopped',
    };
  }
  let best: Operation | null = null;
  const loop = new AcLoop(solver, question, clock, {
    gap,
    priced,
    warmAc: options.warmAc,
    nearby: !!options.similar,
    onRound(valid): void {
      if (valid && valid.states !== best?.schedules)
        best = { linear, schedules: valid.states, cost: valid.cost, prices: null, cutShort: true };
      options.onRound?.(best);
    },
  });
  const start = (linear.schedules ?? startOf(solver, question, gap, clock)).map((own, t) => {
    const vm = options.similar?.[t].point.vm;
    return vm ? scheduleOf(question.steps[t], own.p, own.q, { vm, va: own.point.va }) : own;
  });
  const { states, cost, severity, prices, converged } = loop.run(options.prepare?.(start) ?? start);
  return {
    linear,
    schedules: states,
    cost: severity ? null : cost,
    prices,
    cutShort: severity ? clock.expired : !converged,
  };
}

/**
 * What is proven about a cost. Only a plan that costs what the model's optimum does is called optimal. One in
 * AC may cost less, and the model's optimum is then no bound.
 */
export function proofOf(
  { status, bound }: Pick<LinearAnswer, 'status' | 'bound'>,
  objective: number | null,
  gap: number,
  boundModel: string,
): Optimization {
  if (objective === null)
    return { status: status === 'infeasible' ? 'infeasible' : 'no-solution', objective, bound, boundModel };
  const tolerance = (gap + 1e-6) * Math.abs(objective) + 1e-6;
  if (bound === null || bound > objective + tolerance)
    return { status: 'feasible', objective, bound: null, boundModel };
  const proven = status === 'optimal' && objective - bound <= tolerance;
  return {
    status: proven ? 'optimal' : 'feasible',
    objective,
    bound: Math.min(bound, objective),
    boundModel,
  };
}
