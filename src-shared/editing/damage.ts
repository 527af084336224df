import { put } from '../changes.ts';
import type { ElementRef } from '../elements.ts';
import type { Network } from '../network.ts';
import { describeSelection } from './arrange.ts';
import { rowsOf } from './edit.ts';
import type { Edit } from './edit.ts';

const DAMAGEABLE = ['buses', 'branches', 'generators'] as const;

/** Marks the existing equipment among `refs` as damaged, or as sound where all of it already is damaged. */
export function toggleDamage(network: Network, refs: readonly ElementRef[]): Edit {
  const chosen = DAMAGEABLE.flatMap((table) =>
    rowsOf(network, table, refs)
      .filter((row) => !('candidate' in row && row.candidate))
      .map((row) => ({ table, id: row.id, row })),
  );
  const damaged = !chosen.every(({ row }) => row.damaged);
  return {
    label: `Mark ${describeSelection(network, chosen)} as ${damaged ? 'damaged' : 'sound'}`,
    changes: chosen.map(({ table, row }) => put(table, { ...row, damaged })),
  };
}

export function clearDamage(network: Network): Edit {
  const changes = DAMAGEABLE.flatMap((table) =>
    network[table].filter((row) => row.damaged).map((row) => put(table, { ...row, damaged: false })),
  );
  return { label: 'Clear all damage', changes };
}
