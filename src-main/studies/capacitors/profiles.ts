import { findRow } from '../../../src-shared/elements.ts';
import type { Chart } from '../../../src-shared/results.ts';
import type { CapacitorProblem } from './problem.ts';
import type { VerifiedPlan } from './verify.ts';

/** With more buses than this, a profile by bus is a blur, and it is sorted by voltage. */
const MOST_BUSES_IN_ORDER = 150;
const MOST_PROFILE_POINTS = 600;

/** Before and after, at the drawn loads and at the heaviest and the lightest. */
export function profiles(problem: CapacitorProblem, before: VerifiedPlan, after: VerifiedPlan): Chart[] {
  const { grid, scenarios, levelCount } = problem;
  return scenarios.flatMap(({ label, level }, at) => {
    const state = after.states[at];
    if (!state || !(at === 0 || level === 0 || level === levelCount - 1)) return [];
    const inOrder = state.buses.length <= MOST_BUSES_IN_ORDER;
    const old = new Map(before.states[at]?.buses.map(({ id, vm }) => [id, vm]));
    const stride = Math.ceil(state.buses.length / MOST_PROFILE_POINTS);
    const buses = state.buses
      .map(({ id, vm }) => ({ ...findRow(grid.network, 'buses', id)!, vm, old: old.get(id) ?? NaN }))
      .sort((a, b) => (inOrder ? a.number - b.number : a.old - b.old || a.vm - b.vm))
      .map((bus, rank) => ({ ...bus, x: inOrder ? bus.number : rank + 1 }))
      .filter((_, rank) => rank % stride === 0);
    const series = (
      name: string,
      field: 'old' | 'vm' | 'vmin' | 'vmax',
      mark: 'line' | 'step',
    ): Chart['series'][0] => ({
      label: name,
      mark,
      points: buses
        // A limit needs a point only where it changes, and at its ends.
        .filter(
          (bus, rank) =>
            mark === 'line' ||
            bus[field] !== buses[rank - 1]?.[field] ||
            bus[field] !== buses[rank + 1]?.[field],
        )
        .filter((bus) => Number.isFinite(bus[field]))
        .map((bus) => [bus.x, bus[field]]),
    });
    return {
      title: `Voltage profile${scenarios.length > 1 ? `: ${label}` : ''}`,
      xLabel: inOrder ? 'Bus' : 'Buses, lowest voltage first',
      yLabel: 'Voltage (p.u.)',
      series: [
        series('After', 'vm', 'line'),
        series('Before', 'old', 'line'),
        series('Lower limit', 'vmin', 'step'),
        series('Upper limit', 'vmax', 'step'),
      ].filter(({ points }) => points.length > 0),
    };
  });
}
