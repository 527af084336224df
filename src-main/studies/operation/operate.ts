import type { Optimization } from '../../../src-shared/results.ts';
import { dc } from '../../formulations/dc.ts';
import type { Solver } from '../../solver/highs.ts';
import { AcLoop } from './ac-loop.ts';
import type { Clock } from './clock.ts';
import { solveLinear } from './linear-stage.ts';
import type { LinearAnswer, LinearOptions } from './linear-stage.ts';
import type { Prices } from './program.ts';
import { costOf, storedSchedule } from './step.ts';
import type { Question, Schedule } from './step.ts';

export interface OperateOptions extends LinearOptions {
  repair: boolean;
  priced: boolean;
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
    onRound(valid): void {
      if (valid && valid.states !== best?.schedules)
        best = { linear, schedules: valid.states, cost: valid.cost, prices: null, cutShort: true };
      options.onRound?.(best);
    },
  });
  const { states, cost, severity, prices, converged } = loop.run(
    linear.schedules ?? startOf(solver, question, gap, clock),
  );
  return {
    linear,
    schedules: states,
    cost: severity ? null : cost,
    prices,
    cutShort: severity ? clock.expired : !converged,
  };
}

/** What is proven about a cost. An AC plan may cost less than the model's optimum, and the bound is then the plan's cost. */
export function proofOf(
  { status, bound }: Pick<LinearAnswer, 'status' | 'bound'>,
  objective: number | null,
  gap: number,
  boundModel: string,
): Optimization {
  if (objective === null)
    return { status: status === 'infeasible' ? 'infeasible' : 'no-solution', objective, bound, boundModel };
  const proven = status === 'optimal' && objective - bound! <= (gap + 1e-6) * Math.abs(objective) + 1e-6;
  return {
    status: proven ? 'optimal' : 'feasible',
    objective,
    bound: bound === null ? null : Math.min(bound, objective),
    boundModel,
  };
}
