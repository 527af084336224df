import type { Bus } from '../../../src-shared/network.ts';
import { quoted } from '../faults.ts';
import { centreOf, originOf, project } from '../geodesy.ts';
import type { Place } from '../geodesy.ts';
import { busNumberIn, CODE_KEY } from './draft.ts';
import { responsesIn } from './devices.ts';
import type { Draft } from './draft.ts';
import { given, NOT_NEGATIVE, POSITIVE, within } from './row.ts';
import type { TableRow } from './row.ts';

const TYPE_WORDS = new Map(
  Object.entries({
    load: 'load pq 1',
    voltage: 'voltage pv generator gen 2',
    reference: 'reference ref slack swing 3',
    isolated: 'isolated none 4',
  }).flatMap(([type, words]) => words.split(' ').map((word) => [word, type as Bus['type']] as const)),
);

function placeIn(row: TableRow, [lon, lat]: string[]): Place | undefined {
  if (row.has(lon) !== row.has(lat))
    return row.fault(row.has(lon) ? lat : lon, 'A place needs a longitude and a latitude.');
  const [longitude, latitude] = [row.number(lon, within(-180, 360)), row.number(lat, within(-90, 90))];
  return longitude === undefined || latitude === undefined ? undefined : [longitude, latitude];
}

/** A merge keeps the project's own settings, and only learns the bases of the file's values. */
export function applyProject(draft: Draft, [row, second]: TableRow[]): void {
  second?.fault(null, 'The project table has only one row.');
  const bases = given({
    baseMva: row.number('baseMva', POSITIVE),
    costUnit: row.number('costUnit', POSITIVE),
  });
  Object.assign(draft.fileBases, bases);
  draft.knowsBase = true;
  const origin = placeIn(row, ['originLongitude', 'originLatitude']);
  if (draft.original.buses.length) return;
  const names = given({ name: row.text('name'), currency: row.text('currency') });
  draft.network.properties = { ...draft.network.properties, ...bases, ...names };
  if (origin && !originOf(draft.network)) draft.setOrigin(origin);
}

function loadIn(row: TableRow): Partial<Pick<Bus, 'loadMw' | 'loadMvar'>> {
  const load = row.numbers('loadMw', 'loadMvar');
  const factor = row.number('powerFactor', [
    (value) => value !== 0 && Math.abs(value) <= 1,
    'a power factor, at most 1',
  ]);
  if (factor === undefined || load.loadMw === undefined) return load;
  return { loadMvar: (load.loadMw * Math.sqrt(1 - factor ** 2)) / factor, ...load };
}

export function applyBuses(draft: Draft, rows: TableRow[]): void {
  const places = rows.map((row) => placeIn(row, ['longitude', 'latitude']));
  const known = places.filter((place) => place !== undefined);
  if (known.length && !originOf(draft.network)) {
    if (draft.original.properties.geographic && draft.original.buses.some((bus) => bus.xKm !== null))
      draft.assumed.add(
        "The drawing was not tied to a map, so the middle of the file's points is its (0, 0).",
      );
    draft.setOrigin(centreOf(known));
  }
  const origin = originOf(draft.network);
  const labels = rows.map((row) => row.text('bus'));
  for (const label of labels) draft.reserveNumber(busNumberIn(label ?? '') ?? 0);
  const listed = new Set<number>();
  const placed = new Set<number>();
  rows.forEach((row, k) => {
    const name = row.text('name');
    const [label, place] = [labels[k], places[k]];
    const key = label ?? name;
    if (key === undefined && !place) return row.fault('bus', 'A bus needs a number or a name.');
    const [found, other] = key === undefined ? [] : draft.busesCalled(key, label === undefined);
    const column = label === undefined ? 'name' : 'bus';
    if (other) return row.fault(column, `Several buses are named ${quoted(key ?? '')}. Use the number.`);
    if (found && listed.has(found.id)) return row.fault(column, `Bus ${quoted(key ?? '')} is listed twice.`);
    const number = busNumberIn(label ?? '');
    if (number === null && /^[-+]?[\d.,]+$/.test(label ?? ''))
      row.fault('bus', 'A bus number is a whole number from 0 up.');
    const code = number === null ? label : undefined;
    const before = found ?? draft.newBus(number, code ?? '');
    const type = row.choice('type', TYPE_WORDS, 'load, voltage, reference or isolated');
    const position = place && origin ? project(origin, place) : row.numbers('xKm', 'yKm');
    if (!place && row.has('xKm') !== row.has('yKm'))
      row.fault(row.has('xKm') ? 'yKm' : 'xKm', 'A position needs both X and Y.');
    const bus: Bus = {
      ...before,
      ...given({
        name,
        type,
        baseKv: row.number('baseKv', NOT_NEGATIVE),
        banksAllowed: row.flag('banksAllowed'),
        starPoint: row.flag('starPoint'),
        priority: row.number('priority', POSITIVE),
        damaged: row.flag('damaged'),
      }),
      ...row.numbers('shuntMw', 'shuntMvar', 'vmin', 'vmax', 'vm', 'vaDeg', 'area', 'zone'),
      ...loadIn(row),
      ...responsesIn(row, before),
      ...position,
      ...(code && name && code !== name ? { carried: { ...before.carried, [CODE_KEY]: code } } : {}),
    };
    if (bus.vmin > bus.vmax)
      row.fault('vmin', `The lower voltage limit ${bus.vmin} is above the upper, ${bus.vmax}.`);
    if (!found && !(row.has('vmin') && row.has('vmax')))
      draft.assumed.add('Voltage limits that are not given are 0.95 and 1.05 p.u.');
    if (!found && !row.has('baseKv'))
      draft.assumed.add('Buses with no voltage level have 0 kV, which stands for unknown.');
    if (!found && row.unit('loadMw') && !row.has('loadMw'))
      draft.assumed.add('Buses whose load is empty or n/a have none.');
    if (type) draft.untyped.delete(bus.id);
    if ('xKm' in position) placed.add(bus.id);
    listed.add(bus.id);
    draft.put('buses', bus);
  });
  const { buses, properties } = draft.network;
  if (!placed.size || properties.geographic) return;
  if (buses.every((bus) => placed.has(bus.id) || bus.xKm === null))
    draft.network.properties = { ...properties, geographic: true };
  else draft.assumed.add('Other buses have only a layout position, so lengths do not follow the drawing.');
}

/** The loads at one bus add up, and take the place of the load that it had. */
export function applyLoads(draft: Draft, rows: TableRow[]): void {
  const totals = new Map<number, { loadMw: number; loadMvar?: number }>();
  for (const row of rows) {
    const bus = draft.busIn(row, 'bus');
    const { loadMw = 0, loadMvar } = loadIn(row);
    const share = row.flag('status') === false ? 0 : 1;
    if (!bus) continue;
    if (totals.has(bus.id)) draft.assumed.add('Loads at the same bus are added up.');
    if (loadMvar === undefined)
      draft.assumed.add('A bus for which no reactive load is given keeps the one it had.');
    const total = totals.get(bus.id) ?? { loadMw: 0 };
    total.loadMw += share * loadMw;
    if (loadMvar !== undefined) total.loadMvar = (total.loadMvar ?? 0) + share * loadMvar;
    totals.set(bus.id, total);
  }
  for (const [id, total] of totals) {
    if (draft.bus(id).loadMw) draft.assumed.add('The loads take the place of those that their buses had.');
    draft.put('buses', { ...draft.bus(id), ...total });
  }
}

/** Where the table gives no types, generators hold their buses' voltage, and the largest is the reference. */
export function inferBusTypes(draft: Draft): void {
  const { generators, buses } = draft.network;
  const units = generators.filter((unit) => unit.inService && draft.untyped.has(unit.busId));
  if (!units.length) return;
  for (const { busId } of units) draft.put('buses', { ...draft.bus(busId), type: 'voltage' });
  draft.assumed.add('Buses with a generator and no type hold their voltage.');
  if (buses.some((bus) => bus.type === 'reference')) return;
  const largest = draft.bus(units.reduce((a, b) => (b.pMaxMw > a.pMaxMw ? b : a)).busId);
  draft.put('buses', { ...largest, type: 'reference' });
  draft.assumed.add(`Bus ${largest.number}, with the largest generator, is the reference.`);
}
