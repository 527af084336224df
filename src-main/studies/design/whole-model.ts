import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import type { DesignSettings } from '../../../src-shared/studies/design.ts';
import { costUnitLabel, count, formatNumber } from '../../../src-shared/text.ts';
import type { EndFlows, Formulation } from '../../formulations/formulation.ts';
import type { Model } from '../../solver/model.ts';
import { POLYGON_NOTE, ratingPolygons } from '../rating-polygons.ts';
import { finding, studyResult, unsolvedEquipment } from '../result.ts';
import type { StudyContext, WholeModel } from '../study.ts';
import { plainCauses } from './causes.ts';
import { ConnectivityCuts } from './connectivity-cuts.ts';
import { requireConnectivity } from './connectivity-flows.ts';
import { Judge } from './judge.ts';
import type { StartingPoint } from './judge.ts';
import { DesignMilp } from './milp.ts';
import { explainNecessity } from './necessity.ts';
import { costBreakdown, costDecimals, planSolution } from './plan-solution.ts';
import { designProblem } from './problem.ts';
import type { DesignProblem, Plan } from './problem.ts';
import { verifyPlan } from './verify.ts';

/** HiGHS writes the file within the memory that WebAssembly can address. */
const MOST_ROWS = 2e6;
const EXPLAIN_MS = 3000;

function checkSize({ rows }: Model): void {
  if (rows.names.length <= MOST_ROWS) return;
  throw new InputError(
    `The whole model has more than ${formatNumber(MOST_ROWS)} rows, too many to write. Offer fewer candidates or load cases, or choose the DC model.`,
  );
}

function wholeMilp(problem: DesignProblem): DesignMilp {
  const { grid, formulation, existing, circuits, settings, loadCases } = problem;
  let ratings = grid.rating;
  const rated: Formulation = {
    ...formulation,
    addBranch(model, _, branch): EndFlows {
      const flows = formulation.addBranch(model, grid, branch);
      if (formulation.equations.reactive) ratingPolygons(model, { ...branch, ...flows }, ratings[branch.k]);
      checkSize(model);
      return flows;
    },
  };
  const milp = new DesignMilp({ ...problem, formulation: rated });
  // The cuts around single buses follow from the flows, but they tighten the relaxation.
  new ConnectivityCuts(problem, milp);
  requireConnectivity(problem, milp);
  checkSize(milp.model);
  if (!settings.circuitOutages) return milp;
  ratings = grid.emergencyRating;
  const standing = [...existing.branchOn.keys()].filter((k) => existing.branchOn[k]);
  for (const loadCase of loadCases.keys())
    for (const k of [...standing, ...circuits.map(({ branches }) => branches[0])])
      milp.addOutage(loadCase, k);
  return milp;
}

function checkPlan(
  problem: DesignProblem,
  plan: Plan,
  starts: StartingPoint[] | undefined,
  context: StudyContext,
): StudyResult {
  const judge = new Judge(problem, () => false);
  let judged = judge.judge(plan, starts);
  if (judged.severity === Infinity)
    throw new InputError(
      'What the solution builds is no plan of this study: it is not connected as the settings ask, or it holds one bus at two voltages.',
    );
  if (judged.severity > 0 && starts) {
    const even = judge.judge(plan);
    if (even.severity < judged.severity) judged = even;
  }
  const verified = verifyPlan(problem, judged);
  const { violations } = verified;
  const reasons = violations.length ? null : explainNecessity(problem, verified, Date.now() + EXPLAIN_MS);
  const { cost } = judged;
  const price = `${formatNumber(cost, costDecimals(cost))} ${costUnitLabel(problem.network.properties)}`;
  const subject = `The solver's plan costs ${price.trim()} and`;
  return studyResult(context, {
    answered: !violations.length,
    headline: violations.length
      ? `${subject} fails in AC, with ${count(violations.length, 'violation')}. ${violations[0].message}`
      : `${subject} holds in AC.`,
    optimization: { status: 'feasible', objective: cost, bound: null, boundModel: problem.settings.model },
    solutions: [planSolution(problem, verified, 'Plan', reasons)],
    findings: [
      ...(violations.length
        ? [finding('In the app, "Run again from this plan" searches on from it for one that holds.')]
        : []),
      ...unsolvedEquipment(problem.network),
    ],
    details: { ...costBreakdown(problem, verified) },
  });
}

export function wholeModel(network: Network, settings: DesignSettings): WholeModel {
  const problem = designProblem(network, settings);
  if (!problem.mustServe.includes(1)) throw new InputError('There is nothing to design: no bus has a load.');
  const [cause] = plainCauses(problem);
  if (cause) throw new InputError(`No plan can hold. ${cause.message}`);
  const milp = wholeMilp(problem);
  const { title, equations } = problem.formulation;
  return {
    model: milp.model,
    notes: [
      `This is the ${title} model. Its optimum may fail in AC.`,
      equations.reactive && POLYGON_NOTE,
      settings.unitOutages &&
        'For the loss of a unit the model asks only for enough reserve. The AC check covers the network too.',
      settings.lifetime && settings.lossPrice > 0 && 'The objective leaves out the price of losses.',
    ].filter((note) => typeof note === 'string'),
    check: (values, feasible, context) =>
      checkPlan(problem, milp.planOf(values), feasible ? milp.startingPoints(values) : undefined, context),
  };
}
