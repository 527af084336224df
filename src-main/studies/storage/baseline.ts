import type { Finding } from '../../../src-shared/results.ts';
import type { Solver } from '../../solver/highs.ts';
import { WarmStart } from '../../solver/warm-start.ts';
import type { Clock } from '../operation/clock.ts';
import { operate } from '../operation/operate.ts';
import type { Operation } from '../operation/operate.ts';
import { finding } from '../result.ts';
import type { StorageProblem } from './problem.ts';

type Bases = Record<'warm' | 'warmAc', WarmStart>;

/** The year without storage. Nothing joins its periods, so each is solved alone. */
export interface Baseline extends Pick<Operation, 'schedules' | 'cost' | 'cutShort'> {
  /** The first period that has no dispatch. */
  failsIn: string | null;
  /** The periods' bases side by side, from which the year with storage starts. */
  bases: Partial<Bases>;
}

const newBases = (): Bases => ({ warm: new WarmStart(), warmAc: new WarmStart() });

export function solveBaseline(
  solver: Solver,
  { periods, formulation, settings: { gap, repair } }: StorageProblem,
  clock: Clock,
): Baseline {
  const found: Operation[] = [];
  const [latest, bases] = [newBases(), newBases()];
  for (const [t, { label, step }] of periods.entries()) {
    clock.report({ message: `Without storage: step ${t + 1} of ${periods.length}` });
    // The first step has no basis to start from, and also waits for the compiler.
    const time = clock.share(Math.min(1, Math.max(2 / (periods.length - t), t ? 0 : 1 / 4)));
    const options = { formulation, gap, repair, priced: false, ...latest };
    const operation = operate(solver, { steps: [step] }, options, time);
    if (operation.cost === null)
      return { schedules: null, cost: null, cutShort: operation.cutShort, failsIn: label, bases: {} };
    found.push(operation);
    for (const stage of ['warm', 'warmAc'] as const)
      bases[stage].include(latest[stage], (name) => name.replace('_t0', `_t${t}`));
  }
  return {
    schedules: found.flatMap(({ schedules }) => schedules!),
    cost: found.reduce((total, { cost }) => total + cost!, 0),
    cutShort: found.some(({ cutShort }) => cutShort),
    failsIn: null,
    bases,
  };
}

export function baselineFindings({ failsIn, cutShort }: Baseline): Finding[] {
  if (failsIn && cutShort)
    return [finding('The time ran out before the year without storage was solved, so no saving is given.')];
  if (failsIn)
    return [
      finding(
        `Without storage, no dispatch meets every limit (${failsIn}), so there is no cost to compare with.`,
      ),
    ];
  return cutShort
    ? [finding('The search without storage was cut short, so the saving may be overstated.')]
    : [];
}
