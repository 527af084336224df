import { Judge } from './judge.ts';
import type { DesignProblem, Option } from './problem.ts';
import { nameBuses } from '../../flow/diagnosis.ts';
import { describeElement } from '../../../src-shared/elements.ts';
import { branchRef } from '../../flow/limits.ts';
import { verifyPlan } from './verify.ts';
import type { VerifiedPlan } from './verify.ts';

/** For each option that the plan builds, what breaks with one fewer, even after redispatch. Those that there is no time for are left out. */
export function explainNecessity(
  problem: DesignProblem,
  { judged }: VerifiedPlan,
  endsAt: number,
): Map<Option, string> {
  const expired = (): boolean => Date.now() > endsAt;
  const judge = new Judge(problem, expired);
  const reasons = new Map<Option, string>();
  for (const option of problem.options.filter(({ at }) => judged.plan[at] > 0)) {
    const plan = judged.plan.with(option.at, judged.plan[option.at] - 1);
    if (!judge.topology.holds(plan)) {
      const { bridge } = judge.topology;
      const buses = nameBuses(problem.grid, judge.topology.strayBuses());
      const line = bridge < 0 ? null : describeElement(problem.network, branchRef(problem.grid, bridge));
      reasons.set(
        option,
        line
          ? `The loss of ${line} would then split the network.`
          : `Nothing would join ${buses} to the rest.`,
      );
      continue;
    }
    const without = judge.judge(plan);
    if (without.severity === Infinity) continue;
    const [worst] = verifyPlan(problem, without).violations;
    const why =
      plan[option.at] < option.min
        ? ' It is pinned as required.'
        : without.cost > judged.cost
          ? ' It saves more in operation than it costs.'
          : '';
    reasons.set(option, worst?.message ?? `Nothing breaks in AC.${why}`);
  }
  return reasons;
}
