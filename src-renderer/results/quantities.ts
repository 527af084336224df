import type { ElementTable } from '../../src-shared/elements.ts';
import type { FlowState } from '../../src-shared/results.ts';

export const FLOW_TABLES = ['buses', 'branches', 'generators'] as const;
export type FlowTable = (typeof FLOW_TABLES)[number];

/** One solved value of an element, for the inspector and the result tables alike. */
export interface Quantity {
  label: string;
  unit: string;
  decimals: number;
  /** Null where the element is not energized. */
  read(flow: FlowState, id: number): number | null;
}

const indexes = new WeakMap<object, Map<number, unknown>>();

function quantity<T extends FlowTable>(
  table: T,
  label: string,
  unit: string,
  decimals: number,
  value: (state: FlowState[T][number]) => number | null,
): Quantity {
  return {
    label,
    unit,
    decimals,
    read(flow, id) {
      const states = flow[table];
      const byId = indexes.get(states) ?? new Map(states.map((state) => [state.id, state]));
      indexes.set(states, byId);
      const state = byId.get(id) as FlowState[T][number] | undefined;
      return state ? value(state) : null;
    },
  };
}

const QUANTITIES: Partial<Record<ElementTable, Quantity[]>> = {
  buses: [
    quantity('buses', 'Voltage', 'p.u.', 4, (bus) => bus.vm),
    quantity('buses', 'Angle', '°', 2, (bus) => bus.vaDeg),
    quantity('buses', 'Price', '/MWh', 2, (bus) => bus.price ?? null),
  ],
  branches: [
    quantity('branches', 'Loading', '%', 1, ({ loading }) => (loading === null ? null : 100 * loading)),
    quantity('branches', 'P', 'MW', 2, (branch) => branch.pFromMw),
    quantity('branches', 'Q', 'MVAr', 2, (branch) => branch.qFromMvar),
    quantity('branches', 'Losses', 'MW', 3, (branch) => branch.pFromMw + branch.pToMw),
  ],
  generators: [
    quantity('generators', 'P', 'MW', 2, (unit) => unit.pMw),
    quantity('generators', 'Q', 'MVAr', 2, (unit) => unit.qMvar),
  ],
};

export function quantitiesOf(table: ElementTable): Quantity[] {
  return QUANTITIES[table] ?? [];
}
