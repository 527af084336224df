import type { StudyResult } from '../../../src-shared/results.ts';
import type { SwitchSettings } from '../../../src-shared/studies/switch.ts';
import { Solver } from '../../solver/highs.ts';
import { leftOut } from '../operation/causes.ts';
import { Clock } from '../operation/clock.ts';
import { finding, studyResult } from '../result.ts';
import { checkLimits } from '../solvable.ts';
import type { Study } from '../study.ts';
import { switchingCauses } from './causes.ts';
import { closedLoop, modelAlone } from './closed-loop.ts';
import type { Found, Run } from './closed-loop.ts';
import { switchDetails, switchResult } from './outcome.ts';
import { switchProblem, topologyAfter } from './problem.ts';
import { nearestTopology } from './starts.ts';
import { Topologies } from './topologies.ts';
import { wholeModel } from './whole-model.ts';

const KEEP_EVERY_MS = 1000;

export const study = {
  async run(network, settings, context): Promise<StudyResult> {
    checkLimits(network);
    const problem = switchProblem(network, settings);
    const topologies = new Topologies(problem);
    const clock = new Clock(context, settings.timeLimit);
    const setting = { problem, topologies, clock };
    const nearest = nearestTopology(setting);
    const causes = switchingCauses(setting, nearest);
    if (causes.length) {
      return studyResult(context, {
        answered: false,
        headline: `No switching can hold. ${causes[0].message}`,
        optimization: { status: 'infeasible', objective: null, bound: null, boundModel: 'ac' },
        findings: [...causes.map(({ message, elements }) => finding(message, elements)), ...leftOut(network)],
        details: switchDetails(problem, null),
      });
    }
    const earlier = context.startFrom && topologyAfter(problem, context.startFrom.changes);
    let kept: { best: Found['best']; at: number } = { best: null, at: 0 };
    const tell: Run['tell'] = (found, message, proof): void => {
      const best = found.best?.severity === 0 && !found.tolerant ? found.best : null;
      clock.report({ message, objective: best?.value ?? null, ...proof });
      if (!best || best === kept.best || Date.now() - kept.at < KEEP_EVERY_MS) return;
      context.keep(switchResult(setting, found, context));
      kept = { best, at: Date.now() };
    };
    const starts = [nearest, ...(earlier && topologies.allows(earlier) ? [earlier] : [])];
    const run = { ...setting, solver: await Solver.load(), starts, tell };
    return switchResult(setting, settings.repair ? closedLoop(run) : modelAlone(run), context);
  },

  wholeModel,
} satisfies Study<SwitchSettings>;
