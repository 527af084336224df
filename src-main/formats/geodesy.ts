import geodesic from 'geographiclib-geodesic';
import type { Network } from '../../src-shared/network.ts';

export type Place = [longitude: number, latitude: number];

/** The carried table that ties the drawing's (0, 0) to the Earth. */
export const ORIGIN_TABLE = 'geo_origin';
/** The carried longitudes and latitudes of a line's route. */
export const ROUTE_KEY = 'geo.route';

const EARTH = geodesic.Geodesic.WGS84;
const RADIANS = Math.PI / 180;

export function originOf({ carriedTables }: Network): Place | null {
  const row = carriedTables.find(({ name }) => name === ORIGIN_TABLE)?.rows[0];
  return row?.length === 2 && row.every(Number.isFinite) ? [Number(row[0]), Number(row[1])] : null;
}

/** The middle of the places, also where they lie across the date line. */
export function centreOf(places: Place[]): Place {
  const mean = (value: (place: Place) => number): number =>
    places.reduce((sum, each) => sum + value(each), 0) / places.length;
  const longitude = Math.atan2(
    mean(([lon]) => Math.sin(lon * RADIANS)),
    mean(([lon]) => Math.cos(lon * RADIANS)),
  );
  return [longitude / RADIANS, mean(([, latitude]) => latitude)].map((degrees) =>
    Number(degrees.toFixed(2)),
  ) as Place;
}

/** The azimuthal equidistant projection. Within 300 km of the origin it stretches no distance by more than 0.04%. */
export function project(origin: Place, [longitude, latitude]: Place): { xKm: number; yKm: number } {
  const { s12 = 0, azi1 = 0 } = EARTH.Inverse(origin[1], origin[0], latitude, longitude);
  return { xKm: (s12 / 1000) * Math.sin(azi1 * RADIANS), yKm: (s12 / 1000) * Math.cos(azi1 * RADIANS) };
}

export function unproject(origin: Place, xKm: number, yKm: number): Place {
  const { lon2 = 0, lat2 = 0 } = EARTH.Direct(
    origin[1],
    origin[0],
    Math.atan2(xKm, yKm) / RADIANS,
    1000 * Math.hypot(xKm, yKm),
  );
  return [Number(lon2.toFixed(9)), Number(lat2.toFixed(9))];
}

/** Along the WGS 84 ellipsoid. */
export function routeLengthKm(route: Place[]): number {
  const legs = route
    .slice(1)
    .map(([lon, lat], k) => EARTH.Inverse(route[k][1], route[k][0], lat, lon).s12 ?? 0);
  return legs.reduce((sum, metres) => sum + metres, 0) / 1000;
}
