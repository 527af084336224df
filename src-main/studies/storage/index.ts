import type { Figure, Solution, StudyResult } from '../../../src-shared/results.ts';
import type { StorageSettings } from '../../../src-shared/studies/storage.ts';
import { count, formatNumber } from '../../../src-shared/text.ts';
import { lolin } from '../../formulations/lolin.ts';
import { Solver } from '../../solver/highs.ts';
import { leftOut, plainCauses } from '../operation/causes.ts';
import { Clock } from '../operation/clock.ts';
import { fictitiousFindings, moneyPer, searchFindings, uncostedFindings } from '../operation/findings.ts';
import type { LinearAnswer } from '../operation/linear-stage.ts';
import { operate, proofOf } from '../operation/operate.ts';
import type { Operation } from '../operation/operate.ts';
import type { Schedule } from '../operation/step.ts';
import { wholeOperation } from '../operation/whole-model.ts';
import { operationResult } from '../operation/result.ts';
import { finding, studyResult } from '../result.ts';
import type { Study, StudyContext, WholeModel } from '../study.ts';
import { baselineFindings, solveBaseline } from './baseline.ts';
import type { Baseline } from './baseline.ts';
import { batteriesOf, storageQuestion } from './batteries.ts';
import type { Battery } from './batteries.ts';
import { operateDays } from './days.ts';
import { inputFindings } from './notes.ts';
import { verifiedPeriods } from './plan.ts';
import { storageProblem } from './problem.ts';
import type { StorageProblem } from './problem.ts';
import { constructionCost, storageCharts, storageTables } from './views.ts';

/** The most of the time that the year without storage takes. */
const BASELINE_SHARE = 0.35;
/** Of what is left after the linear model. */
const DAYS_SHARE = 0.8;
/** What is left once the search ends is for checking every period afresh. */
const SEARCH_SHARE = 0.97;

/** As a share of the cost. The AC loop may stop this far from an optimum. */
const DOUBTFUL_SAVING = 5e-4;
const DOUBT =
  'The saving is under 0.05% of the cost, which is within what the search in AC may miss. Take it as uncertain.';

function headlineOf(
  problem: StorageProblem,
  plan: Solution | undefined,
  operation: Operation,
  built: Battery[],
  saving: number | null,
): string {
  const { baseMva, currency } = problem.network.properties;
  const worst = plan?.violations[0]?.message;
  if (operation.cost === null) {
    const verdict = operation.cutShort
      ? 'No plan was found in the time.'
      : 'No plan meets every limit, even with storage.';
    return worst ? `${verdict} ${worst}` : verdict;
  }
  const total = (size: 'power' | 'energy'): string =>
    formatNumber(built.reduce((sum, each) => sum + each[size], 0) * baseMva, 1);
  const gain = saving === null ? '' : ` saves ${`${formatNumber(saving)} ${currency}`.trim()} a year`;
  const advice = built.length
    ? `${gain ? 'Storage' : 'The plan has storage'} of ${total('power')} MW and ${total('energy')} MWh at ${count(built.length, 'site')}${gain}`
    : operation.cutShort
      ? 'No storage that pays was found in the time'
      : 'No storage pays';
  const verdict = worst ? `The plan fails in AC. ${worst}` : 'Every step holds in AC.';
  return `${advice}${problem.settings.repair ? '' : ' in the LOLIN model'}. ${verdict}`;
}

function resultOf(
  problem: StorageProblem,
  baseline: Baseline,
  found: Operation,
  context: StudyContext,
): StudyResult {
  const { network, settings, periods, formulation } = problem;
  const { baseMva, currency } = network.properties;
  const noneIsBetter = baseline.cost !== null && baseline.cost <= (found.cost ?? Infinity);
  const operation = noneIsBetter ? { ...found, schedules: baseline.schedules, cost: baseline.cost } : found;
  const { schedules, linear } = operation;
  const built = schedules ? batteriesOf(problem, schedules).filter(({ power }) => power) : [];
  const solutions = schedules ? verifiedPeriods(problem, schedules, built) : [];
  const cost = settings.repair && !solutions[0]?.acValid ? null : operation.cost;
  // A plan that builds nothing is itself a year without storage.
  const costWithout = built.length ? baseline.cost : cost;
  const saving = cost === null || costWithout === null ? null : costWithout - cost;
  const yearly = (label: string, value: number | null, hint: string): Figure[] =>
    value === null ? [] : [{ label, value, unit: moneyPer(currency, 'year'), decimals: 0, hint }];
  const question = { steps: periods.map(({ step }) => step) };
  return operationResult(context, {
    answered: solutions[0]?.acValid ?? false,
    headline: headlineOf(problem, solutions[0], { ...operation, cost }, built, saving),
    optimization: proofOf(linear, cost, settings.gap, formulation.equations.name),
    solutions,
    figures: [
      ...yearly('Saving', saving, 'After paying for the storage.'),
      ...yearly('Cost', cost, 'Operation, and the yearly share of what the storage costs to build.'),
      ...yearly('Cost without storage', costWithout, 'Operation alone.'),
      { label: 'Steps checked in AC', value: schedules?.length ?? 0, decimals: 0 },
    ],
    tables: schedules ? storageTables(problem, schedules, built) : [],
    charts: schedules ? storageCharts(problem, schedules, built) : [],
    findings: [
      ...baselineFindings(baseline),
      ...inputFindings(problem),
      ...(settings.repair && saving && saving < DOUBTFUL_SAVING * Math.abs(cost!) ? [finding(DOUBT)] : []),
      ...fictitiousFindings(
        question,
        linear,
        settings.repair ? 'The plan in AC has none.' : 'Repair removes them.',
      ),
      ...searchFindings({ ...operation, cost }, formulation.title, settings.repair),
      ...uncostedFindings(question),
      ...leftOut(network),
    ],
    details: {
      storage: built.map(({ site, power, energy, output, stored }) => ({
        bus: network.buses[site.bus].number,
        mw: power * baseMva,
        mwh: energy * baseMva,
        outputMw: output.map((each) => each * baseMva),
        storedMwh: stored.map((each) => each * baseMva),
      })),
      constructionCost:
        cost === null ? null : built.reduce((total, each) => total + constructionCost(problem, each), 0),
      costWithoutStorage: costWithout,
      saving,
    },
  });
}

const NOT_BEGUN: Operation = {
  linear: { status: 'stopped', schedules: null, bound: null, prices: null, fictitious: [], binaries: 0 },
  schedules: null,
  cost: null,
  prices: null,
  cutShort: true,
};

export const study = {
  async run(network, settings, context, given?: LinearAnswer): Promise<StudyResult> {
    const problem = storageProblem(network, settings);
    const question = storageQuestion(problem, false);
    for (const [t, step] of question.steps.entries()) {
      const [cause] = plainCauses(step, lolin.equations);
      if (!cause) continue;
      return studyResult(context, {
        answered: false,
        headline: `No plan can hold. ${problem.periods[t].label}: ${cause.message}`,
        optimization: { status: 'infeasible', objective: null, bound: null, boundModel: 'lolin' },
        findings: [finding(cause.message, cause.elements)],
        details: { storage: [], constructionCost: null, costWithoutStorage: null, saving: null },
      });
    }
    const solver = await Solver.load();
    const clock = new Clock(context, settings.timeLimit).share(SEARCH_SHARE);
    const baseline = solveBaseline(solver, problem, clock.share(BASELINE_SHARE));
    if (baseline.schedules && !clock.expired) context.keep(resultOf(problem, baseline, NOT_BEGUN, context));
    let kept: Operation | null = null;
    const onRound = (best: Operation | null): void => {
      if (best && best !== kept) context.keep(resultOf(problem, baseline, (kept = best), context));
      clock.report({
        message: best ? 'Sizing the storage in AC' : 'Meeting every limit in AC',
        objective: best?.cost ?? null,
      });
    };
    const options = {
      formulation: problem.formulation,
      gap: settings.gap,
      repair: settings.repair,
      priced: false,
      ...baseline.bases,
      similar: baseline.schedules,
      prepare: (start: Schedule[]): Schedule[] =>
        operateDays(solver, problem, start, clock.share(DAYS_SHARE)),
      given,
      onRound,
    };
    let found = operate(solver, question, options, clock);
    // AC may need a site whose fixed cost the linear model saw no reason to pay.
    if (
      found.cost === null &&
      !found.cutShort &&
      settings.repair &&
      problem.sites.some(({ fixedCost }) => fixedCost)
    )
      found = operate(solver, storageQuestion(problem, true), options, clock);
    return resultOf(problem, baseline, found, context);
  },
  wholeModel(network, settings): WholeModel {
    const question = storageQuestion(storageProblem(network, settings), false);
    return wholeOperation(question, { formulation: lolin, gap: settings.gap }, (given, context) =>
      study.run(network, settings, context, given),
    );
  },
} satisfies Study<StorageSettings>;
