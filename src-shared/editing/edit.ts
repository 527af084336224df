import type { Change } from '../changes.ts';
import type { ElementRef, ElementTable } from '../elements.ts';
import type { Bus, Network, Row } from '../network.ts';

/** One undo step, before its cascades. */
export interface Edit {
  label: string;
  changes: Change[];
  /** What the edit made, for the editor to select. */
  created?: ElementRef[];
}

/** In km, with y pointing north. */
export interface Point {
  x: number;
  y: number;
}

/** The tables whose rows stand at one bus. */
export const EQUIPMENT_TABLES = ['generators', 'candidateUnits', 'banks', 'shunts'] as const;
export const ELEMENT_TABLES = ['buses', 'branches', ...EQUIPMENT_TABLES] as const;

export function refsTo(table: ElementTable, rows: readonly { id: number }[]): ElementRef[] {
  return rows.map(({ id }) => ({ table, id }));
}

/** The rows of one table that the references name. */
export function rowsOf<T extends ElementTable>(
  network: Network,
  table: T,
  refs: readonly ElementRef[],
): Row<T>[] {
  const ids = new Set(refs.filter((ref) => ref.table === table).map((ref) => ref.id));
  return ids.size ? (network[table] as Row<T>[]).filter((row) => ids.has(row.id)) : [];
}

export function positionOf({ xKm, yKm }: Bus): Point | null {
  return xKm === null || yKm === null ? null : { x: xKm, y: yKm };
}

export function median(values: ArrayLike<number>): number | undefined {
  return Float64Array.from(values)
    .sort()
    .at(values.length >> 1);
}

export function sum<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

/** The same for both directions. */
export function routeKey(a: number, b: number): string {
  return a < b ? `${a}-${b}` : `${b}-${a}`;
}
