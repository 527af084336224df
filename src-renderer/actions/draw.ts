import { remove } from '../../src-shared/changes.ts';
import { chooseMap } from '../canvas/map.ts';
import { focusDrawing } from '../canvas/navigate.ts';
import { canUseOnSelection, TOOLS, useOnSelection } from '../canvas/tools.ts';
import { layOutAll } from '../state/background.svelte.ts';
import { perform } from '../state/editing.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { Tool } from '../state/workspace.svelte.ts';
import type { Action, ActionSection } from './action.ts';

export const TOOL_GROUPS: Tool[][] = [
  ['select', 'pan'],
  ['bus', 'line', 'candidate', 'transformer', 'three-winding', 'series', 'tie'],
  ['load', 'generator', 'site', 'bank', 'shunt'],
];

const hasMap = (): boolean => project.network.maps.length > 0;

function holdTool(tool: Tool): Action {
  const { label, key } = TOOLS[tool];
  return {
    id: `tool-${tool}`,
    label: key ? `${label} tool` : label,
    keys: key ? [key] : undefined,
    enabled: () => key !== undefined || hasMap(),
    checked: () => workspace.tool === tool,
    run() {
      if (tool !== 'select' && tool !== 'pan') results.leave();
      workspace.tool = tool;
      focusDrawing();
    },
  };
}

export function drawActions(): ActionSection['items'] {
  return [
    ...TOOL_GROUPS.flat().map(holdTool),
    {
      id: 'use-tool',
      label: 'Use the tool on the selected buses',
      keys: ['Enter'],
      scope: 'drawing',
      enabled: () => canUseOnSelection(workspace.tool),
      run: () => useOnSelection(workspace.tool),
    },
    null,
    {
      id: 'suggest',
      label: 'Suggest candidates…',
      keys: ['Shift+C'],
      enabled: () => project.network.buses.length > 1,
      run() {
        results.leave();
        workspace.tool = 'select';
        workspace.suggesting = true;
      },
    },
    {
      id: 'lay-out',
      label: 'Lay out automatically',
      enabled: () => project.network.branches.length > 0 && !workspace.layingOut,
      run() {
        results.leave();
        return layOutAll('Lay out');
      },
    },
    null,
    { id: 'place-map', label: 'Place a map image…', run: chooseMap },
    holdTool('scale-map'),
    holdTool('move-map'),
    {
      id: 'remove-map',
      label: 'Remove the map',
      enabled: hasMap,
      run: () =>
        perform({ label: 'Remove map', changes: project.network.maps.map(({ id }) => remove('maps', id)) }),
    },
  ];
}
