import type { ImportSummary } from '../../../src-shared/api.ts';
import { newNetwork, newProfileStep } from '../../../src-shared/defaults.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Bank, Network, Properties } from '../../../src-shared/network.ts';
import { count, listed } from '../../../src-shared/text.ts';
import { quoted } from '../faults.ts';
import { bankMvarByBus, contentsOf } from '../format.ts';
import { attachRowFields } from './carried.ts';
import { readCosts } from './costs.ts';
import { readDeviceFields } from './device-tables.ts';
import { readExtraField } from './extra-tables.ts';
import type { Column } from './extra-tables.ts';
import { take, VERSION_2_GEN_WIDTH } from './fields.ts';
import type { Cell, Fields, MainTable } from './fields.ts';
import { MainRows, readBranches, readBuses, readCandidateUnits, readGenerators } from './main-tables.ts';
import * as tables from './project-tables.ts';

/** Consumes `fields`. `named` is the name and description to use where the case has no fields for them. */
export function networkOf(
  fields: Fields,
  named: Pick<Properties, 'name' | 'description'>,
  summary: ImportSummary,
): Network {
  const missing = ['baseMVA', 'bus', 'gen', 'branch'].filter((name) => !fields.has(name));
  const isGreenfield =
    fields.has('ne_branch') && missing.every((name) => name === 'gen' || name === 'branch');
  if (missing.length && !isGreenfield)
    throw new InputError(`This is not a whole MATPOWER case: it lacks ${listed(missing)}.`);
  upgradeVersion(fields, summary);

  const rowsOf = (name: MainTable): MainRows => new MainRows(fields, name, summary);
  const busByNumber = readBuses(rowsOf('bus'));
  if (!busByNumber.size) throw new InputError('The case has no buses.');
  const generators = readGenerators(rowsOf('gen'), busByNumber);
  const branchRows = rowsOf('branch');
  const existing = readBranches(branchRows, busByNumber, null);
  const candidates = readBranches(rowsOf('ne_branch'), busByNumber, existing);
  const network: Network = {
    ...newNetwork(readProperties(fields, named)),
    buses: [...busByNumber.values()],
    branches: existing.concat(candidates),
    generators,
    candidateUnits: readCandidateUnits(rowsOf('ne_gen'), busByNumber),
  };
  if (branchRows.rows.some((row) => row[10] !== 0 && row[10] !== 1))
    summary.assumed.push('A branch whose status is neither 0 nor 1 is one circuit in service.');
  readCosts(fields, generators, summary);
  readBusNames(fields, network, summary);
  readProjectTables(fields, network);
  const { buses: bus, candidateUnits: ne_gen } = network;
  const attached = attachRowFields(fields, {
    bus,
    gen: generators,
    branch: existing,
    ne_branch: candidates,
    ne_gen,
  });
  network.carriedTables = [...fields].map(([name, { columnNames, form, rows }], index) => ({
    id: index + 1,
    name,
    columnNames,
    form,
    rows,
  }));

  summary.read.push(...contentsOf(network));
  const dcLines = fields.get('dcline')?.rows.length;
  if (dcLines)
    summary.leftOut.push(
      `${count(dcLines, 'DC line')}: kept for export, but not solved. No study sees their power.`,
    );
  const unused = [...attached, ...fields.keys()].filter((name) => !/^(dcline|gencost$)/.test(name));
  if (unused.length) summary.leftOut.push(`Kept for export, but used by no study: ${listed(unused, 12)}.`);
  return network;
}

/** As in `loadcase`, a case that gives no version is of version 1 unless `gen` has all the later columns. */
function upgradeVersion(fields: Fields, summary: ImportSummary): void {
  const [gen, branch] = [fields.get('gen'), fields.get('branch')];
  const given = take(fields, 'version')?.rows[0]?.[0];
  if (given !== undefined && !['1', '2'].includes(String(given)))
    throw new InputError(`The case is of version ${quoted(String(given))}. Versions 1 and 2 can be read.`);
  const isOld =
    given === undefined ? (gen?.rows[0]?.length ?? Infinity) < VERSION_2_GEN_WIDTH : given === '1';
  if (!isOld || !gen || !branch) return;
  const zeros = (length: number): Cell[] => new Array<Cell>(length).fill(0);
  gen.rows = gen.rows.map((row) =>
    row.length < 14 ? row.slice(0, 10) : [...row.slice(0, 10), ...zeros(11), ...row.slice(10, 14)],
  );
  branch.rows = branch.rows.map((row) => {
    const results =
      row.length >= 17 ? [...row.slice(11, 17), 0, 0] : row.length >= 15 ? row.slice(11, 15) : [];
    return row.length < 11 ? row : [...row.slice(0, 11), -360, 360, ...results];
  });
  summary.assumed.push(
    given === undefined
      ? "The case gives no version, so as in MATPOWER it is of version 1 and has no angle limits. Set version to '2' if it has."
      : 'The case is of version 1, which has no angle limits.',
  );
}

function readProperties(
  fields: Fields,
  named: Pick<Properties, 'name' | 'description'>,
): Partial<Properties> {
  const positive = (name: string): number => {
    const [value = 1, ...others] = take(fields, name)?.rows.flat() ?? [];
    if (typeof value === 'number' && value > 0 && value < Infinity && !others.length) return value;
    throw new InputError(`${name} must be one number above 0.`);
  };
  if (!fields.get('baseMVA')?.rows.length) throw new InputError('baseMVA must be one number above 0.');
  const text = (name: string, usual: string): string =>
    fields.get(name)?.form === 'text' ? String(take(fields, name)?.rows[0][0]) : usual;
  return {
    name: text('case_name', named.name),
    description: text('description', named.description),
    baseMva: positive('baseMVA'),
    currency: text('currency', ''),
    costUnit: positive('cost_unit'),
  };
}

function readBusNames(fields: Fields, { buses }: Network, summary: ImportSummary): void {
  const field = fields.get('bus_name');
  if (!field) return;
  const names = field.rows.flat();
  if (names.length === buses.length) {
    buses.forEach((bus, index) => (bus.name = String(names[index])));
    fields.delete('bus_name');
  } else
    summary.leftOut.push(`Bus names: there are ${names.length} for ${count(buses.length, 'bus', 'buses')}.`);
}

function readProjectTables(fields: Fields, network: Network): void {
  const { buses, branches, generators, candidateUnits } = network;
  const readWhole = <R>(name: string, columns: Column<R>[], blank: Partial<R> = {}): R[] => {
    const rows = (fields.get(name)?.rows ?? []).map((_, index) => ({ id: index + 1, ...blank }) as R);
    readExtraField(fields, name, columns, rows);
    return rows;
  };
  for (const [table, { field, columns }] of Object.entries(tables.CATALOGUES))
    Object.assign(network, { [table]: readWhole(field, columns as Column<object>[]) });
  readDeviceFields(fields, network);
  if (fields.has('capacitor_bank')) {
    const blank = { name: '', inService: true, switched: false };
    network.banks = readWhole<Bank>('capacitor_bank', tables.bankColumns(buses), blank);
  }
  for (const [id, mvar] of bankMvarByBus(network)) buses[id - 1].shuntMvar -= mvar;
  network.storageSites = readWhole('ne_storage', tables.storageColumns(buses), { name: '', fixedCost: 0 });
  const { id: _id, ...usualStep } = newProfileStep({ id: 1 });
  network.profileSteps = readWhole('profile', tables.PROFILE, usualStep);
  network.properties.geographic = readExtraField(fields, 'bus_position', tables.POSITION, buses);
  if (!network.properties.geographic) readExtraField(fields, 'bus_layout', tables.POSITION, buses);
  readExtraField(fields, 'bus_details', tables.busDetails(network), buses);
  readExtraField(fields, 'gen_details', tables.generatorDetails(network), generators);
  readExtraField(fields, 'ne_gen_details', tables.candidateUnitDetails(network), candidateUnits);
  for (const table of ['branch', 'ne_branch'] as const) {
    if (!fields.has(`${table}_details`)) continue;
    const rows = branches.filter((branch) => branch.candidate === (table === 'ne_branch'));
    readExtraField(fields, `${table}_details`, tables.branchDetails(network, table), rows);
  }
}
