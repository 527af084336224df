import type { StudyResult } from '../../../src-shared/results.ts';
import type { CapacitorSettings } from '../../../src-shared/studies/capacitors.ts';
import { report, secondsSince } from '../result.ts';
import type { Study } from '../study.ts';
import { ClosedLoop } from './closed-loop.ts';
import type { Judged } from './judge.ts';
import { capacitorResult } from './outcome.ts';
import type { Outcome } from './outcome.ts';
import { capacitorProblem, noNewBanks } from './problem.ts';
import { earlierPlan, verifyPlan, verifyTidily } from './verify.ts';
import { wholeModel } from './whole-model.ts';

const REPORT_EVERY_MS = 200;
const KEEP_EVERY_MS = 1000;

export const study = {
  async run(network, settings, context): Promise<StudyResult> {
    const { timeLimit, repair } = settings;
    const problem = capacitorProblem(network, settings);
    const before = verifyPlan(problem, noNewBanks(problem));
    const endsAt = context.startedAt + 1000 * timeLimit;
    const result = (fields: Pick<Outcome, 'after' | 'modelObjective'>): StudyResult => {
      const cutShort = context.stopRequested() || Date.now() > endsAt;
      return capacitorResult(context, { problem, before, proof: loop.proof, cutShort, ...fields });
    };

    let reportedAt = 0;
    let keepAt = 0;
    let kept: Judged | null = null;
    const poll = (): boolean => {
      if (Date.now() - reportedAt < REPORT_EVERY_MS) return context.stopRequested();
      reportedAt = Date.now();
      const { best } = loop.search;
      const holds = repair && best.severity === 0 && !loop.waivers.any;
      if (holds && best !== kept && reportedAt > keepAt) {
        context.keep(result({ after: verifyPlan(problem, best.plan) }));
        [kept, keepAt] = [best, Date.now() + Math.max(KEEP_EVERY_MS, 10 * (Date.now() - reportedAt))];
      }
      const seconds = secondsSince(context);
      report(context, {
        message: holds
          ? 'Looking for a better plan'
          : `Looking for a plan${repair ? ' that holds in AC' : ''}`,
        fraction: Math.min(1, seconds / timeLimit),
        secondsLeft: Math.max(0, timeLimit - seconds),
        objective: holds ? best.objective : null,
        bound: holds && loop.proof.bound !== null ? Math.min(loop.proof.bound, best.objective) : null,
        boundModel: loop.proof.model,
      });
      return context.stopRequested();
    };
    const loop: ClosedLoop = new ClosedLoop(problem, endsAt, poll);

    if (!repair) {
      const found = await loop.runOnce();
      const after = found ? verifyPlan(problem, found.plan) : before;
      return result({ after, modelObjective: found?.objective ?? null });
    }
    await loop.run(context.startFrom && earlierPlan(problem, context.startFrom));
    return result({ after: verifyTidily(problem, loop.search.best.plan) });
  },
  wholeModel,
} satisfies Study<CapacitorSettings>;
