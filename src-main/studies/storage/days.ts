import type { Solver } from '../../solver/highs.ts';
import { AcLoop } from '../operation/ac-loop.ts';
import type { Clock } from '../operation/clock.ts';
import type { Schedule } from '../operation/step.ts';
import { batteriesOf, storageQuestion } from './batteries.ts';
import type { StorageProblem } from './problem.ts';

/**
 * The best use in AC of the batteries that `start` builds. With the sizes fixed nothing joins the days,
 * so this takes time in proportion to their number, and leaves the search over all of them little to do.
 */
export function operateDays(
  solver: Solver,
  problem: StorageProblem,
  start: Schedule[],
  clock: Clock,
): Schedule[] {
  const { days, periods, settings } = problem;
  if (days.length < 2) return start;
  const sites = batteriesOf(problem, start).map(({ site, output, stored }) => ({
    ...site,
    mostPower: Math.max(...output.map(Math.abs)),
    mostEnergy: Math.max(...stored),
    powerCost: 0,
    energyCost: 0,
    fixedCost: 0,
  }));
  return days.flatMap((day, at) => {
    clock.report({ message: `With storage: day ${at + 1} of ${days.length}` });
    const alone = { ...problem, sites, periods: day.map((t) => periods[t]), days: [[...day.keys()]] };
    const options = { gap: settings.gap, priced: false, nearby: true };
    const loop = new AcLoop(
      solver,
      storageQuestion(alone, true),
      clock.share(1 / (days.length - at)),
      options,
    );
    return loop.run(day.map((t) => start[t])).states;
  });
}
