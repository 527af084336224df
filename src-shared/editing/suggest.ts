import { Delaunay } from 'd3-delaunay';
import type { Bus, Network } from '../network.ts';
import { positionOf, routeKey } from './edit.ts';
import type { Point } from './edit.ts';

export type Suggestion =
  | { method: 'triangulation' }
  | { method: 'nearest'; neighbours: number }
  | { method: 'within'; maxKm: number };

type Pair = [number, number];

/** More than any study could choose from, and a bound on the work. */
const MOST_ROUTES = 20_000;

const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function pairsAmong(points: Point[], suggestion: Suggestion): Pair[] {
  const mesh = Delaunay.from(
    points,
    (point) => point.x,
    (point) => point.y,
  );
  const adjacent = points.map((_, index) => [...mesh.neighbors(index)].filter((other) => other >= 0));
  if (suggestion.method === 'triangulation')
    return adjacent.flatMap((others, a) => others.map((b): Pair => [a, b]));

  const most = suggestion.method === 'nearest' ? suggestion.neighbours : Infinity;
  const reach = suggestion.method === 'within' ? suggestion.maxKm : Infinity;
  const pairs: Pair[] = [];
  // The next nearest point is always a Delaunay neighbour of the point or of a nearer one.
  for (const [a, origin] of points.entries()) {
    const seen = new Set([a, ...adjacent[a]]);
    const frontier = new Set(adjacent[a]);
    for (let found = 0; found < most && frontier.size && pairs.length < 2 * MOST_ROUTES; found++) {
      const b = [...frontier].reduce((p, q) => (apart(origin, points[q]) < apart(origin, points[p]) ? q : p));
      if (apart(origin, points[b]) > reach) break;
      pairs.push([a, b]);
      frontier.delete(b);
      for (const next of adjacent[b]) {
        if (!seen.has(next)) frontier.add(next);
        seen.add(next);
      }
    }
  }
  return pairs;
}

/** Pairs of bus ids, within each voltage level, that no branch joins yet. */
export function suggestRoutes(network: Network, buses: readonly Bus[], suggestion: Suggestion): Pair[] {
  const taken = new Set(network.branches.map((branch) => routeKey(branch.fromBusId, branch.toBusId)));
  const routes: Pair[] = [];
  for (const level of Map.groupBy(
    buses.filter((bus) => positionOf(bus) && !bus.starPoint),
    (bus) => bus.baseKv,
  ).values()) {
    const points = level.flatMap((bus) => positionOf(bus) ?? []);
    for (const [a, b] of pairsAmong(points, suggestion)) {
      const key = routeKey(level[a].id, level[b].id);
      if (a === b || taken.has(key)) continue;
      taken.add(key);
      routes.push([level[Math.min(a, b)].id, level[Math.max(a, b)].id]);
    }
  }
  return routes.slice(0, MOST_ROUTES);
}
