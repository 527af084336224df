import { asSolved, loadFactorAt } from '../../../src-shared/equipment.ts';
import type { Branch, Bus, Network, Properties } from '../../../src-shared/network.ts';
import { count, listed } from '../../../src-shared/text.ts';
import { bankMvarByBus, lookupById } from '../format.ts';
import { addRowFields, extraColumns } from './carried.ts';
import type { Carriers } from './carried.ts';
import { costField } from './costs.ts';
import { deviceFields } from './device-tables.ts';
import { extraField } from './extra-tables.ts';
import type { Column } from './extra-tables.ts';
import { BUS_TYPES, COLUMNS, numberField, tableField, textField, VERSION_2_GEN_WIDTH } from './fields.ts';
import type { Field, Fields, MainTable } from './fields.ts';
import { frozen } from './frozen.ts';
import * as tables from './project-tables.ts';

/** `implied` is the name and description that a reader finds without fields for them. */
export function fieldsOf(
  input: Network,
  plan: boolean,
  implied: Pick<Properties, 'name' | 'description'>,
): { fields: Fields; notes: string[]; frozenNotes: string[] } {
  const { network, loadVm, notes: frozenNotes } = frozen(input, plan);
  const { properties, buses, generators } = network;
  const fields: Fields = new Map([
    ['version', textField('2')],
    ['baseMVA', numberField(properties.baseMva)],
  ]);
  const add = (name: string, field: Field | null): void => void (field && fields.set(name, field));
  const notes = [...frozenNotes];
  const elements = {
    bus: buses,
    gen: generators,
    branch: network.branches.filter((branch) => !branch.candidate),
    ne_branch: plan ? [] : network.branches.filter((branch) => branch.candidate),
    ne_gen: plan ? [] : network.candidateUnits,
  };
  const cells = mainCells(network, loadVm, elements);
  const addMain = (table: MainTable): void =>
    add(table, mainField(table, cells[table], elements[table], plan));
  addMain('bus');
  addMain('gen');
  addMain('branch');
  add('gencost', costField(generators));
  if (elements.ne_branch.length) addMain('ne_branch');
  if (elements.ne_gen.length) addMain('ne_gen');
  if (properties.geographic) {
    if (!plan || buses.some((bus) => bus.xKm !== null))
      add('bus_position', extraField(tables.POSITION, buses));
  } else if (!plan && buses.some((bus) => bus.xKm !== null || bus.yKm !== null))
    add('bus_layout', extraField(tables.POSITION, buses));
  if (buses.some((bus) => bus.name)) add('bus_name', tableField(buses.map((bus) => [bus.name])));

  if (!plan) {
    if (properties.name !== implied.name) add('case_name', textField(properties.name));
    if (properties.description !== implied.description) add('description', textField(properties.description));
    if (properties.currency) add('currency', textField(properties.currency));
    if (properties.costUnit !== 1) add('cost_unit', numberField(properties.costUnit));
    add('bus_details', extraField(tables.busDetails(network), buses));
    add('gen_details', extraField(tables.generatorDetails(network), generators));
    for (const table of ['branch', 'ne_branch'] as const)
      add(`${table}_details`, extraField(tables.branchDetails(network, table), elements[table]));
    add('ne_gen_details', extraField(tables.candidateUnitDetails(network), elements.ne_gen));
    const banks = extraField(tables.bankColumns(buses), network.banks);
    add(
      'capacitor_bank',
      banks && { ...banks, heading: 'Bs already includes the banks that are in service.' },
    );
    add('ne_storage', extraField(tables.storageColumns(buses), network.storageSites));
    add('profile', extraField(tables.PROFILE, network.profileSteps));
    for (const [table, { field, columns }] of Object.entries(tables.CATALOGUES))
      add(field, extraField(columns as Column<object>[], network[table as keyof typeof tables.CATALOGUES]));
    for (const [name, field] of deviceFields(network, loadVm)) add(name, field);
    if (network.maps.length) notes.push('Map images are not exported.');
  }
  const dropped = addCarried(fields, network, elements, plan);
  if (dropped.length)
    notes.push(
      `${plan ? 'A plan is a plain case, so it' : 'The export'} leaves out these imported fields: ${listed(dropped, 12)}.`,
    );
  const dcLines = fields.get('dcline')?.rows.length;
  if (dcLines) notes.push(`${count(dcLines, 'DC line')}: exported as imported, and not solved.`);
  return { fields, notes, frozenNotes };
}

function mainCells(
  network: Network,
  loadVm: Map<number, number>,
  elements: Record<'branch' | 'ne_branch', Branch[]> & { ne_gen: Network['candidateUnits'] },
): Record<MainTable, number[][]> {
  const busOf = lookupById(network.buses);
  const banks = bankMvarByBus(network);
  const drawn = (
    bus: Bus,
    load: 'loadMw' | 'loadMvar',
    response: 'activeResponse' | 'reactiveResponse',
  ): number =>
    loadVm.has(bus.id) ? bus[load] * loadFactorAt(bus[response], loadVm.get(bus.id)!) : bus[load];
  const branchRow = (b: Branch): number[] => [
    ...[busOf(b.fromBusId).number, busOf(b.toBusId).number, b.rPu, b.xPu, b.bPu],
    ...[b.ratingMva, b.emergencyRatingMva, b.shortTermRatingMva, b.tap, b.shiftDeg],
    ...[Number(b.inService), b.angleMinDeg, b.angleMaxDeg],
  ];
  return {
    bus: network.buses.map((bus) => [
      ...[
        bus.number,
        BUS_TYPES.indexOf(bus.type) + 1,
        drawn(bus, 'loadMw', 'activeResponse'),
        drawn(bus, 'loadMvar', 'reactiveResponse'),
        bus.shuntMw,
      ],
      bus.shuntMvar + (banks.get(bus.id) ?? -0),
      ...[bus.area, bus.vm, bus.vaDeg, bus.baseKv, bus.zone, bus.vmax, bus.vmin],
    ]),
    gen: network.generators.map((g) => [
      ...[busOf(g.busId).number, g.pMw, g.qMvar, g.qMaxMvar, g.qMinMvar],
      ...[g.vg, g.baseMva, Number(g.inService), g.pMaxMw, g.pMinMw],
    ]),
    branch: elements.branch.map(asSolved).map(branchRow),
    ne_branch: elements.ne_branch.map((branch) => [...branchRow(asSolved(branch)), branch.cost]),
    ne_gen: elements.ne_gen.map((u) => [
      ...[busOf(u.busId).number, u.pMaxMw, u.pMinMw, u.qMaxMvar, u.qMinMvar],
      ...[u.vg, u.maxUnits, u.cost],
    ]),
  };
}

/** A plan has no columns past the standard ones, since results stored there would be those of another network. */
function mainField(table: MainTable, cells: number[][], elements: Carriers[MainTable], plan: boolean): Field {
  const columns = COLUMNS[table];
  const standardWidth = table === 'gen' ? VERSION_2_GEN_WIDTH : columns.length;
  const extra = extraColumns(table, elements, standardWidth);
  const rows = cells.map((row, k) => row.concat(extra.rows[k]).slice(0, plan ? standardWidth : undefined));
  if (table.startsWith('ne_')) return { form: 'matrix', rows, columnNames: [...columns, ...extra.names] };
  return { form: 'matrix', rows, columnNames: null, heading: columns.join('\t') };
}

/** Returns the names of the fields that are left out. */
function addCarried(fields: Fields, network: Network, elements: Carriers, plan: boolean): string[] {
  const carried: Fields = new Map();
  for (const [table, rows] of Object.entries(elements)) addRowFields(carried, table as MainTable, rows);
  const dropped: string[] = [];
  const all = [...carried, ...network.carriedTables.map((table): [string, Field] => [table.name, table])];
  for (const [name, field] of all) {
    const clashes = [...fields.keys()].some(
      (other) => `${name}.`.startsWith(`${other}.`) || other.startsWith(`${name}.`),
    );
    const isValid = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(name);
    if (clashes || !isValid || (plan && field.form !== 'matrix')) dropped.push(name);
    else fields.set(name, field);
  }
  return dropped;
}
