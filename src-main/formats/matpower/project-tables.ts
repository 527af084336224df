import { asSolved } from '../../../src-shared/equipment.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { PROFILES } from '../../../src-shared/network.ts';
import type {
  Bank,
  Branch,
  Bus,
  CandidateUnit,
  Generator,
  Network,
  ProfileStep,
  Row,
  StorageSite,
} from '../../../src-shared/network.ts';
import { impliedKind } from '../branch-kind.ts';
import { carriedFromText, carriedToText } from '../carried-text.ts';
import { bankMvarByBus, lookupById } from '../format.ts';
import { hasPlace } from './carried.ts';
import { isFree } from './costs.ts';
import { column, flag, nullable, numberIn, numeric, oneOf, textual, usually } from './extra-tables.ts';
import type { Column } from './extra-tables.ts';
import type { Cell, MainTable } from './fields.ts';

type Conductor = Row<'conductors'>;
type TransformerType = Row<'transformerTypes'>;
type UnitType = Row<'unitTypes'>;
type BankType = Row<'bankTypes'>;
type Scenario = Row<'scenarios'>;

const nameColumn = <R extends { name: string }>(): Column<R> =>
  column<R, 'name'>('name', 'name', String, String);

/** Tables that MATPOWER has no counterpart of, by the network's name for them. */
export const CATALOGUES = {
  scenarios: {
    field: 'load_scenario',
    columns: [
      nameColumn<Scenario>(),
      numeric<Scenario>('load_factor', 'loadFactor', 'nonnegative'),
      numeric<Scenario>('hours_per_year', 'hoursPerYear', 'nonnegative'),
    ],
  },
  conductors: {
    field: 'conductor_type',
    columns: [
      nameColumn<Conductor>(),
      numeric<Conductor>('kv', 'voltageKv', 'positive'),
      numeric<Conductor>('r_ohm_per_km', 'rOhmPerKm', 'nonnegative'),
      numeric<Conductor>('x_ohm_per_km', 'xOhmPerKm'),
      numeric<Conductor>('b_us_per_km', 'bMicrosiemensPerKm', 'nonnegative'),
      numeric<Conductor>('rating_a', 'ratingAmps', 'nonnegative'),
      numeric<Conductor>('cost_per_km', 'costPerKm', 'nonnegative'),
      numeric<Conductor>('fixed_cost', 'fixedCost', 'nonnegative'),
    ],
  },
  transformerTypes: {
    field: 'transformer_type',
    columns: [
      nameColumn<TransformerType>(),
      numeric<TransformerType>('rating_mva', 'ratingMva', 'positive'),
      numeric<TransformerType>('r_percent', 'rPercent', 'nonnegative'),
      numeric<TransformerType>('x_percent', 'xPercent'),
      numeric<TransformerType>('cost', 'cost', 'nonnegative'),
    ],
  },
  unitTypes: {
    field: 'unit_type',
    columns: [
      nameColumn<UnitType>(),
      numeric<UnitType>('pmax', 'pMaxMw', 'limit'),
      numeric<UnitType>('pmin', 'pMinMw', 'limit'),
      numeric<UnitType>('qmax', 'qMaxMvar', 'limit'),
      numeric<UnitType>('qmin', 'qMinMvar', 'limit'),
      numeric<UnitType>('cost', 'cost'),
      numeric<UnitType>('cost_per_mwh', 'costPerMwh'),
    ],
  },
  bankTypes: {
    field: 'bank_type',
    columns: [
      nameColumn<BankType>(),
      numeric<BankType>('mvar', 'mvar', 'positive'),
      numeric<BankType>('cost', 'cost', 'nonnegative'),
      numeric<BankType>('switched_cost', 'switchedCost', 'nonnegative'),
    ],
  },
};

export const POSITION: Column<Bus>[] = [nullable<Bus>('x_km', 'xKm'), nullable<Bus>('y_km', 'yKm')].map(
  (each) => ({ ...each, usual: undefined }),
);

export function busColumn<R extends { busId: number }>(buses: Bus[]): Column<R> {
  const busOf = lookupById(buses);
  const ids = new Map<Cell, number>(buses.map((bus) => [bus.number, bus.id]));
  const idOf = (cell: Cell): number => {
    const id = ids.get(cell);
    if (!id) throw new InputError('a bus of the bus table');
    return id;
  };
  return column<R, 'busId'>('bus', 'busId', (id) => busOf(id).number, idOf);
}

export function storageColumns(buses: Bus[]): Column<StorageSite>[] {
  return [
    busColumn(buses),
    numeric<StorageSite>('max_mw', 'maxMw', 'size'),
    numeric<StorageSite>('max_mwh', 'maxMwh', 'size'),
    numeric<StorageSite>('cost_per_mw', 'costPerMw', 'nonnegative'),
    numeric<StorageSite>('cost_per_mwh', 'costPerMwh', 'nonnegative'),
    numeric<StorageSite>('charge_efficiency', 'chargeEfficiency', 'share'),
    numeric<StorageSite>('discharge_efficiency', 'dischargeEfficiency', 'share'),
    usually(0, numeric<StorageSite>('fixed_cost', 'fixedCost', 'nonnegative')),
    usually('', nameColumn()),
  ];
}

export const PROFILE: Column<ProfileStep>[] = [
  numeric<ProfileStep>('load', 'load', 'nonnegative'),
  usually(1, numeric<ProfileStep>('solar', 'solar', 'nonnegative')),
  usually(1, numeric<ProfileStep>('wind', 'wind', 'nonnegative')),
  usually(0, numeric<ProfileStep>('price', 'price')),
  usually(1, numeric<ProfileStep>('hours', 'hours', 'positive')),
  usually(365, numeric<ProfileStep>('days_per_year', 'daysPerYear', 'positive')),
  usually('', textual<ProfileStep>('day', 'day')),
];

export function bankColumns(buses: Bus[]): Column<Bank>[] {
  return [
    busColumn(buses),
    numeric<Bank>('mvar', 'mvar'),
    usually(1, flag<Bank>('status', 'inService')),
    usually(0, flag<Bank>('switched', 'switched')),
    usually('', textual<Bank>('name', 'name')),
  ];
}

function pinColumn<R extends Pick<Branch, 'pin'>>(): Column<R> {
  const fromCell = (cell: Cell): Branch['pin'] => oneOf(cell, ['free', 'required', 'forbidden']);
  return usually('free', column<R, 'pin'>('pin', 'pin', String, fromCell));
}

/** A type is written as its row in its catalogue, and no type as 0. */
function typeColumn<R extends Pick<Branch, 'typeId'>>(catalogue: (row: R) => { id: number }[]): Column<R> {
  return {
    name: 'type_row',
    usual: () => 0,
    get: (row) => catalogue(row).findIndex(({ id }) => id === row.typeId) + 1,
    set(row, cell) {
      const type = catalogue(row)[numberIn(cell) - 1];
      if (cell !== 0 && !type) throw new InputError('0 or a row of the table of types');
      row.typeId = type?.id ?? null;
    },
  };
}

/** What the row carries from other formats. */
function carriedColumn<R extends Pick<Bus, 'carried'>>(table: MainTable): Column<R> {
  return {
    name: 'carried',
    usual: () => '',
    get: ({ carried }) =>
      carriedToText(
        Object.fromEntries(Object.entries(carried).filter((entry) => !hasPlace(table, ...entry))),
      ),
    set: (row, cell) => void (row.carried = { ...row.carried, ...carriedFromText(String(cell)) }),
  };
}

/** They are read after the banks have been taken out of `shuntMvar`. */
export function busDetails(network: Network): Column<Bus>[] {
  const banks = bankMvarByBus(network);
  return [
    usually(0, flag<Bus>('banks_allowed', 'banksAllowed')),
    usually(1, numeric<Bus>('priority', 'priority', 'positive')),
    usually(0, flag<Bus>('damaged', 'damaged')),
    {
      // Taking the banks out of Bs again may round, so the exact value is given where it would.
      name: 'own_bs',
      get: (bus) => bus.shuntMvar,
      usual(bus) {
        const mvar = banks.get(bus.id);
        return mvar === undefined ? bus.shuntMvar : bus.shuntMvar + mvar - mvar;
      },
      set(bus, cell) {
        const [own, mvar] = [numberIn(cell), banks.get(bus.id)];
        // Someone may have edited Bs since, and then Bs holds.
        if (mvar !== undefined && own + mvar - mvar === bus.shuntMvar) bus.shuntMvar = own;
      },
    },
    carriedColumn('bus'),
    usually(0, flag<Bus>('star_point', 'starPoint')),
  ];
}

const TYPED = {
  length: 'lengthKm',
  r: 'rPu',
  x: 'xPu',
  b: 'bPu',
  rating: 'ratingMva',
  cost: 'cost',
} as const;
const TYPED_WORDS = Object.keys(TYPED) as (keyof typeof TYPED)[];

export function branchDetails(network: Network, table: 'branch' | 'ne_branch'): Column<Branch>[] {
  const busOf = lookupById(network.buses);
  const typed = column<Branch, 'typed'>(
    'typed',
    'typed',
    (keys) => keys.map((key) => TYPED_WORDS.find((word) => TYPED[word] === key)).join(' '),
    (cell) => (String(cell).match(/\S+/g) ?? []).map((word) => TYPED[oneOf(word, TYPED_WORDS)]),
  );
  return [
    usually('', nameColumn()),
    {
      ...column<Branch, 'kind'>('kind', 'kind', String, (cell) =>
        oneOf(cell, ['line', 'transformer', 'series', 'tie']),
      ),
      usual: (row) => impliedKind(asSolved(row), busOf(row.fromBusId), busOf(row.toBusId)),
    },
    pinColumn(),
    nullable<Branch>('length_km', 'lengthKm'),
    typeColumn(({ kind }) =>
      kind === 'line' ? network.conductors : kind === 'transformer' ? network.transformerTypes : [],
    ),
    usually('', typed),
    usually(0, flag<Branch>('damaged', 'damaged')),
    ...(table === 'branch' ? [usually(0, numeric<Branch>('cost', 'cost'))] : []),
    carriedColumn(table),
    usually(1, flag<Branch>('switchable', 'switchable')),
  ];
}

export function generatorDetails({ generators }: Network): Column<Generator>[] {
  const hasReactive = generators.some((unit) => unit.reactiveCost);
  const hasActive = hasReactive || generators.some((unit) => unit.activeCost);
  const hasCurve = (
    name: string,
    key: 'activeCost' | 'reactiveCost',
    isWritten: boolean,
  ): Column<Generator> => ({
    name,
    usual: () => Number(isWritten),
    get: (unit) => Number(unit[key] !== null),
    set(unit, cell) {
      if (!numberIn(cell) && isFree(unit[key])) unit[key] = null;
    },
  });
  return [
    usually('', nameColumn()),
    hasCurve('has_p_cost', 'activeCost', hasActive),
    hasCurve('has_q_cost', 'reactiveCost', hasReactive),
    usually(
      'none',
      column<Generator, 'profile'>('profile', 'profile', String, (cell) => oneOf(cell, PROFILES)),
    ),
    usually(0, flag<Generator>('damaged', 'damaged')),
    carriedColumn('gen'),
  ];
}

export function candidateUnitDetails({ unitTypes }: Network): Column<CandidateUnit>[] {
  return [
    usually('', nameColumn()),
    pinColumn(),
    usually(0, numeric<CandidateUnit>('cost_per_mwh', 'costPerMwh')),
    typeColumn(() => unitTypes),
    carriedColumn('ne_gen'),
  ];
}
