import { applyChanges, put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { newBus, nextId } from '../../../src-shared/defaults.ts';
import { findRow } from '../../../src-shared/elements.ts';
import type { Branch, Bus, Network } from '../../../src-shared/network.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { DEAD } from '../../flow/point.ts';
import { fitted } from '../../formulations/fitted/index.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { lpac } from '../../formulations/lpac.ts';
import type { Solver } from '../../solver/highs.ts';
import type { Clock } from '../operation/clock.ts';
import { solveLinear } from '../operation/linear-stage.ts';
import { AcLoop } from '../operation/ac-loop.ts';
import { scheduleChanges, verifiedSolution } from '../operation/plan.ts';
import { operatingStep, storedSchedule } from '../operation/step.ts';
import type { Question } from '../operation/step.ts';

export type End = 'fromBusId' | 'toBusId';

/** One state of the line's two breakers, as AC judges it. */
export interface Trial {
  /** Null where the time ran out before the limits were met. */
  holds: boolean | null;
  /** It holds only with other outputs or set-points than today's. */
  redispatched: boolean;
  solution: Solution;
  question: Question;
}

/** How far along the line its open end is drawn. */
const DRAWN_SHARE = 0.7;
/** With more branches, the fitted model has one piece and so no binaries. */
const MOST_IN_PIECES = 50;

export function lineChange(line: Branch, fields: Partial<Branch>): Change {
  return put('branches', { ...line, candidate: false, inService: true, ...fields });
}

/** The line with its breaker open at one end. That end becomes a bus of its own, with the limits of the one that it left. */
export function openAt(network: Network, line: Branch, end: End): { changes: Change[]; openEnd: Bus } {
  const [far, near] = [line[end], line.fromBusId + line.toBusId - line[end]].map((id) =>
    findRow(network, 'buses', id)!,
  );
  const along = (axis: 'xKm' | 'yKm'): number | null =>
    far[axis] === null || near[axis] === null ? null : near[axis] + DRAWN_SHARE * (far[axis] - near[axis]);
  const openEnd = newBus({
    id: nextId(network.buses),
    number: network.buses.reduce((most, { number }) => Math.max(most, number), 0) + 1,
    name: `open end at ${far.number}`,
    baseKv: far.baseKv,
    vmin: far.vmin,
    vmax: far.vmax,
    vm: near.vm,
    vaDeg: near.vaDeg + (end === 'toBusId' ? -line.shiftDeg : line.shiftDeg),
    xKm: along('xKm'),
    yKm: along('yKm'),
  });
  return { changes: [put('buses', openEnd), lineChange(line, { [end]: openEnd.id })], openEnd };
}

/** The buses that have no source. */
export function deadBuses(network: Network, changes: Change[]): Bus[] {
  const { grid, point } = operatingStep(network, changes);
  return grid.network.buses.filter((_, i) => point.role[i] === DEAD);
}

/** The changes, with every bus isolated that they do not join to this one. What lies beyond the line is not the question. */
export function islandOf(network: Network, changes: Change[], { id }: Bus): Change[] {
  const { grid, point } = operatingStep(network, changes);
  const labels = new Int32Array(grid.busCount);
  grid.graph.components(point.branchOn, labels);
  const others = grid.network.buses.filter((_, i) => labels[i] !== labels[grid.busIndex.get(id)!]);
  return [...changes, ...others.map((bus) => put('buses', { ...bus, type: 'isolated' }))];
}

/** Whether every limit can be met: as scheduled, or else by moving outputs and set-points. */
export function tryState(
  solver: Solver,
  network: Network,
  label: string,
  changes: Change[],
  clock: Clock,
): Trial {
  const step = operatingStep(applyChanges(network, changes).network);
  const sources = step.sources.map((source) => ({ ...source, activeCost: null, reactiveCost: null }));
  const question = { steps: [{ ...step, sources }] };
  const scheduled = verifiedSolution(network, label, changes);
  if (scheduled.acValid || !sources.length)
    return { holds: scheduled.acValid, redispatched: false, solution: scheduled, question };
  const { states } = new AcLoop(solver, question, clock, { gap: 1, priced: false }).run([
    storedSchedule(step),
  ]);
  const solution = verifiedSolution(network, label, [...changes, ...scheduleChanges(step, states[0])]);
  return {
    holds: solution.acValid || (clock.expired ? null : false),
    redispatched: solution.acValid,
    solution,
    question,
  };
}

/** What the fitted model and cold LPAC say of the same state. Null where one was not solved in the time. */
export function modelVerdicts(
  solver: Solver,
  { question }: Trial,
  clock: Clock,
): Record<'fitted' | 'lpac', boolean | null> {
  const verdict = (formulation: Formulation, time: Clock): boolean | null => {
    const { status, schedules } = solveLinear(solver, question, { formulation, gap: 1 }, time);
    return schedules ? true : status === 'infeasible' ? false : null;
  };
  const pieces = question.steps[0].grid.branchCount > MOST_IN_PIECES ? 1 : 4;
  return { fitted: verdict(fitted(pieces), clock.share(0.5)), lpac: verdict(lpac(), clock) };
}
