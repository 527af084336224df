import type { TableKind } from '../../../src-shared/table-import.ts';
import { COST_UNIT, keyOf, UNITS } from './units.ts';
import type { Unit } from './units.ts';

export interface TableField {
  /** Where it can be, the name of the network's own field. */
  id: string;
  label: string;
  /** Header names without case or spaces, the most telling first. */
  names: string[];
  isNumber: boolean;
  units: Unit[];
  required: boolean;
  /** No unit is usual enough to be assumed. */
  needsUnit: boolean;
}

/** A label that ends in `*` marks a required column. */
function text(id: string, label: string, names = ''): TableField {
  const plain = label.replace('*', '');
  const all = [keyOf(plain), ...names.split(' ')].filter(Boolean);
  return {
    id,
    label: plain,
    names: all,
    isNumber: false,
    units: [],
    required: plain !== label,
    needsUnit: false,
  };
}

function number(id: string, label: string, units: Unit[] = [], names = ''): TableField {
  const needsUnit = units === UNITS.impedance || units === UNITS.susceptance;
  return { ...text(id, label, names), isNumber: true, units, needsUnit };
}

const BUS_NAMES = 'busnumber busno busnr busid busi node nodeid substation station';
const name = text('name', 'Name', 'label description');
const atBus = text('bus', 'Bus*', `${BUS_NAMES} genbus busname site`);
const status = text('status', 'In service', 'status brstatus state active');
const damaged = text('damaged', 'Damaged');
const pin = text('pin', 'Pin');
const cost = number('cost', 'Cost', UNITS.cost, 'constructioncost investment capex price');
const costPerMwh = number('costPerMwh', 'Cost per MWh', [], 'energycost marginalcost costmoneymwh');
const setPoint = number('vg', 'Set-point', UNITS.level, 'vg vset voltagesetpoint');

const load = [
  number(
    'loadMw',
    'Load P',
    UNITS.power,
    'pload pd load demand activepower activeload peakload p power mw kw',
  ),
  number('loadMvar', 'Load Q', UNITS.reactive, 'qload qd reactivepower reactiveload q load demand mvar kvar'),
  number('powerFactor', 'Power factor', [], 'pf cosphi cosφ'),
];

const limits = (required: string): TableField[] => [
  number('pMaxMw', `P max${required}`, UNITS.power, 'maxp capacity size'),
  number('pMinMw', 'P min', UNITS.power, 'minp'),
  number('qMaxMvar', 'Q max', UNITS.reactive, 'maxq'),
  number('qMinMvar', 'Q min', UNITS.reactive, 'minq'),
];

const control = [
  text('automatic', 'Automatic'),
  text('heldBus', 'Held bus', 'controlledbus regulatedbus'),
  number('bandLow', 'Band from'),
  number('bandHigh', 'Band to'),
];

const response = ['P', 'Q'].flatMap((letter) => [
  number(`${letter.toLowerCase()}Exponent`, `${letter} exponent`),
  number(`${letter.toLowerCase()}Current`, `${letter} current share`),
  number(`${letter.toLowerCase()}Impedance`, `${letter} impedance share`),
]);

const branch = [
  text('from', 'From*', 'frombus fbus busfrom fromnode bus1 start source hvbus'),
  text('to', 'To*', 'tobus tbus busto tonode bus2 end target lvbus'),
  name,
  text('kind', 'Kind'),
  status,
  number('lengthKm', 'Length', UNITS.length, 'len distance km'),
  text('conductor', 'Conductor', 'conductortype linetype stdtype'),
  number('rPu', 'R', UNITS.impedance, 'resistance brr'),
  number('xPu', 'X', UNITS.impedance, 'reactance brx'),
  number('bPu', 'B', UNITS.susceptance, 'susceptance charging brb c capacitance'),
  number('ratingMva', 'Rating', UNITS.rating, 'ratea rate capacity limit ampacity maxi imax mva'),
  number('emergencyRatingMva', 'Emergency rating', UNITS.rating, 'rateb'),
  number('shortTermRatingMva', 'Short-term rating', UNITS.rating, 'ratec'),
  number('tap', 'Tap', [], 'ratio tapratio'),
  number('shiftDeg', 'Shift', UNITS.angle, 'phaseshift'),
  number('angleMinDeg', 'Angle min', UNITS.angle, 'angmin'),
  number('angleMaxDeg', 'Angle max', UNITS.angle, 'angmax'),
  cost,
  pin,
  number('circuits', 'Circuits', [], 'parallel numberofcircuits maxcircuits'),
  damaged,
  text('switchable', 'Switchable'),
  text('holds', 'Tap holds'),
  number('lowest', 'Lowest tap'),
  number('highest', 'Highest tap'),
  number('positions', 'Tap positions'),
  ...control,
];

export const FIELDS: Record<TableKind, TableField[]> = {
  project: [
    number('baseMva', 'Base power*', UNITS.apparent, 'basemva'),
    name,
    text('currency', 'Currency'),
    number('costUnit', 'Cost unit'),
    number('originLongitude', 'Origin longitude'),
    number('originLatitude', 'Origin latitude'),
  ],
  conductors: [
    text('name', 'Name*', 'conductor type'),
    number('voltageKv', 'Voltage*', UNITS.voltage, 'kv'),
    number('rOhmPerKm', 'R*', UNITS.ohmsPerKm, 'resistance'),
    number('xOhmPerKm', 'X*', UNITS.ohmsPerKm, 'reactance'),
    number('bMicrosiemensPerKm', 'B', UNITS.microsiemensPerKm, 'susceptance'),
    number('ratingAmps', 'Rating', UNITS.current, 'ampacity'),
    number('costPerKm', 'Cost per km'),
    number('fixedCost', 'Fixed cost'),
  ],
  buses: [
    text('bus', 'Bus', `${BUS_NAMES} number no nr id`),
    text('name', 'Name', 'busname nodename substationname stationname substation station label'),
    text('type', 'Type', 'bustype'),
    number(
      'baseKv',
      'Voltage',
      UNITS.voltage,
      'basekv basevoltage nominalvoltage voltagelevel vn un vnom base kv',
    ),
    ...load,
    number('shuntMw', 'Shunt P', UNITS.power, 'gs'),
    number('shuntMvar', 'Shunt Q', UNITS.reactive, 'bs shunt'),
    number('vmin', 'V min', UNITS.level, 'minvoltage minvm umin'),
    number('vmax', 'V max', UNITS.level, 'maxvoltage maxvm umax'),
    number('vm', 'Vm', UNITS.level),
    number('vaDeg', 'Va', UNITS.angle),
    number('area', 'Area'),
    number('zone', 'Zone'),
    number('xKm', 'X', UNITS.length, 'easting'),
    number('yKm', 'Y', UNITS.length, 'northing'),
    number('longitude', 'Longitude', UNITS.angle, 'lon long lng'),
    number('latitude', 'Latitude', UNITS.angle, 'lat'),
    text('banksAllowed', 'Banks allowed'),
    number('priority', 'Priority'),
    damaged,
    ...response,
    text('starPoint', 'Star point'),
  ],
  loads: [
    { ...atBus, names: [...atBus.names, 'name'] },
    { ...load[0], required: true },
    ...load.slice(1),
    status,
  ],
  lines: branch,
  candidates: branch,
  generators: [
    atBus,
    name,
    status,
    number('pMw', 'P', UNITS.power, 'pg output'),
    number('qMvar', 'Q', UNITS.reactive, 'qg'),
    ...limits('*'),
    setPoint,
    number('baseMva', 'Machine base', UNITS.apparent, 'mbase'),
    number('costPerHour', 'Cost per hour'),
    costPerMwh,
    number('quadraticCost', 'Quadratic cost'),
    text('profile', 'Follows', 'profile'),
    damaged,
  ],
  sites: [
    atBus,
    text('name', 'Name', 'unit unittype type technology'),
    ...limits('*'),
    setPoint,
    number('maxUnits', 'Max units', [], 'units'),
    { ...cost, required: true },
    costPerMwh,
    pin,
  ],
  banks: [
    atBus,
    name,
    status,
    number('mvar', 'Size*', UNITS.reactive, 'rating mvar kvar'),
    text('switched', 'Switched'),
  ],
  shunts: [
    atBus,
    name,
    status,
    text('steps', 'Steps*', 'stepsmvar'),
    number('mvar', 'Setting', UNITS.reactive),
    text('continuous', 'Continuous'),
    ...control,
  ],
  storage: [
    atBus,
    name,
    number('maxMw', 'Most power', UNITS.power, 'maxpower max'),
    number('maxMwh', 'Most energy', UNITS.energy, 'maxenergy maxmwh'),
    number('costPerMw', 'Cost per MW*', UNITS.costPerPower, 'powercost'),
    number('costPerMwh', 'Cost per MWh*', UNITS.costPerEnergy, 'energycost'),
    number('fixedCost', 'Fixed cost', UNITS.cost),
    number('chargeEfficiency', 'Charge efficiency', UNITS.level),
    number('dischargeEfficiency', 'Discharge efficiency', UNITS.level),
  ],
  profile: [
    number('hours', 'Duration', [], 'durationh'),
    number('load', 'Load factor*', UNITS.level, 'load demand'),
    number('solar', 'Solar', UNITS.level, 'pv sun'),
    number('wind', 'Wind', UNITS.level),
    number('price', 'Price', UNITS.price),
    text('day', 'Day', 'season'),
    number('daysPerYear', 'Days per year', [], 'weight days'),
  ],
};

/** What a sheet's name or a title says of its table. The first that fits holds. */
export const TITLES: [TableKind, RegExp][] = [
  ['storage', /storage|batter/],
  ['profile', /profile/],
  ['sites', /\bsites?\b|candidate (unit|gen)|\bne gen/],
  ['candidates', /candidate|\bne branch|new lines|\broutes?\b|corridor/],
  ['conductors', /conductor/],
  ['loads', /\bloads?\b|demand/],
  ['lines', /\blines?\b|branch|transformer|cable|circuit/],
  ['generators', /generat|\bgens?\b|plants/],
  ['shunts', /^shunts$|switched shunt/],
  ['banks', /bank|capacitor/],
  ['buses', /\bbus|node|station/],
];

export function headerOf({ label, units }: TableField): string {
  return units.length && units[0] !== COST_UNIT ? `${label} (${units[0].name})` : label;
}
