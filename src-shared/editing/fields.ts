import { InputError } from '../errors.ts';
import type {
  Bank,
  Bus,
  CandidateUnit,
  Generator,
  Network,
  Properties,
  Row,
  Scenario,
  TableName,
} from '../network.ts';
import { BRANCH_FIELDS, costUnit, damagedField, PINS, typeChoices } from './branch-fields.ts';
import { COST_FIELDS, per } from './cost-fields.ts';
import { LOAD_RESPONSE_FIELDS, SHUNT_FIELDS } from './device-fields.ts';
import { busField, fieldsOf } from './field.ts';
import type { Field } from './field.ts';
import { PROFILE_FIELDS, STORAGE_SITE_FIELDS } from './storage.ts';

export type EditableTable = Exclude<TableName, 'maps' | 'carriedTables'>;

const currency = (network: Network): string => network.properties.currency;

function busFields(): Field<Bus>[] {
  const [main, load, voltage, more] = ['', 'Load', 'Voltage', 'More'].map(fieldsOf<Bus>);
  const types = { load: 'Load (PQ)', voltage: 'Voltage (PV)', reference: 'Reference', isolated: 'Isolated' };
  const fields = [
    main.number('number', 'Number', {
      set(bus, number, network) {
        if (network.buses.some((other) => other.number === number && other.id !== bus.id))
          throw new InputError(`there is already a bus ${number}`);
        return { ...bus, number: number as number };
      },
    }),
    main.text('name', 'Name'),
    load.number('loadMw', 'Active load', { unit: 'MW' }),
    load.number('loadMvar', 'Reactive load', { unit: 'MVAr' }),
    voltage.number('baseKv', 'Level', { unit: 'kV', help: '0 where it is not known.' }),
    voltage.number('vmin', 'Lowest', { unit: 'p.u.' }),
    voltage.number('vmax', 'Highest', { unit: 'p.u.' }),
    voltage.boolean('banksAllowed', 'Banks allowed', { help: 'A study may buy capacitor banks here.' }),
    more.choice('type', 'Bus type', types, { help: 'Set for you as generators come and go.' }),
    more.number('shuntMw', 'Shunt load', { unit: 'MW', help: 'Drawn at 1 p.u.' }),
    more.number('shuntMvar', 'Shunt injection', { unit: 'MVAr', help: 'Injected at 1 p.u.' }),
    more.number('xKm', 'East', { unit: 'km' }),
    more.number('yKm', 'North', { unit: 'km' }),
    more.number('area', 'Area'),
    more.number('zone', 'Zone'),
    fieldsOf<Bus>('Restoration').number('priority', 'Priority', {
      help: 'What each MW of its load counts for.',
    }),
    damagedField<Bus>(),
    ...LOAD_RESPONSE_FIELDS,
  ];
  const ofStarPoint = ['number', 'name', 'xKm', 'yKm', 'damaged'];
  return fields.map((field) =>
    ofStarPoint.includes(field.key)
      ? field
      : { ...field, applies: (bus, network) => !bus.starPoint && (field.applies?.(bus, network) ?? true) },
  );
}

function limitFields<R extends Pick<Generator, 'pMinMw' | 'pMaxMw' | 'qMinMvar' | 'qMaxMvar'>>(): Field<R>[] {
  const { number } = fieldsOf<R>('Limits');
  return [
    number('pMaxMw', 'Most P', { unit: 'MW' }),
    number('pMinMw', 'Least P', { unit: 'MW' }),
    number('qMaxMvar', 'Most Q', { unit: 'MVAr' }),
    number('qMinMvar', 'Least Q', { unit: 'MVAr' }),
  ];
}

function generatorFields(): Field<Generator>[] {
  const [main, schedule] = ['', 'Schedule'].map(fieldsOf<Generator>);
  return [
    busField('busId', 'Bus'),
    main.text('name', 'Name'),
    main.boolean('inService', 'In service'),
    schedule.number('pMw', 'Output', {
      unit: 'MW',
      help: 'The reference bus gives whatever balances the network.',
    }),
    schedule.number('qMvar', 'Reactive output', {
      unit: 'MVAr',
      help: 'Counts only at a bus that holds no voltage.',
    }),
    schedule.number('vg', 'Set-point', { unit: 'p.u.' }),
    ...limitFields<Generator>(),
    ...COST_FIELDS,
    damagedField(),
  ];
}

function candidateUnitFields(): Field<CandidateUnit>[] {
  const [main, cost] = ['', 'Cost of each unit'].map(fieldsOf<CandidateUnit>);
  const leavingItsType = (field: Field<CandidateUnit>): Field<CandidateUnit> => ({
    ...field,
    set: (unit, value, network) => ({ ...field.set(unit, value, network), typeId: null }),
    origin: (unit) => (unit.typeId === null ? null : 'derived'),
  });
  return [
    busField('busId', 'Bus'),
    main.choice('typeId', 'Type', {}, { choices: (_, network) => typeChoices(network.unitTypes) }),
    leavingItsType(main.text('name', 'Name')),
    main.number('maxUnits', 'Most units'),
    main.choice('pin', 'Pin', PINS, { help: 'Required asks for at least one unit.' }),
    main.number('vg', 'Set-point', { unit: 'p.u.' }),
    ...[
      ...limitFields<CandidateUnit>(),
      cost.number('cost', 'Construction', { unit: costUnit }),
      cost.number('costPerMwh', 'Operation', { unit: per('MWh') }),
    ].map(leavingItsType),
  ];
}

const bank = fieldsOf<Bank>('');
const scenario = fieldsOf<Scenario>('');
const conductor = fieldsOf<Row<'conductors'>>('');
const transformer = fieldsOf<Row<'transformerTypes'>>('');
const unitType = fieldsOf<Row<'unitTypes'>>('');
const bankType = fieldsOf<Row<'bankTypes'>>('');

export const FIELDS: { [T in EditableTable]: Field<Row<T>>[] } = {
  buses: busFields(),
  branches: BRANCH_FIELDS,
  generators: generatorFields(),
  candidateUnits: candidateUnitFields(),
  banks: [
    busField('busId', 'Bus'),
    bank.text('name', 'Name'),
    bank.number('mvar', 'Size', { unit: 'MVAr', help: 'Injected at 1 p.u.' }),
    bank.boolean('inService', 'In service'),
    bank.boolean('switched', 'Switched', { help: 'A switched bank may be off in some load scenarios.' }),
  ],
  shunts: SHUNT_FIELDS,
  scenarios: [
    scenario.text('name', 'Name'),
    scenario.number('loadFactor', 'Load factor', { help: 'Multiplies every load.' }),
    scenario.number('hoursPerYear', 'Duration', { unit: 'h/year' }),
  ],
  storageSites: STORAGE_SITE_FIELDS,
  profileSteps: PROFILE_FIELDS,
  conductors: [
    conductor.text('name', 'Name'),
    conductor.number('voltageKv', 'Level', { unit: 'kV' }),
    conductor.number('rOhmPerKm', 'R', { unit: 'Ω/km' }),
    conductor.number('xOhmPerKm', 'X', { unit: 'Ω/km' }),
    conductor.number('bMicrosiemensPerKm', 'B', { unit: 'µS/km' }),
    conductor.number('ratingAmps', 'Rating', { unit: 'A' }),
    conductor.number('costPerKm', 'Cost', { unit: per('km') }),
    conductor.number('fixedCost', 'Both bays', { unit: currency }),
  ],
  transformerTypes: [
    transformer.text('name', 'Name'),
    transformer.number('ratingMva', 'Rating', { unit: 'MVA' }),
    transformer.number('rPercent', 'R', { unit: '%' }),
    transformer.number('xPercent', 'X', { unit: '%' }),
    transformer.number('cost', 'Cost', { unit: currency }),
  ],
  unitTypes: [
    unitType.text('name', 'Name'),
    ...limitFields<Row<'unitTypes'>>(),
    unitType.number('cost', 'Construction', { unit: currency }),
    unitType.number('costPerMwh', 'Operation', { unit: per('MWh') }),
  ],
  bankTypes: [
    bankType.text('name', 'Name'),
    bankType.number('mvar', 'Size', { unit: 'MVAr' }),
    bankType.number('cost', 'Cost', { unit: currency }),
    bankType.number('switchedCost', 'Cost if switched', { unit: currency }),
  ],
};

const project = fieldsOf<Properties>('');

export const PROPERTY_FIELDS: Field<Properties>[] = [
  project.text('name', 'Name'),
  project.text('currency', 'Currency'),
  project.choice(
    'costUnit',
    'Costs are in',
    {},
    {
      help: "The unit of candidates' costs. Catalogue prices are always in the plain currency.",
      choices: ({ costUnit }) =>
        [...new Set([1, 1e3, 1e6, costUnit])].map((value, index) => ({
          value,
          label: ['Ones', 'Thousands', 'Millions'][index] ?? `× ${value}`,
        })),
    },
  ),
  project.number('baseMva', 'Base power', {
    unit: 'MVA',
    help: 'Impedances are converted, so that their ohms stay the same.',
  }),
  project.boolean('geographic', 'Drawn to scale', {
    help: 'Lengths, and so impedances and costs, follow the drawing.',
  }),
];

export const TABLE_WORDS: Record<EditableTable, { title: string; noun: string; plural: string }> = {
  buses: { title: 'Buses', noun: 'bus', plural: 'buses' },
  branches: { title: 'Branches', noun: 'branch', plural: 'branches' },
  generators: { title: 'Generators', noun: 'generator', plural: 'generators' },
  candidateUnits: { title: 'Sites', noun: 'candidate unit', plural: 'candidate units' },
  banks: { title: 'Banks', noun: 'bank', plural: 'banks' },
  shunts: { title: 'Shunts', noun: 'shunt', plural: 'shunts' },
  scenarios: { title: 'Scenarios', noun: 'scenario', plural: 'scenarios' },
  storageSites: { title: 'Storage sites', noun: 'storage site', plural: 'storage sites' },
  profileSteps: { title: 'Profile', noun: 'profile step', plural: 'profile steps' },
  conductors: { title: 'Conductors', noun: 'conductor', plural: 'conductors' },
  transformerTypes: { title: 'Transformers', noun: 'transformer type', plural: 'transformer types' },
  unitTypes: { title: 'Units', noun: 'unit type', plural: 'unit types' },
  bankTypes: { title: 'Banks', noun: 'bank type', plural: 'bank types' },
};
