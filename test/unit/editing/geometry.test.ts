import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { newBranch, newBus, newNetwork } from '../../../src-shared/defaults.ts';
import { suggestRoutes } from '../../../src-shared/editing/suggest.ts';
import { layOut } from '../../../src-shared/layout/layout.ts';

const networkAt = (places) => ({
  ...newNetwork(),
  buses: places.map(([xKm, yKm], index) => newBus({ id: index + 1, xKm, yKm })),
});
const routes = (network, suggestion) => suggestRoutes(network, network.buses, suggestion).map(String).sort();
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

test('routes up to a length are those that brute force finds', async () => {
  const places = fc.uniqueArray(fc.tuple(fc.nat(30), fc.nat(30)), {
    minLength: 2,
    maxLength: 25,
    selector: String,
  });
  const property = fc.property(places, fc.nat(40), (points, whole) => {
    const maxKm = whole + 0.01;
    const expected = points.flatMap(([x, y], a) =>
      points.flatMap(([u, v], b) =>
        a < b && Math.hypot(x - u, y - v) <= maxKm ? [`${a + 1},${b + 1}`] : [],
      ),
    );
    expect(routes(networkAt(points), { method: 'within', maxKm })).toEqual(expected.sort());
  });
  await fc.assert(property, { seed: 1 });
});

test('a triangulation takes the short diagonal, and skips what is drawn', () => {
  const kite = networkAt([
    [0, 0],
    [10, 3],
    [20, 0],
    [10, -3],
  ]);
  const network = { ...kite, branches: [newBranch({ id: 1, fromBusId: 2, toBusId: 1 })] };
  expect(routes(network, { method: 'triangulation' })).toEqual(['1,4', '2,3', '2,4', '3,4']);
});

test('buses in a row find their nearest neighbours', () => {
  const row = networkAt([
    [0, 0],
    [1, 0],
    [5, 0],
    [7, 0],
  ]);
  expect(routes(row, { method: 'nearest', neighbours: 1 })).toEqual(['1,2', '3,4']);
});

test('a radial feeder is drawn from its source with no bus on another and no crossing', async () => {
  const turn = (a, b, c) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
  const property = fc.property(fc.array(fc.nat(), { minLength: 1, maxLength: 40, size: 'max' }), (picks) => {
    const closed = picks.map((pick, index) => [index - (pick % Math.min(index + 1, 3)), index + 1]);
    const points = layOut({ size: picks.length + 1, closed, open: [], sources: [0] });
    expect(new Set(points.map(({ x, y }) => `${x} ${y}`)).size).toBe(points.length);
    expect(Math.min(...points.map(({ x }) => x))).toBe(points[0].x);
    const segments = closed.map((ends) => ends.map((end) => points[end]));
    const crossing = segments.filter(([a, b]) =>
      segments.some(([c, d]) => turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0),
    );
    expect(crossing).toEqual([]);
  });
  await fc.assert(property, { seed: 2 });
});

test.each([6, 24])('a mesh %i buses wide unfolds, with a lone bus clear of it', (side) => {
  const size = side * side;
  const closed = Array.from({ length: size }, (_, at) => [
    ...((at + 1) % side ? [[at, at + 1]] : []),
    ...(at + side < size ? [[at, at + side]] : []),
  ]).flat();
  const points = layOut({ size: size + 1, closed, open: [], sources: [0] });
  const lengths = closed.map(([a, b]) => apart(points[a], points[b]));
  const gaps = points.map((a) => Math.min(...points.filter((b) => a !== b).map((b) => apart(a, b))));
  expect(Math.max(...lengths)).toBeLessThan(3 * Math.min(...gaps));
});
