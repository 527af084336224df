import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Bus, Network } from '../../../src-shared/network.ts';
import { TABLE_KINDS } from '../../../src-shared/table-import.ts';
import type { TableKind } from '../../../src-shared/table-import.ts';
import { count } from '../../../src-shared/text.ts';
import { decodeText } from '../decode.ts';
import { atLine, PlacedError, quoted } from '../faults.ts';
import { lookupById } from '../format.ts';
import type { Exported } from '../format.ts';
import { originOf, ROUTE_KEY, routeLengthKm, unproject } from '../geodesy.ts';
import type { Place } from '../geodesy.ts';
import { checkNesting, checkRowCount } from '../limits.ts';
import { notesOn, outputTables, valuesOf } from './output.ts';
import { checkCellCount, MAX_COLUMNS } from './sheet.ts';
import type { Cell, Sheet } from './sheet.ts';
import { keyOf, wordsOf } from './units.ts';

type Json = Partial<Record<string, unknown>>;

/** The property that says which table a feature belongs to, where its geometry does not. */
const TABLE_PROPERTY = 'table';
const WGS_84 = 'GeoJSON is in degrees of longitude and latitude. Export the layer in WGS 84 (EPSG:4326).';
/** The largest gap between the parts of a route, and between its end and a bus that has not moved. */
const GAP_KM = 0.05;

const asObject = (value: unknown): Json => (typeof value === 'object' && value !== null ? value : {});

/** `JSON.parse` cannot be stopped, so its work is measured first. */
function parseJson(text: string): unknown {
  let [depth, items, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{' || character === ',') {
      checkCellCount(++items);
      if (character !== ',') checkNesting(++depth);
    }
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    if (depth > 0) throw new InputError('The JSON is cut off or lacks a closing bracket.');
    // V8 gives either the line or the text about the fault.
    const line = /\(line (\d+)/.exec(String(error))?.[1];
    if (line) throw atLine(Number(line), 'This is not valid JSON.');
    const near = /, (?:\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(String(error))?.[1];
    throw new InputError(`This is not valid JSON${near ? ` near ${quoted(near)}` : ''}.`);
  }
}

function placeFrom(position: unknown, feature: string): Place {
  const [longitude, latitude] = (Array.isArray(position) ? position : []) as unknown[];
  if (typeof longitude !== 'number' || typeof latitude !== 'number')
    throw new PlacedError(feature, 'A position needs two numbers.');
  if (Math.abs(longitude) > 360 || Math.abs(latitude) > 90)
    throw new PlacedError(feature, `${longitude}, ${latitude} is no place on Earth. ${WGS_84}`);
  return [longitude, latitude];
}

/** The parts of a MultiLineString are joined end to end, turning any that was drawn backwards. */
function routeFrom(parts: unknown, feature: string): Place[] {
  const route: Place[] = [];
  const meet = (a: Place | undefined, b: Place | undefined): boolean =>
    !!a && !!b && routeLengthKm([a, b]) <= GAP_KM;
  for (const [k, part] of (Array.isArray(parts) && parts.length ? (parts as unknown[]) : [null]).entries()) {
    if (!Array.isArray(part) || part.length < 2)
      throw new PlacedError(feature, 'A route needs at least two positions.');
    const places = part.map((position) => placeFrom(position, feature));
    if (k === 1 && ![places[0], places.at(-1)].some((end) => meet(route.at(-1), end))) route.reverse();
    if (k && !meet(route.at(-1), places[0])) places.reverse();
    if (k && !meet(route.at(-1), places[0]))
      throw new PlacedError(feature, 'The parts of the route do not join end to end.');
    for (const place of places) route.push(place);
  }
  return route;
}

function cellFrom(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'string' || typeof value === 'boolean') return String(value).trim();
  return value === null ? '' : { shown: '…', problem: 'The property is a list or an object.' };
}

/** Points are buses and routes are lines, each with its properties as columns. */
export function readGeoJson(bytes: Uint8Array, summary: ImportSummary): Sheet[] {
  const root = asObject(parseJson(decodeText(bytes, summary)));
  const features = root.type === 'Feature' ? [root] : root.features;
  if (!Array.isArray(features)) throw new InputError('This is not a GeoJSON FeatureCollection.');
  checkRowCount(features.length);
  const crs = asObject(asObject(root.crs).properties).name;
  if (typeof crs === 'string' && !/CRS84|\b(4326|4258|4269|4283|4979)$/.test(crs))
    throw new InputError(`The coordinates are in ${quoted(crs)}. ${WGS_84}`);
  const layers = new Map<TableKind, { sheet: Sheet; columns: Map<string, number> }>();
  let [others, cellCount] = [0, 0];
  features.forEach((item, index) => {
    const feature = `feature ${index + 1}`;
    const { geometry, properties } = asObject(item);
    const { type, coordinates } = asObject(geometry);
    const isPoint =
      type === 'Point' || (type === 'MultiPoint' && Array.isArray(coordinates) && coordinates.length === 1);
    const isRoute = type === 'LineString' || type === 'MultiLineString';
    const { [TABLE_PROPERTY]: named, ...values } = asObject(properties);
    const hasCost = Object.entries(values).some(
      ([key, value]) => value && /^(construction)?cost/.test(keyOf(key)),
    );
    const shape = isPoint ? 'buses' : isRoute ? (hasCost ? 'candidates' : 'lines') : null;
    const kind = TABLE_KINDS.find((each) => each === named) ?? shape;
    if (!kind) return void others++;
    const route = isRoute
      ? routeFrom(type === 'LineString' ? [coordinates] : coordinates, feature)
      : undefined;
    // The geometry gives the true place and length, where properties of these names may be in any unit.
    const replaced = isPoint
      ? /^(x|y|lon|long|lng|longitude|lat|latitude)$/
      : isRoute
        ? /^(len|length|distance)$/
        : /^$/;
    const entries = Object.entries(values).filter(([key]) => !replaced.test(keyOf(key)));
    if (isPoint && kind === 'buses') {
      const place = placeFrom(type === 'Point' ? coordinates : (coordinates as unknown[])[0], feature);
      entries.push(['Longitude', place[0]], ['Latitude', place[1]]);
    }
    const layer = layers.get(kind) ?? {
      sheet: { name: kind, layer: kind, rows: [{ number: 0, cells: [] }], usualDecimalMark: '.' },
      columns: new Map<string, number>(),
    };
    layers.set(kind, layer);
    const [header] = layer.sheet.rows;
    for (const [key] of entries)
      if (!layer.columns.has(key)) layer.columns.set(key, header.cells.push(key) - 1);
    if (header.cells.length > MAX_COLUMNS)
      throw new InputError(`The features exceed the limit of ${MAX_COLUMNS} properties.`);
    checkCellCount((cellCount += header.cells.length));
    const cells = header.cells.map((): Cell => '');
    for (const [key, value] of entries) cells[layer.columns.get(key) ?? 0] = cellFrom(value);
    layer.sheet.rows.push({ number: index + 1, cells, route });
    if (kind === 'candidates' && named !== kind && !summary.assumed.includes(PRICED))
      summary.assumed.push(PRICED);
  });
  if (!layers.size) throw new InputError('The file holds no points and no routes.');
  if (others) summary.leftOut.push(`${count(others, 'feature')} with neither a point nor a route.`);
  return [...layers.values()].map(({ sheet }) => sheet);
}

const PRICED = 'Routes with a cost are candidates, unless their status says existing.';

export function writeGeoJson(network: Network): Exported {
  const notes = notesOn('GeoJSON', network);
  const known = originOf(network);
  const origin = known ?? [0, 0];
  const busOf = lookupById(network.buses);
  const placeOf = ({ xKm, yKm }: Bus): Place | null =>
    network.properties.geographic && xKm !== null && yKm !== null ? unproject(origin, xKm, yKm) : null;
  const unplaced = network.buses.filter((bus) => !placeOf(bus)).length;
  if (unplaced)
    notes.push(`${count(unplaced, 'bus', 'buses')} with no true position: written without geometry.`);
  if (!known && unplaced < network.buses.length)
    notes.push('The drawing is not tied to a map, so it lies around longitude 0, latitude 0.');

  const geometryOf = (kind: TableKind, row: Record<string, unknown>): object | null => {
    const at = (id: unknown): Place | null => (typeof id === 'number' ? placeOf(busOf(id)) : null);
    const [from, to] = [at(row.fromBusId), at(row.toBusId)];
    if (from && to)
      return {
        type: 'LineString',
        coordinates: routeBetween(from, to, (row.carried as Bus['carried'])[ROUTE_KEY]),
      };
    const place = at(kind === 'buses' ? row.id : row.busId);
    return place && { type: 'Point', coordinates: place };
  };
  const values = valuesOf(network);
  const project = values.project.map((row) => ({
    ...row,
    ...(unplaced < network.buses.length ? { originLongitude: origin[0], originLatitude: origin[1] } : {}),
  }));
  const buses = values.buses.map((row) => ({ ...row, xKm: null, yKm: null }));
  const features = outputTables({ ...values, project, buses }).flatMap(({ kind, headers, rows }) => {
    const keys = headers.map((header) => wordsOf(header.replace('p.u.', 'pu')).join('_'));
    return rows.map((cells, k) => {
      const properties = {
        [TABLE_PROPERTY]: kind,
        ...Object.fromEntries(keys.map((key, j) => [key, cells[j]])),
      };
      return JSON.stringify({ type: 'Feature', geometry: geometryOf(kind, values[kind][k]), properties });
    });
  });
  const text = `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
  return { bytes: new TextEncoder().encode(text), notes };
}

/** The imported route, led on to its buses where they lie elsewhere. */
function routeBetween(from: Place, to: Place, carried: unknown): Place[] {
  const numbers = Array.isArray(carried) ? (carried as number[]) : [];
  const route = Array.from({ length: numbers.length >> 1 }, (_, k): Place => [
    numbers[2 * k],
    numbers[2 * k + 1],
  ]);
  if (!route.length) return [from, to];
  const away = (bus: Place, k: number): number => routeLengthKm([bus, route.at(k) ?? bus]);
  if (away(from, -1) + away(to, 0) < away(from, 0) + away(to, -1)) route.reverse();
  return [...(away(from, 0) > GAP_KM ? [from] : []), ...route, ...(away(to, -1) > GAP_KM ? [to] : [])];
}
