import { put } from '../../src-shared/changes.ts';
import type { Change } from '../../src-shared/changes.ts';
import { findRow } from '../../src-shared/elements.ts';
import {
  heldBusIdOf,
  movedField,
  shuntPositions,
  tapPositions,
  tapSetting,
} from '../../src-shared/equipment.ts';
import type { Network, TapChanger } from '../../src-shared/network.ts';
import { RADIANS_PER_DEGREE } from './grid.ts';
import type { Grid } from './grid.ts';
import { DEAD } from './point.ts';
import type { Point } from './point.ts';

/** A tap changer, a phase shifter or a shunt that is free to move. Settings are a ratio, degrees or MVAr. */
export interface Device {
  element: { table: 'branches' | 'shunts'; id: number };
  moves: 'tap' | 'shiftDeg' | 'mvar';
  /** Of its branch, or of a shunt's bus. */
  index: number;
  /** As its row has it. */
  setting: number;
  /** In rising order. A continuous device takes any setting between the first and the last. */
  positions: number[];
  continuous: boolean;
  holds: TapChanger['holds'];
  /** Of the bus whose voltage it holds, or of the branch whose flow it holds. */
  heldIndex: number;
  /** In p.u. of voltage, MW or MVAr. */
  band: [low: number, high: number];
}

export function hasAutomaticDevices({ branches, shunts }: Network): boolean {
  return branches.some((branch) => branch.tapChanger?.automatic) || shunts.some((shunt) => shunt.automatic);
}

/** The devices that are automatic, in service and energized. */
export function automaticDevices(grid: Grid, { role, branchOn }: Point): Device[] {
  const { network, busIndex } = grid;
  const bandOf = ({ bandLow, bandHigh }: Pick<TapChanger, 'bandLow' | 'bandHigh'>): Device['band'] => [
    Math.min(bandLow, bandHigh),
    Math.max(bandLow, bandHigh),
  ];
  const taps = network.branches.flatMap((branch, k): Device[] => {
    const changer = branch.tapChanger;
    if (!changer?.automatic || !branchOn[k] || role[grid.from[k]] === DEAD) return [];
    return [
      {
        element: { table: 'branches', id: branch.id },
        moves: movedField(changer),
        index: k,
        setting: tapSetting(branch, changer),
        positions: tapPositions(changer),
        continuous: false,
        holds: changer.holds,
        heldIndex: changer.holds === 'voltage' ? busIndex.get(heldBusIdOf(network, branch))! : k,
        band: bandOf(changer),
      },
    ];
  });
  const shunts = network.shunts
    .filter(
      ({ automatic, inService, busId }) => automatic && inService && role[busIndex.get(busId)!] !== DEAD,
    )
    .map((shunt): Device => ({
      element: { table: 'shunts', id: shunt.id },
      moves: 'mvar',
      index: busIndex.get(shunt.busId)!,
      setting: shunt.mvar,
      positions: shuntPositions(shunt),
      continuous: shunt.continuous,
      holds: 'voltage',
      heldIndex: busIndex.get(shunt.heldBusId ?? shunt.busId)!,
      band: bandOf(shunt),
    }));
  return [...taps, ...shunts].filter(({ positions }) => positions[0] < positions.at(-1)!);
}

/** Moves devices from their rows' settings. A tap is part of the grid, so this changes the grid too. */
export function placeDevices(grid: Grid, point: Point, devices: Device[], settings: ArrayLike<number>): void {
  devices.forEach(({ moves, index, setting }, d) => {
    if (moves === 'tap') grid.tap[index] = settings[d];
    else if (moves === 'shiftDeg') grid.shift[index] = settings[d] * RADIANS_PER_DEGREE;
    else point.shuntB[index] += (settings[d] - setting) / grid.baseMva;
  });
}

/** What a device holds, in the unit of its band. */
export function heldValue({ baseMva }: Grid, { vm, flows }: Point, { holds, heldIndex }: Device): number {
  return holds === 'voltage' ? vm[heldIndex] : flows[4 * heldIndex + (holds === 'active' ? 0 : 1)] * baseMva;
}

/** The edits that put the devices at these settings. */
export function settingChanges(network: Network, devices: Device[], settings: ArrayLike<number>): Change[] {
  return devices.flatMap(({ element: { table, id }, moves, setting }, d) =>
    settings[d] === setting ? [] : [put(table, { ...findRow(network, table, id)!, [moves]: settings[d] })],
  );
}
