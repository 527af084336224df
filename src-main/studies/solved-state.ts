import { applyChanges, put } from '../../src-shared/changes.ts';
import type { Change } from '../../src-shared/changes.ts';
import { findRow } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import type { FlowState } from '../../src-shared/results.ts';

/** A plan's changes with a solved state written into them, so that the exported case stores what was shown. */
export function withSolvedState(input: Network, changes: Change[], state: FlowState): Change[] {
  const { network } = applyChanges(input, changes);
  const solved = [
    ...state.buses.map(({ id, vm, vaDeg }) => put('buses', { ...findRow(network, 'buses', id)!, vm, vaDeg })),
    ...state.generators.map(({ id, pMw, qMvar }) =>
      put('generators', { ...findRow(network, 'generators', id)!, pMw, qMvar }),
    ),
  ];
  const rowOf = (change: Change): string =>
    change.table === 'properties' ? change.table : `${change.table} ${change.id}`;
  return [...new Map([...changes, ...solved].map((change) => [rowOf(change), change])).values()];
}
