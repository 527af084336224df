import { acEquations } from '../../flow/equations.ts';
import { breachWeight, INTACT, visitBreaches } from '../../flow/limits.ts';
import type { Newton } from '../../flow/newton.ts';
import { DEAD, PQ, SLACK } from '../../flow/point.ts';
import { clamp, scheduleOf } from './step.ts';
import type { Schedule, Step } from './step.ts';

/** A schedule with what the AC equations make of it. */
export interface AcState extends Schedule {
  /** False where Newton's method failed. The voltages are then the linear model's, and power does not balance. */
  solved: boolean;
  /** By bus, the power that the voltages need and that its generators do not give. */
  missingP: Float64Array;
  missingQ: Float64Array;
  /** The weighted sum of all that is missing or beyond a limit. It is 0 only where the schedule holds in AC. */
  severity: number;
}

/** A solution this far from the model's voltages is another one than the model meant. */
const FURTHEST_VOLTAGE = 0.25;

/** Solves a schedule in AC, and lets the generators that hold a voltage give what that takes, within their limits. */
export function solveSchedule(newton: Newton, step: Step, asked: Schedule): AcState {
  const { p, q, point } = scheduleOf(step, asked.p.slice(), asked.q.slice(), asked.point);
  const solved =
    newton.solve(point, acEquations) &&
    point.vm.every((vm, i) => Math.abs(vm - asked.point.vm[i]) < FURTHEST_VOLTAGE);
  if (!solved) {
    point.vm.set(asked.point.vm);
    point.va.set(asked.point.va);
    newton.evaluate(point, acEquations);
  }
  const missingP = point.generatedP.map((needed, i) =>
    point.role[i] === DEAD ? 0 : needed - point.scheduledP[i],
  );
  const missingQ = point.generatedQ.map((needed, i) =>
    point.role[i] === DEAD ? 0 : needed - point.scheduledQ[i],
  );
  const takeUp = (
    outputs: Float64Array,
    s: number,
    missing: Float64Array,
    low: number,
    high: number,
  ): void => {
    const { bus } = step.sources[s];
    const taken = clamp(outputs[s] + missing[bus], low, high) - outputs[s];
    outputs[s] += taken;
    missing[bus] -= taken;
  };
  step.sources.forEach(({ bus, generator, qPerP, pMin, pMax, qMin, qMax }, s) => {
    if (!generator || qPerP !== null) return;
    if (point.role[bus] === SLACK) takeUp(p, s, missingP, pMin, pMax);
    if (point.role[bus] !== PQ) takeUp(q, s, missingQ, qMin, qMax);
  });
  let severity = 0;
  visitBreaches(step.grid, point, INTACT, (kind, _, value, limit) => {
    if (solved || !kind.endsWith('power')) severity += Math.abs(value - limit) * breachWeight(kind, limit);
  });
  if (!solved)
    severity += missingP.reduce((total, each, i) => total + Math.abs(each) + Math.abs(missingQ[i]), 0);
  return { p, q, point, solved, missingP, missingQ, severity };
}
