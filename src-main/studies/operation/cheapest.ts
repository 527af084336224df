import type { Change } from '../../../src-shared/changes.ts';
import type { Network } from '../../../src-shared/network.ts';
import { lolin } from '../../formulations/lolin.ts';
import type { Solver } from '../../solver/highs.ts';
import { AcLoop } from './ac-loop.ts';
import { plainCauses } from './causes.ts';
import type { Clock } from './clock.ts';
import { operate } from './operate.ts';
import { scheduleChanges } from './plan.ts';
import type { Prices } from './program.ts';
import { operatingStep, storedSchedule } from './step.ts';

export interface CheapestDispatch {
  /** For an hour. */
  cost: number;
  /** The outputs, set-points and voltages, as edits of the network. */
  changes: Change[];
  prices: Prices | null;
}

export interface CheapestOptions {
  gap: number;
  /** Starts from the network's own schedule, as after a small change to a solved one, and so skips the linear model. */
  warm?: boolean;
  priced?: boolean;
}

/** For other studies: the cheapest dispatch found in the time that holds in AC, or null. */
export function cheapestDispatch(
  solver: Solver,
  network: Network,
  clock: Clock,
  { gap, warm = false, priced = false }: CheapestOptions,
): CheapestDispatch | null {
  const step = operatingStep(network);
  if (plainCauses(step, lolin.equations).length) return null;
  const question = { steps: [step] };
  if (warm) {
    const found = new AcLoop(solver, question, clock, { gap, priced }).run([storedSchedule(step)]);
    if (found.severity) return null;
    return {
      cost: found.cost,
      changes: scheduleChanges(step, found.states[0]),
      prices: found.prices?.[0] ?? null,
    };
  }
  const { cost, schedules, prices } = operate(
    solver,
    question,
    { formulation: lolin, gap, priced, repair: true },
    clock,
  );
  return cost === null
    ? null
    : { cost, changes: scheduleChanges(step, schedules![0]), prices: prices?.[0] ?? null };
}
