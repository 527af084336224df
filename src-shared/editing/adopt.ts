import type { Change } from '../changes.ts';
import { findRow } from '../elements.ts';
import type { Network } from '../network.ts';
import { encode } from '../wire.ts';

/**
 * A plan's changes for a network that has since been renamed or rearranged. A change puts a whole row, so
 * only the fields that the plan itself altered are carried over.
 */
export function carryOver(current: Network, input: Network, changes: readonly Change[]): Change[] {
  return changes.map((change) => {
    if (change.table === 'properties' || !change.row) return change;
    const then: Record<string, unknown> | undefined = findRow(input, change.table, change.id);
    const now = findRow(current, change.table, change.id);
    if (!then || !now) return change;
    const altered = Object.entries(change.row).filter(
      ([key, value]) => value !== then[key] && encode(value) !== encode(then[key]),
    );
    return { ...change, row: { ...now, ...Object.fromEntries(altered) } } as Change;
  });
}
