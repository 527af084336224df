import { sum } from '../editing/edit.ts';
import type { Point } from '../editing/edit.ts';
import type { Network } from '../network.ts';
import { stressLayout } from './stress.ts';
import { treeLayout } from './tree.ts';

/** All that a layout needs, by the index of each bus. It is small, to be sent to a worker. */
export interface Graph {
  size: number;
  /** Branches that carry power. */
  closed: [number, number][];
  /** Candidates and open branches. */
  open: [number, number][];
  sources: number[];
}

export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

const KM_PER_HOP = 10;

export function boundsOf(points: Iterable<Point>): Bounds {
  const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.bottom = Math.min(bounds.bottom, y);
    bounds.top = Math.max(bounds.top, y);
  }
  return bounds;
}

export function graphOf({ buses, branches }: Network): Graph {
  const indexOf = new Map(buses.map((bus, index) => [bus.id, index]));
  const graph: Graph = { size: buses.length, closed: [], open: [], sources: [] };
  for (const { fromBusId, toBusId, inService, candidate } of branches)
    graph[inService && !candidate ? 'closed' : 'open'].push([
      indexOf.get(fromBusId) ?? 0,
      indexOf.get(toBusId) ?? 0,
    ]);
  graph.sources = buses.flatMap((bus, index) => (bus.type === 'reference' ? [index] : []));
  return graph;
}

function adjacency(size: number, edges: readonly [number, number][]): number[][] {
  const sets = Array.from({ length: size }, () => new Set<number>());
  for (const [a, b] of edges) {
    if (a === b) continue;
    sets[a].add(b);
    sets[b].add(a);
  }
  return sets.map((set) => [...set]);
}

/** Sets the islands side by side in rows, largest first. */
function pack(islands: { nodes: number[]; points: Point[] }[]): Point[] {
  const boxes = islands
    .map((island) => ({ ...island, ...boundsOf(island.points) }))
    .sort((a, b) => b.nodes.length - a.nodes.length);
  const rowWidth =
    1.3 * Math.sqrt(sum(boxes, (box) => (box.right - box.left + 1.5) * (box.top - box.bottom + 1.5)));
  const placed: Point[] = [];
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { nodes, points, left, right, top, bottom } of boxes) {
    if (x > 0 && x + right - left > rowWidth) [x, y, rowHeight] = [0, y - rowHeight - 1.5, 0];
    for (const [index, node] of nodes.entries())
      placed[node] = {
        x: KM_PER_HOP * (x + points[index].x - left),
        y: KM_PER_HOP * (y + points[index].y - top),
      };
    x += right - left + 1.5;
    rowHeight = Math.max(rowHeight, top - bottom);
  }
  return placed;
}

/** A place for every bus. Radial feeders become trees, whatever their open ties. */
export function layOut({ size, closed, open, sources }: Graph): Point[] {
  const all = adjacency(size, [...closed, ...open]);
  const live = adjacency(size, closed);
  const isSource = new Set(sources);
  const seen = new Set<number>();
  const islands = [];
  for (const start of [...sources, ...all.keys()]) {
    if (seen.has(start)) continue;
    const reach = (neighbours: number[][]): number[] => {
      const reached = new Set([start]);
      for (const node of reached) for (const next of neighbours[node]) reached.add(next);
      return [...reached];
    };
    const [feeder, whole] = [reach(live), reach(all)];
    const radial =
      isSource.has(start) &&
      feeder.length === whole.length &&
      sum(feeder, (node) => live[node].length) === 2 * (feeder.length - 1);
    const localIndex = new Map(whole.map((node, index) => [node, index]));
    const local = whole.map((node) => (radial ? live : all)[node].map((next) => localIndex.get(next) ?? 0));
    islands.push({ nodes: whole, points: radial ? treeLayout(local, 0) : stressLayout(local) });
    for (const node of whole) seen.add(node);
  }
  return pack(islands);
}
