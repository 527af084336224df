import { findRow } from '../../../src-shared/elements.ts';
import type { Branch, Generator, Network } from '../../../src-shared/network.ts';
import { TABLE_KINDS } from '../../../src-shared/table-import.ts';
import type { TableKind } from '../../../src-shared/table-import.ts';
import { listed } from '../../../src-shared/text.ts';
import { lookupById, notExported } from '../format.ts';
import { ORIGIN_TABLE, originOf } from '../geodesy.ts';
import { FIELDS, headerOf } from './columns.ts';
import { controlValues, responseValues, shuntValues } from './devices.ts';
import type { OutputTable } from './sheet.ts';

/** By field id. Anything but text, numbers and flags is passed over. */
type Values = Record<string, unknown>;

function costTerms({ activeCost }: Generator): Values | null {
  if (!activeCost) return {};
  if (activeCost.model !== 'polynomial' || activeCost.values.length > 3) return null;
  const [costPerHour = 0, costPerMwh = 0, quadraticCost] = activeCost.values.toReversed();
  return { costPerHour, costPerMwh, quadraticCost };
}

export function valuesOf(network: Network): Record<TableKind, Values[]> {
  const { properties, branches } = network;
  const busOf = lookupById(network.buses);
  const numberOf = (id: number): number => busOf(id).number;
  const atBus = (row: { busId: number; inService?: boolean }): Values => ({
    ...row,
    bus: busOf(row.busId).number,
    status: row.inService,
  });
  const branch = (row: Branch): Values => ({
    ...row,
    from: busOf(row.fromBusId).number,
    to: busOf(row.toBusId).number,
    status: row.inService,
    damaged: row.damaged || null,
    conductor: row.kind === 'line' && row.typeId ? findRow(network, 'conductors', row.typeId)?.name : null,
    cost: row.candidate ? row.cost : row.cost || null,
    pin: row.pin === 'free' ? null : row.pin,
    switchable: row.switchable ? null : false,
    ...(row.tapChanger && controlValues(row.tapChanger, numberOf)),
  });
  const [originLongitude, originLatitude] = originOf(network) ?? [];
  return {
    project: [{ ...properties, originLongitude, originLatitude }],
    conductors: network.conductors.map((row) => ({ ...row, name: row.name.trim() || `Conductor ${row.id}` })),
    buses: network.buses.map((row) => ({
      ...row,
      bus: row.number,
      starPoint: row.starPoint || null,
      ...responseValues(row),
      priority: row.priority === 1 ? null : row.priority,
      damaged: row.damaged || null,
      ...(properties.geographic ? {} : { xKm: null, yKm: null }),
    })),
    loads: [],
    lines: branches.filter((row) => !row.candidate).map(branch),
    candidates: branches.filter((row) => row.candidate).map(branch),
    generators: network.generators.map((row) => ({
      ...atBus(row),
      ...costTerms(row),
      profile: row.profile === 'none' ? null : row.profile,
      damaged: row.damaged || null,
    })),
    sites: network.candidateUnits.map(atBus),
    banks: network.banks.map(atBus),
    shunts: network.shunts.map((row) => ({ ...atBus(row), ...shuntValues(row, numberOf) })),
    storage: network.storageSites.map(atBus),
    profile: network.profileSteps,
  };
}

function cellOf(value: unknown): string | number | null {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value.trim() || null;
  if (typeof value !== 'number') return null;
  return Number.isFinite(value) ? value : String(value).replace('Infinity', 'Inf');
}

/** The tables that have rows, with the columns that have values. */
export function outputTables(values: Partial<Record<TableKind, Values[]>>): OutputTable[] {
  return TABLE_KINDS.flatMap((kind) => {
    const rows = values[kind] ?? [];
    const fields = FIELDS[kind].filter(({ id }) => rows.some((row) => cellOf(row[id]) !== null));
    if (!rows.length) return [];
    return {
      kind,
      headers: fields.map(headerOf),
      rows: rows.map((row) => fields.map(({ id }) => cellOf(row[id]))),
    };
  });
}

export function notesOn(format: string, network: Network): string[] {
  const { buses, branches, generators, candidateUnits, carriedTables } = network;
  const imported = carriedTables
    .map(({ name }) => name)
    .filter((name) => name !== ORIGIN_TABLE && name !== 'psse.header');
  const carries = ({ carried }: Pick<Branch, 'carried'>): boolean =>
    Object.keys(carried).some((key) => format !== 'GeoJSON' || !key.startsWith('geo.'));
  return notExported(format, {
    'costs other than polynomials of up to second degree': generators.some(
      (unit) =>
        !costTerms(unit) || unit.reactiveCost || unit.activeCost?.startup || unit.activeCost?.shutdown,
    ),
    'load scenarios': network.scenarios.length > 0,
    'the catalogues of transformers, units and banks': [
      network.transformerTypes,
      network.unitTypes,
      network.bankTypes,
    ].some((rows) => rows.length),
    'map images': network.maps.length > 0,
    'what rows carry from other formats': [buses, branches, generators, candidateUnits, network.shunts].some(
      (rows) => rows.some(carries),
    ),
    [`the imported ${listed(imported)}`]: imported.length > 0,
  });
}

/** A small network that shows each table and its usual columns, and that imports as it stands. */
export function templateTables(): OutputTable[] {
  const conductor = 'Overhead 240';
  const bus = (number: number, name: string, xKm: number, yKm: number): Values => ({
    bus: number,
    name,
    baseKv: 110,
    vmin: 0.95,
    vmax: 1.05,
    xKm,
    yKm,
  });
  return outputTables({
    project: [{ baseMva: 100, name: 'My network', currency: '€', costUnit: 1 }],
    conductors: [
      {
        name: conductor,
        voltageKv: 110,
        rOhmPerKm: 0.12,
        xOhmPerKm: 0.39,
        bMicrosiemensPerKm: 2.9,
        ratingAmps: 645,
        costPerKm: 400_000,
        fixedCost: 1_200_000,
      },
    ],
    buses: [bus(1, 'Plant', 0, 0), bus(2, 'Town', 18, 4), bus(3, 'Mill', 11, -13)],
    loads: [
      { bus: 2, loadMw: 40, loadMvar: 12 },
      { bus: 3, loadMw: 25, loadMvar: 8 },
    ],
    lines: [
      { from: 1, to: 2, name: 'Old line', lengthKm: 21, rPu: 0.033, xPu: 0.071, bPu: 0.007, ratingMva: 90 },
    ],
    candidates: [
      { from: 1, to: 3, lengthKm: 19, conductor, circuits: 2 },
      { from: 2, to: 3, lengthKm: 20, conductor, circuits: 1 },
    ],
    generators: [
      { bus: 1, name: 'Unit 1', pMw: 40, pMaxMw: 60, pMinMw: 0, qMaxMvar: 40, qMinMvar: -20, vg: 1.03 },
    ],
    sites: [
      {
        bus: 3,
        name: 'Gas engine',
        pMaxMw: 20,
        pMinMw: 0,
        qMaxMvar: 12,
        qMinMvar: -6,
        vg: 1.02,
        maxUnits: 2,
        cost: 15_000_000,
      },
    ],
  });
}
