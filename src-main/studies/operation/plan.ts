import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import type { Bus, Network } from '../../../src-shared/network.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import type { FlowState, Solution } from '../../../src-shared/results.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { RADIANS_PER_DEGREE } from '../../flow/grid.ts';
import { Newton } from '../../flow/newton.ts';
import { copyPoint, DEAD, emptyPoint, PQ, SLACK } from '../../flow/point.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import { flowState } from '../../flow/state.ts';
import { judgeFlow } from '../flow/solution.ts';
import { withSolvedState } from '../solved-state.ts';
import type { Prices } from './program.ts';
import type { Schedule, Step } from './step.ts';

/** The step's energized buses as a schedule runs them. Their loads are the step's own. */
export function scheduledBuses({ grid }: Step, { point }: Schedule): Bus[] {
  return grid.network.buses.flatMap((bus, i): Bus[] => {
    const role = point.role[i];
    if (role === DEAD) return [];
    const type = role === SLACK ? 'reference' : role === PQ ? 'load' : 'voltage';
    return [{ ...bus, type, vm: point.vm[i], vaDeg: point.va[i] / RADIANS_PER_DEGREE }];
  });
}

/** The edits that give the step's generators their outputs and set-points. */
export function generatorChanges({ grid, sources }: Step, { p, q, point }: Schedule): Change[] {
  return sources.flatMap(({ generator, bus }, s) =>
    generator
      ? put('generators', {
          ...generator,
          pMw: p[s] * grid.baseMva,
          qMvar: q[s] * grid.baseMva,
          vg: point.vm[bus],
        })
      : [],
  );
}

export function scheduleChanges(step: Step, schedule: Schedule): Change[] {
  const buses = scheduledBuses(step, schedule).map((bus) => put('buses', bus));
  return [...step.changes, ...buses, ...generatorChanges(step, schedule)];
}

/** The verdict. It trusts nothing of the search: it solves the network that would be exported, afresh. */
export function verifiedSolution(input: Network, label: string, changes: Change[]): Solution {
  const solution = judgeFlow(label, solveNetwork(plannedNetwork(input, changes)));
  return { ...solution, changes: solution.acValid ? withSolvedState(input, changes, solution.ac!) : changes };
}

/** A linear model's own view of its answer. */
export function linearState(
  { grid, sources }: Step,
  schedule: Schedule,
  equations: FlowEquations,
): FlowState {
  const point = copyPoint(schedule.point, emptyPoint(grid));
  new Newton(grid).evaluate(point, equations);
  const generators = sources.flatMap(({ generator }, s) => {
    const qMvar = equations.reactive ? schedule.q[s] * grid.baseMva : 0;
    return generator ? { id: generator.id, pMw: schedule.p[s] * grid.baseMva, qMvar } : [];
  });
  return { ...flowState(grid, point, equations), generators };
}

export function withPrices({ grid }: Step, state: FlowState, prices: Prices | undefined): FlowState {
  if (!prices) return state;
  return {
    ...state,
    buses: state.buses.map((bus) => ({ ...bus, price: prices.nodal[grid.busIndex.get(bus.id)!] })),
  };
}
