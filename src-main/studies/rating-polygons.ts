import type { BranchInModel, EndFlows } from '../formulations/formulation.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model, Term } from '../solver/model.ts';

const SIDES = 32;
const OVERSHOOT = 1 / Math.cos(Math.PI / SIDES) - 1;

export const POLYGON_NOTE = `Each rating is a polygon of ${SIDES} tangents, so a flow may pass it by up to ${(100 * OVERSHOOT).toFixed(1)}%.`;

function areOpposite(a: Linear, b: Linear): boolean {
  const { constant, columns, factors } = sum([a, b]);
  const totals = new Map<number, number>();
  columns.forEach((column, at) => totals.set(column, (totals.get(column) ?? 0) + factors[at]));
  return constant === 0 && [...totals.values()].every((total) => total === 0);
}

/** Bounds the apparent power at both ends from outside, for a solver that cannot add tangents as it goes. */
export function ratingPolygons(model: Model, branch: BranchInModel & EndFlows, rating: number): void {
  if (rating === Infinity) return;
  const { name, pFrom, qFrom, pTo, qTo, switch: state } = branch;
  const limit: Term = state ? [-rating, state.on] : -rating;
  const ends = [['from', pFrom, qFrom] as const, ['to', pTo, qTo] as const];
  for (const [end, p, q] of areOpposite(pFrom, pTo) && areOpposite(qFrom, qTo) ? ends.slice(0, 1) : ends) {
    for (let side = 0; side < SIDES; side++) {
      const angle = (2 * Math.PI * side) / SIDES;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((part) => Number(part.toFixed(12)));
      model.atMost(`rating_${end}_${name}_t${side + 1}`, [[cos, p], [sin, q], limit]);
    }
  }
}
