import { put } from '../../src-shared/changes.ts';
import {
  alignBuses,
  deleteElements,
  moveBuses,
  pinCandidates,
  spaceBuses,
} from '../../src-shared/editing/arrange.ts';
import { paste } from '../../src-shared/editing/clipboard.ts';
import type { Clipping } from '../../src-shared/editing/clipboard.ts';
import { clearDamage, toggleDamage } from '../../src-shared/editing/damage.ts';
import { refsTo, rowsOf } from '../../src-shared/editing/edit.ts';
import { camera } from '../canvas/camera.svelte.ts';
import { reveal, stepSelection } from '../canvas/navigate.ts';
import { editableSelection, perform, selectedBuses } from '../state/editing.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { Action, ActionSection } from './action.ts';

let clipping = $state.raw<Clipping | null>(null);
let timesPasted = 0;

const hasSelection = (): boolean => editableSelection().length > 0;
const hasBuses = (least: number) => (): boolean => selectedBuses().length >= least;
const clip = (): Clipping => ({ source: project.network, refs: editableSelection() });
const deleteSelection = (): void => perform(deleteElements(project.network, editableSelection()));

function copy(): void {
  clipping = clip();
  timesPasted = 0;
}

function pasteBeside(what: Clipping, steps: number, label: string): void {
  const km = 2 * steps * camera.gridKm;
  perform({ ...paste(project.network, what, { x: km, y: -km }), label });
  reveal(workspace.selection);
}

function step(direction: 'undo' | 'redo'): Omit<Action, 'keys'> {
  const what = project.history[direction];
  const verb = direction === 'undo' ? 'Undo' : 'Redo';
  return {
    id: direction,
    label: what ? `${verb} ${what.charAt(0).toLowerCase()}${what.slice(1)}` : verb,
    enabled: () => project.history[direction] !== null || project.pending > 0,
    run() {
      results.leave();
      project.step(direction);
    },
  };
}

function pin(id: 'required' | 'forbidden' | 'free', label: string, key: string): Action {
  const edit = (): ReturnType<typeof pinCandidates> =>
    pinCandidates(project.network, editableSelection(), id);
  return {
    id: `pin-${id}`,
    label,
    keys: [key],
    enabled: () => edit().changes.length > 0,
    run: () => perform(edit()),
  };
}

function toggleCandidates(): void {
  const branches = rowsOf(project.network, 'branches', editableSelection());
  const candidate = !branches.every((branch) => branch.candidate);
  perform({
    label: candidate ? 'Make candidate' : 'Make existing',
    changes: branches.map((branch) => put('branches', { ...branch, candidate })),
  });
}

export function editActions(): ActionSection['items'] {
  return [
    { ...step('undo'), keys: ['Mod+Z'] },
    { ...step('redo'), keys: ['Mod+Shift+Z', 'Mod+Y'] },
    null,
    {
      id: 'cut',
      label: 'Cut',
      keys: ['Mod+X'],
      enabled: hasSelection,
      run() {
        copy();
        deleteSelection();
      },
    },
    { id: 'copy', label: 'Copy', keys: ['Mod+C'], enabled: hasSelection, run: copy },
    {
      id: 'paste',
      label: 'Paste',
      keys: ['Mod+V'],
      enabled: () => clipping !== null,
      run: () => clipping && pasteBeside(clipping, ++timesPasted, 'Paste'),
    },
    {
      id: 'duplicate',
      label: 'Duplicate',
      keys: ['Mod+D'],
      enabled: hasSelection,
      run: () => pasteBeside(clip(), 1, 'Duplicate'),
    },
    {
      id: 'delete',
      label: 'Delete',
      keys: ['Delete', 'Backspace'],
      enabled: hasSelection,
      run: deleteSelection,
    },
    null,
    {
      id: 'select-all',
      label: 'Select all',
      keys: ['Mod+A'],
      run() {
        const { buses, branches } = results.view.network;
        workspace.selection = [...refsTo('buses', buses), ...refsTo('branches', branches)];
      },
    },
    null,
    {
      id: 'toggle-candidate',
      label: 'Switch between existing and candidate',
      keys: ['X'],
      enabled: () => editableSelection().some(({ table }) => table === 'branches'),
      run: toggleCandidates,
    },
    pin('required', 'Pin as required', 'R'),
    pin('forbidden', 'Pin as forbidden', 'Shift+R'),
    pin('free', 'Unpin', 'U'),
    null,
    {
      id: 'toggle-damage',
      label: 'Mark as damaged or sound',
      keys: ['Shift+D'],
      enabled: () => toggleDamage(project.network, editableSelection()).changes.length > 0,
      run: () => perform(toggleDamage(project.network, editableSelection())),
    },
    {
      id: 'clear-damage',
      label: 'Clear all damage',
      enabled: () => clearDamage(project.network).changes.length > 0,
      run: () => perform(clearDamage(project.network)),
    },
    null,
    {
      id: 'align-row',
      label: 'Align in a row',
      keys: ['Shift+H'],
      enabled: hasBuses(2),
      run: () => perform(alignBuses(selectedBuses(), 'yKm')),
    },
    {
      id: 'align-column',
      label: 'Align in a column',
      keys: ['Shift+V'],
      enabled: hasBuses(2),
      run: () => perform(alignBuses(selectedBuses(), 'xKm')),
    },
    {
      id: 'space',
      label: 'Space evenly',
      keys: ['Shift+E'],
      enabled: hasBuses(3),
      run: () => perform(spaceBuses(selectedBuses())),
    },
  ];
}

const DIRECTIONS = {
  Up: { x: 0, y: 1 },
  Down: { x: 0, y: -1 },
  Left: { x: -1, y: 0 },
  Right: { x: 1, y: 0 },
};

/** The arrow keys on the drawing. They are in no menu. */
export const ARROW_ACTIONS = Object.entries(DIRECTIONS).flatMap(([name, direction]): Action[] => {
  const nudge = (steps: number) => (): void => {
    const buses = selectedBuses();
    const km = steps * camera.gridKm;
    if (buses.length)
      perform(moveBuses(project.network, buses, { x: direction.x * km, y: direction.y * km }));
    else camera.panBy(-60 * steps * direction.x, 60 * steps * direction.y);
  };
  const uses: [string, string, () => void][] = [
    ['', 'Nudge the selected buses, or pan', nudge(1)],
    ['Shift+', 'Nudge or pan further', nudge(5)],
    ['Alt+', 'Select the next bus that way', () => stepSelection(direction, false)],
    ['Alt+Shift+', 'Add the next bus that way', () => stepSelection(direction, true)],
  ];
  return uses.map(([held, label, run]) => ({
    id: held + name,
    label,
    keys: [`${held}Arrow${name}`],
    scope: 'drawing',
    run,
  }));
});
