import { EQUIPMENT_TABLES, median, positionOf } from '../editing/edit.ts';
import type { Point } from '../editing/edit.ts';
import type { Branch, Bus, Network, Row } from '../network.ts';
import type { BranchState, BusState } from '../results.ts';
import type { Mark, View } from './view.ts';
import { keyOf, keysOf } from './refs.ts';
import { loadingBand, voltageBand } from './palette.ts';
import type { Palette } from './palette.ts';
import { priceScale } from './prices.ts';
import type { PriceScale } from './prices.ts';

export type Look = 'existing' | 'candidate' | 'required' | 'forbidden' | 'open' | Mark;
const AT_BUSES = [...EQUIPMENT_TABLES, 'storageSites'] as const;
type EquipmentTable = (typeof AT_BUSES)[number];

export interface SceneBus extends Point {
  row: Bus;
  colour: string;
  state: BusState | undefined;
  branches: SceneBranch[];
  equipment: { [T in EquipmentTable]?: Row<T>[] };
}

export interface SceneBranch {
  row: Branch;
  from: SceneBus;
  to: SceneBus;
  look: Look;
  colour: string;
  /** How many steps to the side a parallel circuit is drawn. */
  lane: number;
  state: BranchState | undefined;
}

/** A view, resolved into places and colours. */
export interface Scene {
  view: View;
  palette: Palette;
  buses: Map<number, SceneBus>;
  branches: Map<number, SceneBranch>;
  /** The keys of what breaks a limit. */
  violated: ReadonlySet<string>;
  levelsKv: number[];
  showsFlow: boolean;
  /** Where the flow has prices, they colour the buses in place of their voltages. */
  prices: PriceScale | null;
  showsDamage: boolean;
  spacingKm: number;
}

export interface Shift {
  busIds: ReadonlySet<number>;
  by: Point;
}

const SAMPLED_BUSES = 80;
/** So few buses leave free space around them, which their labels can use. */
const FEW_BUSES = 40;

/** The usual distance from a bus to the nearest other, which decides how much detail there is room for. */
export function spacingKm({ buses }: Network): number {
  const places = buses.flatMap((bus) => positionOf(bus) ?? []);
  const stride = Math.ceil(places.length / SAMPLED_BUSES);
  const gaps = places
    .filter((_, index) => index % stride === 0)
    .map((from) => {
      let least = Infinity;
      for (const { x, y } of places)
        least = Math.min(least, (x - from.x) ** 2 + (y - from.y) ** 2 || Infinity);
      return Math.sqrt(least);
    });
  return (median(gaps.filter(Number.isFinite)) ?? 12) * (places.length <= FEW_BUSES ? 1.35 : 1);
}

/** The outage that is shown is of this branch, or of the three-winding transformer that it belongs to. */
export function isLost({ id, toBusId }: Branch, { without }: View): boolean {
  return without?.table === 'branches'
    ? without.id === id
    : without?.table === 'buses' && without.id === toBusId;
}

function lookOf(branch: Branch, view: View): Look {
  const { marks } = view;
  if (branch.kind !== 'series' && (!branch.inService || isLost(branch, view))) return 'open';
  if (branch.candidate) return branch.pin === 'free' ? 'candidate' : branch.pin;
  return (marks.size && marks.get(keyOf({ table: 'branches', id: branch.id }))) || 'existing';
}

/** The colour of a look that has one of its own. */
export function lookColour(look: Exclude<Look, 'existing'>, palette: Palette): string {
  if (look === 'required') return palette.ink;
  return look === 'open' || look === 'forbidden' ? palette.idle : palette[look];
}

function assignLanes(buses: Iterable<SceneBus>): void {
  for (const bus of buses) {
    if (bus.branches.length < 2) continue;
    const outward = bus.branches.filter(({ from, to }) => Math.min(from.row.id, to.row.id) === bus.row.id);
    if (outward.length < 2) continue;
    for (const parallel of Map.groupBy(outward, ({ from, to }) => (from === bus ? to : from)).values())
      for (const [index, branch] of parallel.entries())
        branch.lane = (index - (parallel.length - 1) / 2) * (branch.from === bus ? 1 : -1) || 0;
  }
}

export function buildScene(view: View, palette: Palette, byFlow: boolean, shift: Shift | null): Scene {
  const { network } = view;
  const flow = byFlow ? (view.ac ?? view.linear) : null;
  const levelsKv = [...new Set(network.buses.map((bus) => bus.baseKv))].sort((a, b) => b - a);
  const levelColour = (kv: number): string => palette.levels[levelsKv.indexOf(kv) % palette.levels.length];

  const prices = priceScale(flow, network.properties.currency);
  const stateColour = ({ vm, price }: BusState, row: Bus): string =>
    prices && price !== undefined
      ? palette.prices[prices.bandOf(price)]
      : palette.voltage[voltageBand(vm, row)];
  const busStates = new Map(flow?.buses.map((state) => [state.id, state]));
  const buses = new Map<number, SceneBus>();
  for (const row of network.buses) {
    if (row.xKm === null || row.yKm === null) continue;
    const by = shift?.busIds.has(row.id) ? shift.by : null;
    const state = busStates.get(row.id);
    const colour = state ? stateColour(state, row) : flow ? palette.idle : levelColour(row.baseKv);
    buses.set(row.id, {
      row,
      x: row.xKm + (by?.x ?? 0),
      y: row.yKm + (by?.y ?? 0),
      colour,
      state,
      branches: [],
      equipment: {},
    });
  }
  for (const table of AT_BUSES)
    for (const [busId, rows] of Map.groupBy<number, Row<EquipmentTable>>(network[table], (row) => row.busId))
      Object.assign(buses.get(busId)?.equipment ?? {}, { [table]: rows });

  const branchStates = new Map(flow?.branches.map((state) => [state.id, state]));
  const branches = new Map<number, SceneBranch>();
  for (const row of network.branches) {
    const from = buses.get(row.fromBusId);
    const to = buses.get(row.toBusId);
    if (!from || !to || from === to) continue;
    const look = lookOf(row, view);
    const carries = look === 'existing' || look === 'chosen';
    const state = carries ? branchStates.get(row.id) : undefined;
    let colour =
      look === 'existing'
        ? levelColour(Math.min(from.row.baseKv, to.row.starPoint ? Infinity : to.row.baseKv))
        : lookColour(look, palette);
    if (flow && carries) colour = state ? palette.loading[loadingBand(state.loading ?? 0)] : palette.idle;
    const branch = { row, from, to, look, colour, lane: 0, state };
    branches.set(row.id, branch);
    from.branches.push(branch);
    to.branches.push(branch);
  }
  assignLanes(buses.values());

  const violated = keysOf(view.violations.flatMap(({ elements }) => elements));
  return {
    view,
    palette,
    buses,
    branches,
    violated,
    levelsKv,
    showsFlow: flow !== null,
    prices,
    showsDamage: [network.buses, network.branches, network.generators].some((rows) =>
      rows.some((row) => row.damaged),
    ),
    spacingKm: spacingKm(network),
  };
}
