import type { Network } from '../../../src-shared/network.ts';
import type { Figure, FlowState, Solution, StudyResult } from '../../../src-shared/results.ts';
import type { DispatchSettings } from '../../../src-shared/studies/dispatch.ts';
import { count, formatNumber } from '../../../src-shared/text.ts';
import { automaticDevices } from '../../flow/devices.ts';
import { dc } from '../../formulations/dc.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { linearAc } from '../../formulations/linear-ac.ts';
import { lolin, mipLolin } from '../../formulations/lolin.ts';
import { Solver } from '../../solver/highs.ts';
import { leftOut, plainCauses } from '../operation/causes.ts';
import { Clock } from '../operation/clock.ts';
import {
  fictitiousFindings,
  fictitiousMw,
  moneyPer,
  searchFindings,
  uncostedFindings,
} from '../operation/findings.ts';
import type { LinearAnswer, LinearOptions } from '../operation/linear-stage.ts';
import { proofOf } from '../operation/operate.ts';
import type { Operation } from '../operation/operate.ts';
import { linearState, scheduleChanges, verifiedSolution, withPrices } from '../operation/plan.ts';
import { flatPrice, operatingStep } from '../operation/step.ts';
import type { Step } from '../operation/step.ts';
import { wholeOperation } from '../operation/whole-model.ts';
import { operationResult } from '../operation/result.ts';
import { finding, studyResult } from '../result.ts';
import { checkLimits } from '../solvable.ts';
import type { Study, StudyContext, WholeModel } from '../study.ts';
import { bandChanges, operateDevices } from './devices.ts';
import { dispatchTable, generatorCosts, priceTables } from './tables.ts';

const MODELS: Record<DispatchSettings['model'], Formulation> = {
  lolin,
  lin: { ...linearAc, title: 'LIN' },
  mip: mipLolin,
  dc,
};

interface Problem {
  network: Network;
  settings: DispatchSettings;
  step: Step;
  /** False where no generator has a cost, so that the least generation is sought. */
  costed: boolean;
}

function dispatchProblem(network: Network, settings: DispatchSettings): Problem {
  checkLimits(network);
  const step = operatingStep(network);
  const costed = step.sources.some(({ activeCost }) => activeCost);
  const sources = costed
    ? step.sources
    : step.sources.map((source) => ({ ...source, activeCost: flatPrice(1) }));
  return { network, settings, step: { ...step, sources }, costed };
}

/** The plan, and the state that its cost and prices belong to: AC with repair, and the model's without. */
function planOf(
  { network, settings, step }: Problem,
  operation: Operation,
): { plan: Solution; state: FlowState | null } {
  const [schedule] = operation.schedules!;
  const prices = operation.prices?.[0];
  const plan = verifiedSolution(
    network,
    operation.cost === null ? 'Nearest dispatch' : 'Dispatch',
    scheduleChanges(step, schedule),
  );
  if (settings.controls && plan.acValid) plan.changes.push(...bandChanges(step, plan.ac!));
  const linear = settings.repair ? null : linearState(step, schedule, MODELS[settings.model].equations);
  const state = linear ?? plan.ac;
  const tables = state
    ? [dispatchTable(step, state), ...(prices ? priceTables(step, state, prices) : [])]
    : [];
  const priced = (each: FlowState | null): FlowState | null => each && withPrices(step, each, prices);
  return { plan: { ...plan, ac: priced(plan.ac), linear: priced(linear), tables }, state };
}

function headlineOf(
  { settings }: Problem,
  { linear }: Operation,
  plan: Solution | undefined,
  cost: string | null,
): string {
  const model = `The ${MODELS[settings.model].title} model`;
  const worst = plan?.violations[0]?.message;
  if (cost && settings.repair) return `The dispatch holds in AC and costs ${cost}.`;
  if (cost)
    return `${model}'s dispatch costs ${cost} and ${worst ? `fails in AC. ${worst}` : 'holds in AC.'}`;
  if (worst)
    return `No dispatch that meets every limit was found. The nearest has ${count(plan.violations.length, 'violation')}. ${worst}`;
  return linear.status === 'infeasible'
    ? `${model} has no dispatch that meets every limit. Run with repair to see which limits stand in the way.`
    : 'No dispatch was found in the time.';
}

function resultOf(problem: Problem, operation: Operation, context: StudyContext): StudyResult {
  const { network, settings, step, costed } = problem;
  const { model, repair, gap } = settings;
  const { linear, prices } = operation;
  const { title } = MODELS[model];
  const question = { steps: [step] };
  const { plan, state } = operation.schedules ? planOf(problem, operation) : {};
  const cost =
    state && (!repair || plan!.acValid)
      ? [...generatorCosts(step, state).values()].reduce((a, b) => a + b, 0)
      : null;
  const unit = moneyPer(network.properties.currency, 'h');
  const figures: Figure[] = [];
  if (cost !== null)
    figures.push({ label: repair ? 'Cost' : `Cost (${title})`, value: cost, unit, decimals: 2 });
  if (repair && linear.status === 'optimal') {
    const hint = `The least cost in the ${title} model, which may lie above or below that in AC.`;
    figures.push({ label: `Optimum (${title})`, value: linear.bound!, unit, decimals: 2, hint });
  }
  const nodal = prices?.[0].nodal.filter(Number.isFinite).sort() ?? [];
  if (nodal.length) {
    const price = { unit: moneyPer(network.properties.currency, 'MWh'), decimals: 2 };
    figures.push(
      { label: 'Lowest price', value: nodal[0], ...price },
      { label: 'Highest price', value: nodal.at(-1)!, ...price },
    );
  }
  if (model === 'mip') figures.push({ label: 'Binaries', value: linear.binaries, decimals: 0 });
  const advice = repair ? 'The dispatch in AC has none.' : 'The MIP model forbids them.';
  return operationResult(context, {
    answered: plan?.acValid ?? false,
    headline: headlineOf(
      problem,
      operation,
      plan,
      cost === null ? null : `${`${formatNumber(cost, 2)} ${network.properties.currency}`.trim()} an hour`,
    ),
    optimization: proofOf(linear, cost, gap, model),
    solutions: plan ? [plan] : [],
    figures,
    findings: [
      ...fictitiousFindings(question, linear, advice),
      ...searchFindings({ ...operation, cost }, title, repair),
      ...(costed
        ? uncostedFindings(question)
        : [
            finding(
              'No generator has a cost curve, so each MWh costs 1 and the dispatch has the least losses.',
            ),
          ]),
      ...leftOut(network),
    ],
    details: { lossesMw: state?.lossesMw ?? null, fictitiousLossesMw: fictitiousMw(question, linear) },
  });
}

function linearOptions({ model, gap }: DispatchSettings): LinearOptions {
  return { formulation: MODELS[model], gap, exactLosses: model === 'mip', exactCosts: true };
}

export const study = {
  async run(network, settings, context, given?: LinearAnswer): Promise<StudyResult> {
    const { model, repair, timeLimit } = settings;
    const problem = dispatchProblem(network, settings);
    const formulation = MODELS[model];
    const violations = plainCauses(problem.step, formulation.equations);
    if (violations.length) {
      return studyResult(context, {
        answered: false,
        headline: `No dispatch can hold. ${violations[0].message}`,
        optimization: { status: 'infeasible', objective: null, bound: null, boundModel: model },
        findings: [
          ...violations.map(({ message, elements }) => finding(message, elements)),
          ...leftOut(network),
        ],
        details: { lossesMw: null, fictitiousLossesMw: 0 },
      });
    }
    const clock = new Clock(context, timeLimit);
    let kept: Operation | null = null;
    const onRound = (best: Operation | null, step: Step): void => {
      if (best && best !== kept) context.keep(resultOf({ ...problem, step }, (kept = best), context));
      const message = best ? 'Looking for a cheaper dispatch' : 'Meeting every limit in AC';
      clock.report({ message, objective: best?.cost ?? null });
    };
    const options = { ...linearOptions(settings), repair, priced: true, given, onRound };
    const devices =
      settings.controls && !given ? automaticDevices(problem.step.grid, problem.step.point) : [];
    const { step, operation } = operateDevices(await Solver.load(), problem.step, devices, options, clock);
    return resultOf({ ...problem, step }, operation, context);
  },
  wholeModel(network, settings): WholeModel {
    const question = { steps: [dispatchProblem(network, settings).step] };
    return wholeOperation(question, linearOptions(settings), (given, context) =>
      study.run(network, settings, context, given),
    );
  },
} satisfies Study<DispatchSettings>;
