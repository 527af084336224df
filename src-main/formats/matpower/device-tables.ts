import { newShunt } from '../../../src-shared/defaults.ts';
import { stepsFromText, stepsToText } from '../../../src-shared/editing/device-fields.ts';
import { CONSTANT_POWER, isShorted, loadFactorAt, loadResponse } from '../../../src-shared/equipment.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { HIGHEST_EXPONENT, MOST_TAP_POSITIONS } from '../../../src-shared/network.ts';
import type { Branch, Bus, Network, Shunt, TapChanger } from '../../../src-shared/network.ts';
import { carriedFromText, carriedToText } from '../carried-text.ts';
import { lookupById } from '../format.ts';
import {
  column,
  extraField,
  flag,
  numberIn,
  numeric,
  oneOf,
  readExtraField,
  textual,
  usually,
} from './extra-tables.ts';
import type { Column } from './extra-tables.ts';
import type { Cell, Field, Fields } from './fields.ts';
import { busColumn } from './project-tables.ts';

type Control = Pick<TapChanger, 'automatic' | 'heldBusId' | 'bandLow' | 'bandHigh'>;
/** `row` counts from 1 through `branch`, and on through `ne_branch`. */
type ChangerRow = TapChanger & { row: number };
/** A load of the `bus` table, which is given there as it is at `vm`. */
type LoadRow = Pick<Bus, 'activeResponse' | 'reactiveResponse'> & { busId: number; vm: number };
/** What a branch has of its own, where the `branch` table has a tie in its place. */
type ShortedRow = Pick<Branch, 'rPu' | 'xPu' | 'inService'> & { row: number };

function within(cell: Cell, low: number, high: number, whole: boolean): number {
  if (typeof cell === 'number' && cell >= low && cell <= high && (!whole || Number.isInteger(cell)))
    return cell;
  throw new InputError(`a ${whole ? 'whole ' : ''}number from ${low} to ${high}`);
}

function branchColumn<R extends { row: number }>({ branches }: Network): Column<R> {
  return column<R, 'row'>('branch', 'row', Number, (cell) => within(cell, 1, branches.length, true));
}

function controlColumns<R extends Control>({ buses }: Network): Column<R>[] {
  const bus = busColumn<{ busId: number }>(buses);
  const idOf = (cell: Cell): number | null => {
    const found = { busId: 0 };
    if (!Number.isNaN(cell)) bus.set(found, cell);
    return found.busId || null;
  };
  return [
    flag<Control>('automatic', 'automatic'),
    numeric<Control>('band_low', 'bandLow'),
    numeric<Control>('band_high', 'bandHigh'),
    usually(
      NaN,
      column<Control, 'heldBusId'>(
        'held_bus',
        'heldBusId',
        (busId) => (busId === null ? NaN : bus.get({ busId })),
        idOf,
      ),
    ),
  ];
}

function changerColumns(network: Network): Column<ChangerRow>[] {
  return [
    branchColumn(network),
    column<ChangerRow, 'holds'>('holds', 'holds', String, (cell) =>
      oneOf(cell, ['voltage', 'reactive', 'active']),
    ),
    numeric<ChangerRow>('lowest', 'lowest'),
    numeric<ChangerRow>('highest', 'highest'),
    column<ChangerRow, 'positions'>('positions', 'positions', Number, (cell) =>
      within(cell, 2, MOST_TAP_POSITIONS, true),
    ),
    ...controlColumns<ChangerRow>(network),
  ];
}

function shuntColumns(network: Network): Column<Shunt>[] {
  return [
    busColumn(network.buses),
    numeric<Shunt>('mvar', 'mvar'),
    column<Shunt, 'stepsMvar'>(
      'steps',
      'stepsMvar',
      (steps) => stepsToText(steps, '*'),
      (cell) => stepsFromText(String(cell)),
    ),
    ...controlColumns<Shunt>(network),
    usually(0, flag<Shunt>('continuous', 'continuous')),
    usually(1, flag<Shunt>('status', 'inService')),
    usually('', textual<Shunt>('name', 'name')),
    usually(
      '',
      column<Shunt, 'carried'>('carried', 'carried', carriedToText, (cell) => carriedFromText(String(cell))),
    ),
  ];
}

function loadColumns({ buses }: Network): Column<LoadRow>[] {
  const parts = { exponent: 'exponent', current: 'currentShare', impedance: 'impedanceShare' } as const;
  const sides = { p: 'activeResponse', q: 'reactiveResponse' } as const;
  return [
    busColumn(buses),
    numeric<LoadRow>('vm', 'vm', 'positive'),
    ...Object.entries(parts).flatMap(([word, part]) =>
      Object.entries(sides).map(([letter, side]): Column<LoadRow> => ({
        name: `${letter}_${word}`,
        usual: () => 0,
        get: (row) => (row[side] ?? CONSTANT_POWER)[part],
        set(row, cell) {
          const value = part === 'exponent' ? within(cell, 0, HIGHEST_EXPONENT, false) : numberIn(cell);
          row[side] = loadResponse({ ...row[side], [part]: value });
        },
      })),
    ),
  ];
}

function shortedColumns(network: Network): Column<ShortedRow>[] {
  const own = [numeric<ShortedRow>('br_r', 'rPu'), numeric<ShortedRow>('br_x', 'xPu')];
  return [branchColumn(network), ...own, flag<ShortedRow>('br_status', 'inService')];
}

/** The tables from which an import gets back what the main ones hold frozen. */
export function deviceFields(network: Network, loadVm: Map<number, number>): [string, Field | null][] {
  const branches = network.branches
    .toSorted((a, b) => Number(a.candidate) - Number(b.candidate))
    .map((branch, k) => ({ ...branch, row: k + 1 }));
  const changers = branches.flatMap(({ tapChanger, row }) => (tapChanger ? { ...tapChanger, row } : []));
  const loads = network.buses
    .filter((bus) => bus.activeResponse ?? bus.reactiveResponse)
    .map((bus) => ({ ...bus, busId: bus.id, vm: loadVm.get(bus.id) ?? 1 }));
  const headed = (heading: string, field: Field | null): Field | null => field && { ...field, heading };
  return [
    ['tap_changer', extraField(changerColumns(network), changers)],
    [
      'switched_shunt',
      headed(
        'Bs already includes the shunts that are in service.',
        extraField(shuntColumns(network), network.shunts),
      ),
    ],
    ['load_response', headed('Pd and Qd are the loads at this vm.', extraField(loadColumns(network), loads))],
    [
      'shorted_branch',
      headed(
        'The branch table has a tie in the place of each.',
        extraField(shortedColumns(network), branches.filter(isShorted)),
      ),
    ],
  ];
}

export function readDeviceFields(fields: Fields, network: Network): void {
  const { buses, branches } = network;
  const read = <R>(
    name: string,
    columns: (network: Network) => Column<R>[],
    blank: (at: number) => Partial<R>,
  ): R[] => {
    const rows = (fields.get(name)?.rows ?? []).map((_, at) => blank(at) as R);
    if (fields.has(name)) readExtraField(fields, name, columns(network), rows);
    return rows;
  };
  for (const { row, ...changer } of read('tap_changer', changerColumns, () => ({ heldBusId: null }))) {
    if (changer.holds !== 'active' && Math.min(changer.lowest, changer.highest) <= 0)
      throw new InputError(`In tap_changer, the ratios of branch ${row} must be above 0.`);
    branches[row - 1].tapChanger = changer;
  }
  network.shunts = read('switched_shunt', shuntColumns, (at) => newShunt({ id: at + 1, busId: 0 }));
  for (const { row, ...own } of read('shorted_branch', shortedColumns, () => ({})))
    Object.assign(branches[row - 1], own);
  const busOf = lookupById(buses);
  const constant = { activeResponse: null, reactiveResponse: null };
  for (const { busId, vm, ...responses } of read('load_response', loadColumns, () => ({ ...constant }))) {
    const bus = Object.assign(busOf(busId), responses);
    // The division may round, and a load is not given to 15 digits.
    const atOne = (load: number, factor: number): number =>
      factor && factor !== 1 ? Number((load / factor).toPrecision(14)) : load;
    bus.loadMw = atOne(bus.loadMw, loadFactorAt(bus.activeResponse, vm));
    bus.loadMvar = atOne(bus.loadMvar, loadFactorAt(bus.reactiveResponse, vm));
  }
}
