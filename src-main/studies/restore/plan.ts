import { applyChanges, put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { findRow } from '../../../src-shared/elements.ts';
import type { Bus, Network } from '../../../src-shared/network.ts';
import type { FlowState } from '../../../src-shared/results.ts';
import { generatorChanges, linearState, scheduledBuses } from '../operation/plan.ts';
import { formulation } from './energize.ts';
import type { Attempt, Switching } from './energize.ts';

/** Less than this share of a load is the solver's rounding. */
const ROUNDING = 1e-9;

/** An island's buses with the loads that it serves. */
export function servedBuses({ step, operation }: Attempt): Bus[] {
  const [schedule] = operation.schedules!;
  return scheduledBuses(step, schedule).map((bus, i) => {
    const share = bus.loadMw ? schedule.point.loadP[i] / step.point.loadP[i] : 1;
    if (share < ROUNDING) return { ...bus, loadMw: 0, loadMvar: 0 };
    return share > 1 - ROUNDING
      ? bus
      : { ...bus, loadMw: bus.loadMw * share, loadMvar: bus.loadMvar * share };
  });
}

/** The edits after the damage: what is switched off, the served loads and the dispatch. Dark buses are isolated, with no load. */
export function restorationChanges(
  input: Network,
  damage: Change[],
  lit: Attempt[],
  switchings: Switching[],
): Change[] {
  const { network } = applyChanges(input, damage);
  const buses = new Map(lit.flatMap(servedBuses).map((bus) => [bus.id, bus]));
  const opened = switchings.flatMap(({ element: { table, id } }) =>
    table === 'branches' || table === 'generators'
      ? put(table, { ...findRow(network, table, id)!, inService: false })
      : [],
  );
  return [
    ...damage,
    ...opened,
    ...network.buses.map((bus) =>
      put('buses', buses.get(bus.id) ?? { ...bus, type: 'isolated', loadMw: 0, loadMvar: 0 }),
    ),
    ...network.generators
      .filter((unit) => unit.inService && !buses.has(unit.busId))
      .map((unit) => put('generators', { ...unit, inService: false, pMw: 0, qMvar: 0 })),
    ...lit.flatMap(({ step, operation }) => generatorChanges(step, operation.schedules![0])),
  ];
}

/** LPAC's own view of all islands. */
export function linearView(lit: Attempt[]): FlowState {
  const states = lit.map(({ step, operation }) =>
    linearState(step, operation.schedules![0], formulation.equations),
  );
  const merged = <R extends { id: number }>(rows: (state: FlowState) => R[]): R[] =>
    states.flatMap(rows).sort((a, b) => a.id - b.id);
  return {
    model: formulation.equations.name,
    lossesMw: states.reduce((total, { lossesMw }) => total + lossesMw, 0),
    buses: merged((state) => state.buses),
    branches: merged((state) => state.branches),
    generators: merged((state) => state.generators),
  };
}
