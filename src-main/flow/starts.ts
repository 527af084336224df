import { dcEquations } from './equations.ts';
import type { FlowEquations } from './equations.ts';
import { DAMPED } from './newton.ts';
import type { Newton } from './newton.ts';
import { DEAD, PQ, SLACK } from './point.ts';
import type { Point } from './point.ts';

/** Load buses at 1 p.u. and every angle at that of the slack. */
export function flatStart({ role, vm, va }: Point): void {
  const angle = va[role.indexOf(SLACK)];
  for (let i = 0; i < role.length; i++) {
    if (role[i] === PQ) vm[i] = 1;
    if (role[i] !== SLACK) va[i] = angle;
  }
}

/** The schedule covers losses that a DC flow lacks. Spread over the loads, they do not all flow back to the slack. */
function dcStart(newton: Newton, point: Point): void {
  const { role, loadP, scheduledP, shuntG } = point;
  let demand = 0;
  let surplus = 0;
  for (let i = 0; i < role.length; i++) {
    if (role[i] === DEAD) continue;
    demand += Math.max(loadP[i], 0);
    surplus += scheduledP[i] - loadP[i] - shuntG[i];
  }
  const lossShare = surplus > 0 && demand > 0 ? surplus / demand : 0;
  flatStart(point);
  const withLosses = { ...point, loadP: loadP.map((load) => load + Math.max(load, 0) * lossShare) };
  if (!newton.solve(withLosses, dcEquations)) flatStart(point);
}

/** Below this, a solution is likely the unstable twin of the one that the network would run at. */
export const SUSPECT_VOLTAGE = 0.6;

export function lowestVoltage({ role, vm }: Point): number {
  let lowest = Infinity;
  for (let i = 0; i < vm.length; i++) if (role[i] === PQ) lowest = Math.min(lowest, vm[i]);
  return lowest;
}

/** Tries the point's own voltages, then a DC start, then damping. Returns the start that worked, or null. */
export function solveFromAnyStart(newton: Newton, point: Point, equations: FlowEquations): string | null {
  const vm = point.vm.slice();
  const va = point.va.slice();
  let best: { start: string; lowest: number; vm: Float64Array; va: Float64Array } | null = null;
  for (const start of ['the stored state', 'a DC start', 'a damped DC start', 'a damped flat start']) {
    point.vm.set(vm);
    point.va.set(va);
    if (start.includes('DC')) dcStart(newton, point);
    if (start.includes('flat')) flatStart(point);
    if (!newton.solve(point, equations, start.includes('damped') ? DAMPED : undefined)) continue;
    const lowest = lowestVoltage(point);
    if (lowest > SUSPECT_VOLTAGE) return start;
    if (!best || lowest > best.lowest + 1e-6)
      best = { start, lowest, vm: point.vm.slice(), va: point.va.slice() };
  }
  if (!best) return null;
  point.vm.set(best.vm);
  point.va.set(best.va);
  newton.evaluate(point, equations);
  return best.start;
}

const FIRST_LOAD_STEP = 0.25;
const LAST_LOAD_STEP = 0.002;

/**
 * Raises load and schedule together from nothing, and returns the largest share that could be solved:
 * 1 where this found the solution, and null where even an unloaded network has none. The point keeps
 * the voltages of that share.
 */
export function rampLoad(newton: Newton, point: Point, equations: FlowEquations): number | null {
  const at = (share: number): Point => {
    const scaled = (values: Float64Array): Float64Array => values.map((value) => value * share);
    const { loadP, loadQ, scheduledP, scheduledQ, vm, va } = point;
    return {
      ...point,
      loadP: scaled(loadP),
      loadQ: scaled(loadQ),
      scheduledP: scaled(scheduledP),
      scheduledQ: scaled(scheduledQ),
      vm: vm.slice(),
      va: va.slice(),
    };
  };
  const accept = ({ vm, va }: Point): void => {
    point.vm.set(vm);
    point.va.set(va);
  };
  flatStart(point);
  // A large grid may have no solution without load to absorb its charging, so later starts are tried too.
  let served = [0, 0.5, 0.75, 0.9].find((share) => {
    const trial = at(share);
    return solveFromAnyStart(newton, trial, equations) && (accept(trial), true);
  });
  if (served === undefined) return null;
  for (let step = FIRST_LOAD_STEP; served < 1 && step > LAST_LOAD_STEP;) {
    const share: number = Math.min(1, served + step);
    const trial = at(share);
    if (newton.solve(trial, equations)) {
      accept(trial);
      served = share;
    } else step /= 2;
  }
  if (served === 1) newton.evaluate(point, equations);
  return served;
}
