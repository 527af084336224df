import { capitalize } from '../../src-shared/text.ts';
import { camera } from '../canvas/camera.svelte.ts';
import { fitAll, fitSelection, focusDrawing } from '../canvas/navigate.ts';
import { preferences } from '../state/preferences.svelte.ts';
import type { Switch } from '../state/preferences.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { DockTab } from '../state/workspace.svelte.ts';
import type { Action, ActionSection } from './action.ts';

export const DOCK_TABS: DockTab[] = ['results', 'tables', 'catalogues', 'scenarios', 'storage', 'problems'];

function toggle(id: Switch, label: string, key?: string): Action {
  const checked = (): boolean => preferences.values[id];
  return { id, label, keys: key ? [key] : undefined, checked, run: () => preferences.set(id, !checked()) };
}

/** Each press lets go of one thing. */
function stepBack(): void {
  if (workspace.suggesting) workspace.suggesting = false;
  else if (workspace.tool !== 'select') workspace.tool = 'select';
  else if (results.selection.length) workspace.selection = [];
  else if (results.outage) results.outage = null;
  else results.leave();
  focusDrawing();
}

export function viewActions(): ActionSection['items'] {
  return [
    { id: 'fit', label: 'Zoom to fit', keys: ['F'], run: fitAll },
    {
      id: 'fit-selection',
      label: 'Zoom to the selection',
      keys: ['Shift+F'],
      enabled: () => results.selection.length > 0,
      run: fitSelection,
    },
    { id: 'zoom-in', label: 'Zoom in', keys: ['+', '='], run: () => camera.zoomBy(1.4) },
    { id: 'zoom-out', label: 'Zoom out', keys: ['-'], run: () => camera.zoomBy(1 / 1.4) },
    null,
    {
      id: 'colouring',
      label: 'Colour by voltage and loading',
      keys: ['Q'],
      checked: () => workspace.colouring === 'flow',
      run: () => (workspace.colouring = workspace.colouring === 'flow' ? 'levels' : 'flow'),
    },
    toggle('liveFlow', 'Solve after each edit'),
    toggle('snap', 'Snap to the grid', 'Shift+G'),
    toggle('minimap', 'Minimap', 'M'),
    null,
    toggle('studiesOpen', 'Studies panel', '['),
    toggle('inspectorOpen', 'Inspector panel', ']'),
    ...DOCK_TABS.map((tab, index) => ({
      id: `dock-${tab}`,
      label: capitalize(tab),
      keys: [String(index + 1)],
      checked: () => workspace.dock === tab,
      run: () => (workspace.dock = workspace.dock === tab ? null : tab),
    })),
    null,
    ...['system', 'light', 'dark'].map((theme) => ({
      id: `theme-${theme}`,
      label: `${capitalize(theme)} theme`,
      checked: () => preferences.values.theme === theme,
      run: () => preferences.set('theme', theme),
    })),
  ];
}

export const HELP_ACTIONS: Action[] = [
  {
    id: 'palette',
    label: 'Search and commands…',
    keys: ['Mod+K', 'Mod+F'],
    scope: 'everywhere',
    run: () => (workspace.dialog = { type: 'palette' }),
  },
  {
    id: 'shortcuts',
    label: 'Keyboard shortcuts',
    keys: ['?'],
    run: () => (workspace.dialog = { type: 'shortcuts' }),
  },
];

export const STEP_BACK: Action = {
  id: 'step-back',
  label: 'Put down the tool, deselect, or leave a result',
  keys: ['Escape'],
  run: stepBack,
};
