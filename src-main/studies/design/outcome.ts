import type {
  Chart,
  Finding,
  Optimization,
  Solution,
  StudyResult,
  Violation,
} from '../../../src-shared/results.ts';
import { costUnitLabel, count, formatNumber } from '../../../src-shared/text.ts';
import { nameBuses } from '../../flow/diagnosis.ts';
import { busRef } from '../../flow/limits.ts';
import { finding, secondsSince, studyResult, unsolvedEquipment } from '../result.ts';
import type { StudyContext } from '../study.ts';
import { boundOf } from './closed-loop.ts';
import type { LoopState } from './closed-loop.ts';
import { costBreakdown, costDecimals, costFigure } from './plan-solution.ts';
import type { DesignProblem } from './problem.ts';
import type { VerifiedPlan } from './verify.ts';

function costText({ network }: DesignProblem, cost: number): string {
  return `${formatNumber(cost, costDecimals(cost))} ${costUnitLabel(network.properties)}`.trim();
}

function assumptions({ network, grid, settings }: DesignProblem): Finding[] {
  const leftOut = [...network.buses.keys()].filter(
    (i) => network.buses[i].type === 'isolated' && network.buses[i].loadMw,
  );
  const isolated = finding(
    `The load at ${nameBuses(grid, leftOut)} is not served, being marked as isolated.`,
    leftOut.map((i) => busRef(grid, i)),
  );
  // A case file often has construction in thousands and operation in ones, and does not say so.
  const sameUnit = finding(
    'Construction and operating costs are taken to be in the same unit. If construction is in thousands or millions, set the cost unit of the project.',
  );
  const mayDiffer = settings.lifetime !== null && network.properties.costUnit === 1;
  const apart = finding(
    'N-1 here opens one winding of a three-winding transformer at a time, and opens a series compensator. Run Outages on the adopted plan for the whole transformer and the bypass.',
  );
  const hasSuch =
    network.buses.some((bus) => bus.starPoint) || network.branches.some(({ kind }) => kind === 'series');
  return [
    ...unsolvedEquipment(network),
    ...(settings.circuitOutages && hasSuch ? [apart] : []),
    ...(leftOut.length ? [isolated] : []),
    ...(mayDiffer ? [sameUnit] : []),
  ];
}

function detailsOf(problem: DesignProblem, plan: VerifiedPlan | null): Record<string, unknown> {
  const costs = plan
    ? costBreakdown(problem, plan)
    : { constructionCost: null, operatingCost: null, lossCost: null };
  return { ...costs, seed: problem.settings.seed };
}

/** For a problem that was seen to have no plan before any solving. */
export function impossibleResult(
  problem: DesignProblem,
  context: StudyContext,
  causes: Violation[],
): StudyResult {
  return studyResult(context, {
    answered: false,
    headline: `No plan can hold. ${causes[0].message}`,
    optimization: { status: 'infeasible', objective: null, bound: null, boundModel: problem.settings.model },
    findings: [...causes.map(({ message, elements }) => finding(message, elements)), ...assumptions(problem)],
    details: detailsOf(problem, null),
  });
}

function proofFindings(problem: DesignProblem, state: LoopState): Finding[] {
  const { proof, best, exhausted } = state;
  const { repair, gap } = problem.settings;
  const model = `the ${problem.formulation.title} model`;
  const bound = boundOf(state);
  const butRejected = proof.rejected
    ? `, apart from ${count(proof.rejected, 'plan')} that it allowed and that failed when checked`
    : '';
  const caveat = repair ? ' That is no proof about AC, which the model only approximates.' : '';
  const messages: string[] = [];
  if (proof.failure) messages.push(`The MILP ended early (${proof.failure}), and the search went on alone.`);
  if (proof.done && best)
    messages.push(
      `No plan is cheaper in ${model}${gap > 1e-4 ? ` by more than ${formatNumber(100 * gap, 2)}%` : ''}${butRejected}.${caveat}`,
    );
  else if (proof.done) messages.push(`There is no plan in ${model}${butRejected}.${caveat}`);
  else if (bound !== null)
    messages.push(
      `No plan in ${model} costs less than ${costText(problem, bound)}${butRejected}.${best ? ' A cheaper plan than this one may exist.' : ''}`,
    );
  else messages.push('The run ended before the MILP had a bound, so nothing is proven about the cost.');
  if (exhausted && repair)
    messages.push(
      'The candidates are few, so every combination of them that could be cheaper was also tried in AC.',
    );
  if (proof.outages)
    messages.push(
      `The model holds the ${count(proof.outages, 'outage')} found to bind. The AC check covers every outage.`,
    );
  return messages.map((message) => finding(message));
}

function progressChart(problem: DesignProblem, { history }: LoopState, seconds: number): Chart {
  const points = (value: 'cost' | 'bound'): [number, number][] =>
    [...history, ...history.slice(-1).map((last) => ({ ...last, seconds }))].flatMap((each) =>
      each[value] === null ? [] : [[each.seconds, each[value]] as [number, number]],
    );
  const unit = costUnitLabel(problem.network.properties);
  return {
    title: 'Cost and bound over time',
    xLabel: 'Time (s)',
    yLabel: unit ? `Cost (${unit})` : 'Cost',
    series: [
      {
        label: problem.settings.repair
          ? 'Best plan that holds in AC'
          : `Best plan in the ${problem.formulation.title} model`,
        mark: 'step',
        points: points('cost'),
      },
      { label: `Bound in the ${problem.formulation.title} model`, mark: 'step', points: points('bound') },
    ],
  };
}

/** A plan that the model allowed may hold with a dispatch that was not found, so rejecting it proves nothing. */
function isInfeasible({ done, rejected }: LoopState['proof']): boolean {
  return done && rejected === 0;
}

function headlineOf(
  problem: DesignProblem,
  { best, proof }: LoopState,
  solution: Solution | undefined,
): string {
  const worst = solution?.violations[0]?.message ?? '';
  if (!best) {
    const why = isInfeasible(proof) ? ', and the linear model has none' : proof.done ? '' : ' in the time';
    const verdict = `No plan that meets every limit was found${why}.`;
    return worst
      ? `${verdict} The nearest has ${count(solution!.violations.length, 'violation')}. ${worst}`
      : verdict;
  }
  const cost = costText(problem, best.judged.cost);
  if (problem.settings.repair && !best.judged.cost && best.judged.plan.every((built) => !built))
    return 'Nothing needs to be built: the existing network has a dispatch that holds in AC.';
  if (problem.settings.repair) return `The plan holds in AC and costs ${cost}.`;
  const subject = `The ${problem.formulation.title} model's ${proof.done ? 'optimum' : 'best plan'} costs ${cost}`;
  return worst ? `${subject} and fails in AC. ${worst}` : `${subject} and holds in AC.`;
}

/** `solutions` starts with the best plan, or where there is none, with the nearest. */
export function loopResult(
  problem: DesignProblem,
  context: StudyContext,
  state: LoopState,
  solutions: Solution[],
  findings: Finding[] = [],
): StudyResult {
  const { best, proof } = state;
  const objective = best?.judged.cost ?? null;
  const bound = boundOf(state);
  const status: Optimization['status'] = best
    ? proof.done
      ? 'optimal'
      : 'feasible'
    : isInfeasible(proof)
      ? 'infeasible'
      : 'no-solution';
  const { title } = problem.formulation;
  const hint = `A bound in the ${title} model, not in AC.`;
  return studyResult(context, {
    answered: best !== null && solutions[0].acValid,
    headline: headlineOf(problem, state, solutions[0]),
    optimization: { status, objective, bound, boundModel: problem.settings.model },
    solutions,
    findings: [...findings, ...proofFindings(problem, state), ...assumptions(problem)],
    figures: [
      ...(bound === null ? [] : [costFigure(problem, `Bound (${title})`, bound, hint)]),
      ...(bound === null || !objective
        ? []
        : [
            {
              label: `Gap (${title})`,
              value: (100 * (objective - bound)) / Math.abs(objective),
              unit: '%',
              decimals: 2,
              hint,
            },
          ]),
      { label: 'Plans tried', value: state.plansSolved, decimals: 0 },
      { label: 'Seed', value: String(problem.settings.seed) },
    ],
    charts: state.history.length ? [progressChart(problem, state, secondsSince(context))] : [],
    details: detailsOf(problem, best),
  });
}
