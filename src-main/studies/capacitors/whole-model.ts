import type { Network } from '../../../src-shared/network.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import type { CapacitorSettings } from '../../../src-shared/studies/capacitors.ts';
import { valueOf } from '../../solver/model.ts';
import type { WholeModel } from '../study.ts';
import { Judge } from './judge.ts';
import { CapacitorMilp } from './milp.ts';
import { capacitorResult } from './outcome.ts';
import { capacitorProblem, noNewBanks } from './problem.ts';
import { verifyPlan } from './verify.ts';

/** The model that a run without repair solves. */
export function wholeModel(network: Network, settings: CapacitorSettings): WholeModel {
  const problem = capacitorProblem(network, { ...settings, repair: false });
  const judge = new Judge(problem);
  const today = judge.judge(noNewBanks(problem));
  const around = problem.weighsLosses && today.severity < Infinity ? today : null;
  const milp = new CapacitorMilp(judge, around);
  return {
    model: milp.model,
    notes: [
      around
        ? 'This is AC, linearized at the network without new banks. Its optimum may fail in AC.'
        : 'This is the cold LPAC model, with a slight cost on losses that keeps its cosines tight. Its optimum may fail in AC.',
      ...(problem.grid.rating.some(Number.isFinite)
        ? ['The model leaves out branch ratings. The AC check covers them.']
        : []),
    ],
    check(values, feasible, context): StudyResult {
      const after = verifyPlan(problem, milp.planOf(values));
      const inModel = feasible ? valueOf(milp.objective, values) : undefined;
      return capacitorResult(context, {
        problem,
        before: verifyPlan(problem, noNewBanks(problem)),
        after,
        proof: { model: around ? 'linearized-ac' : 'lpac', done: false, bound: null, rejected: 0 },
        modelObjective: settings.objective === 'count' ? after.rows.length : inModel,
        cutShort: false,
      });
    },
  };
}
