import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import type { SwitchSettings } from '../../../src-shared/studies/switch.ts';
import { Solver } from '../../solver/highs.ts';
import { Clock } from '../operation/clock.ts';
import { POLYGON_NOTE } from '../rating-polygons.ts';
import { checkLimits } from '../solvable.ts';
import type { WholeModel } from '../study.ts';
import { NOTHING } from './closed-loop.ts';
import { CostJudge } from './cost-judge.ts';
import { FlowJudge } from './flow-judge.ts';
import { formulationOf, SwitchMilp } from './milp.ts';
import { switchResult } from './outcome.ts';
import { switchProblem } from './problem.ts';
import { Topologies } from './topologies.ts';

export function wholeModel(network: Network, settings: SwitchSettings): WholeModel {
  checkLimits(network);
  // Only the switches are read back, so the plan is always judged and dispatched in AC.
  const problem = switchProblem(network, { ...settings, repair: true });
  if (problem.unsupplied.length)
    throw new InputError(`No switching can hold. ${problem.unsupplied[0].message}`);
  const topologies = new Topologies(problem);
  const milp = new SwitchMilp(problem, topologies, true);
  return {
    model: milp.model,
    notes: [`This is the ${formulationOf(problem).title} model. Its optimum may fail in AC.`, POLYGON_NOTE],
    async check(values, _feasible, context): Promise<StudyResult> {
      const topology = milp.topologyOf(values);
      if (!topologies.allows(topology)) {
        throw new InputError(
          'The solution is no plan of this study: it cuts off a bus, keeps a loop in a radial network, or takes too many operations.',
        );
      }
      const clock = new Clock(context, settings.timeLimit);
      const judge =
        settings.objective === 'cost'
          ? new CostJudge(problem, await Solver.load(), clock)
          : new FlowJudge(problem);
      return switchResult(
        { problem, topologies, clock },
        { ...NOTHING, best: judge.judge(topology, null) },
        context,
      );
    },
  };
}
