import { withCascades } from '../../src-shared/editing/cascade.ts';
import { rowsOf } from '../../src-shared/editing/edit.ts';
import type { Edit } from '../../src-shared/editing/edit.ts';
import { findRow } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import type { Bus } from '../../src-shared/network.ts';
import { project } from './project.svelte.ts';
import { results } from './results.svelte.ts';
import { workspace } from './workspace.svelte.ts';

/** Makes an edit with its cascades, and returns the drawing to the project if it showed a result. */
export function perform({ label, changes, created }: Edit): void {
  if (changes.length) {
    results.leave();
    project.commit(label, withCascades(project.network, changes));
  }
  // Ids are used again, so a deleted row must not linger in the selection.
  workspace.selection = (created ?? workspace.selection).filter(({ table, id }) =>
    findRow(project.network, table, id),
  );
}

/** The selected elements that the project has, and so can be edited. */
export function editableSelection(): ElementRef[] {
  return results.frozen
    ? []
    : workspace.selection.filter(({ table, id }) => findRow(project.network, table, id));
}

export function selectedBuses(): Bus[] {
  return rowsOf(project.network, 'buses', editableSelection());
}
