import { InputError } from '../../../src-shared/errors.ts';
import type { Finding, Solution, StudyResult } from '../../../src-shared/results.ts';
import type { DesignSettings } from '../../../src-shared/studies/design.ts';
import { finding, report, secondsSince } from '../result.ts';
import type { Study, StudyContext } from '../study.ts';
import { plainCauses } from './causes.ts';
import { boundOf, ClosedLoop } from './closed-loop.ts';
import type { LoopState } from './closed-loop.ts';
import { Judge } from './judge.ts';
import { explainNecessity } from './necessity.ts';
import { impossibleResult, loopResult } from './outcome.ts';
import { planSolution } from './plan-solution.ts';
import { designProblem } from './problem.ts';
import type { DesignProblem } from './problem.ts';
import { verifyPlan } from './verify.ts';
import { wholeModel } from './whole-model.ts';

const REPORT_EVERY_MS = 200;
const KEEP_EVERY_MS = 1000;
/** The time for checking and explaining the plans once the search is over: all of it after a stop, so that Stop answers at once. */
const AFTER_STOP_MS = 400;
const AFTER_SEARCH_MS = 1200;
/** The search leaves this much of the time limit, up to a fifth, for checks that cannot be cut short. */
const RESERVED_MS = 300;
const RESERVED_MS_PER_BUS = 0.15;
const MOST_FAULTS_NAMED = 3;

async function closeTheLoop(problem: DesignProblem, context: StudyContext): Promise<LoopState> {
  const { timeLimit, model, repair } = problem.settings;
  const reservedMs = Math.min(200 * timeLimit, RESERVED_MS + RESERVED_MS_PER_BUS * problem.grid.busCount);
  const loop = new ClosedLoop(problem, context, context.startedAt + 1000 * timeLimit - reservedMs);
  const { state } = loop;
  let reportedAt = 0;
  let keptAt = 0;
  let unkept = false;
  await loop.run((improved) => {
    unkept ||= improved;
    if (unkept && Date.now() - keptAt > KEEP_EVERY_MS) {
      context.keep(loopResult(problem, context, state, [planSolution(problem, state.best!, 'Plan')]));
      [keptAt, unkept] = [Date.now(), false];
    }
    if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = Date.now();
    const seconds = secondsSince(context);
    report(context, {
      message: state.best
        ? 'Looking for a cheaper plan'
        : `Looking for a plan${repair ? ' that holds in AC' : ''}`,
      fraction: Math.min(1, seconds / timeLimit),
      secondsLeft: Math.max(0, timeLimit - seconds),
      objective: state.best?.judged.cost ?? null,
      bound: boundOf(state),
      boundModel: model,
    });
  });
  return state;
}

function bestSolutions(problem: DesignProblem, { best, shortlist }: LoopState, endsAt: number): Solution[] {
  const halfway = (Date.now() + endsAt) / 2;
  const alternatives: Solution[] = [];
  for (const judged of shortlist.plans) {
    if (judged === best!.judged || Date.now() > halfway) continue;
    const plan = verifyPlan(problem, judged);
    if (plan.violations.length && problem.settings.repair) continue;
    alternatives.push(planSolution(problem, plan, `Plan ${alternatives.length + 2}`));
  }
  // What breaks without a line says little about a plan that is broken with it.
  const reasons = best!.violations.length ? null : explainNecessity(problem, best!, endsAt);
  return [planSolution(problem, best!, 'Plan', reasons), ...alternatives];
}

function faultsWithEverythingBuilt(problem: DesignProblem, endsAt: number): Finding[] {
  const judge = new Judge(problem, () => Date.now() > endsAt);
  const fullest = judge.judge(judge.topology.fullestPlan().plan);
  if (fullest.severity === Infinity) return [];
  return verifyPlan(problem, fullest)
    .violations.slice(0, MOST_FAULTS_NAMED)
    .map(({ message, elements }) =>
      finding(
        `Even with every line and unit built: ${message}`,
        elements.filter(({ table }) => table === 'buses' || table === 'branches'),
      ),
    );
}

export const study = {
  async run(network, settings, context): Promise<StudyResult> {
    const problem = designProblem(network, settings);
    if (!problem.mustServe.includes(1))
      throw new InputError(
        'There is nothing to design: no bus has a load. Give the buses their loads first.',
      );
    const causes = plainCauses(problem);
    if (causes.length) return impossibleResult(problem, context, causes);
    const state = await closeTheLoop(problem, context);
    const endsAt = Date.now() + (context.stopRequested() ? AFTER_STOP_MS : AFTER_SEARCH_MS);
    if (state.best) return loopResult(problem, context, state, bestSolutions(problem, state, endsAt));
    const { nearest } = state.shortlist;
    const solutions = nearest ? [planSolution(problem, verifyPlan(problem, nearest), 'Nearest plan')] : [];
    return loopResult(problem, context, state, solutions, faultsWithEverythingBuilt(problem, endsAt));
  },
  wholeModel,
} satisfies Study<DesignSettings>;
