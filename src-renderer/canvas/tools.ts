import {
  addAt,
  addBanks,
  addBus,
  addGenerators,
  addLoads,
  addSites,
  joinBuses,
} from '../../src-shared/editing/create.ts';
import type { AddEquipment, BranchForm } from '../../src-shared/editing/create.ts';
import {
  addSeriesCompensators,
  addShunts,
  addThreeWinding,
  addTies,
} from '../../src-shared/editing/devices.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { editableSelection, perform, selectedBuses } from '../state/editing.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { project } from '../state/project.svelte.ts';
import type { Tool } from '../state/workspace.svelte.ts';
import { camera } from './camera.svelte.ts';

export interface ToolDefinition {
  label: string;
  key?: string;
  /** What the status bar says while it is held. */
  hint: string;
  branch?: BranchForm;
  equipment?: AddEquipment;
}

const DRAG = 'Drag from bus to bus. An end in empty space makes a bus.';

export const TOOLS: Record<Tool, ToolDefinition> = {
  select: { label: 'Select', key: 'V', hint: '' },
  pan: { label: 'Pan', key: 'H', hint: 'Drag to pan. With any tool, hold Space or the middle button.' },
  bus: { label: 'Bus', key: 'B', hint: 'Click to place a bus.' },
  line: { label: 'Existing line', key: 'L', hint: DRAG, branch: { kind: 'line', candidate: false } },
  candidate: { label: 'Candidate line', key: 'C', hint: DRAG, branch: { kind: 'line', candidate: true } },
  transformer: {
    label: 'Transformer',
    key: 'T',
    hint: DRAG,
    branch: { kind: 'transformer', candidate: false },
  },
  'three-winding': {
    label: 'Three-winding transformer',
    key: 'W',
    hint: 'Drag from bus to bus, and the tertiary gets a new one. Or select three buses and press Enter.',
    branch: { kind: 'transformer', candidate: false, join: addThreeWinding },
  },
  series: {
    label: 'Series compensator',
    key: 'I',
    hint: DRAG,
    branch: { kind: 'series', candidate: false, join: addSeriesCompensators },
  },
  tie: { label: 'Bus tie', key: 'J', hint: DRAG, branch: { kind: 'tie', candidate: false, join: addTies } },
  load: { label: 'Load', key: 'D', hint: 'Click a bus to give it a load.', equipment: addLoads },
  generator: {
    label: 'Existing generator',
    key: 'G',
    hint: 'Click a bus to add a generator.',
    equipment: addGenerators,
  },
  site: {
    label: 'Generator site',
    key: 'S',
    hint: 'Click a bus where a plan may build units.',
    equipment: addSites,
  },
  bank: { label: 'Capacitor bank', key: 'K', hint: 'Click a bus to add a bank.', equipment: addBanks },
  shunt: {
    label: 'Switched shunt',
    key: 'N',
    hint: 'Click a bus to add capacitors and reactors that hold its voltage.',
    equipment: addShunts,
  },
  'move-map': { label: 'Move the map', hint: 'Drag the map into place, then press Esc.' },
  'scale-map': {
    label: 'Scale the map by two points',
    hint: 'Click two points on the map whose distance you know.',
  },
};

export function snapped(point: Point): Point {
  if (!preferences.values.snap) return { x: point.x, y: point.y };
  const onGrid = (km: number): number =>
    Number((Math.round(km / camera.gridKm) * camera.gridKm).toPrecision(12));
  return { x: onGrid(point.x), y: onGrid(point.y) };
}

/** The middle of the drawing, or the first place to its right that no bus has. */
function freePlace(): Point {
  const { x, y, scale } = camera.viewport;
  const place = { x, y };
  const isTaken = (): boolean =>
    project.network.buses.some(
      (bus) => Math.hypot((bus.xKm ?? 0) - place.x, (bus.yKm ?? 0) - place.y) < 50 / scale,
    );
  while (isTaken()) place.x += 100 / scale;
  return snapped(place);
}

export function canUseOnSelection(tool: Tool): boolean {
  return tool === 'bus' || (TOOLS[tool].branch ? selectedBuses().length > 1 : !!TOOLS[tool].equipment);
}

/** Uses a tool with no pointer: on the selected buses, in the order in which they were selected. */
export function useOnSelection(tool: Tool): void {
  const { network } = project;
  const { branch, equipment } = TOOLS[tool];
  const buses = selectedBuses().filter((bus) => !bus.starPoint);
  if (branch) {
    const ids = editableSelection().flatMap(({ table, id }) => (table === 'buses' ? [id] : []));
    perform(joinBuses(network, ids, branch));
  } else if (equipment)
    perform(buses.length ? equipment(network, buses) : addAt(network, freePlace(), equipment));
  else perform(addBus(network, freePlace()));
}
