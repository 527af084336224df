import type { Graph } from './graph.ts';

/** The distance of every node from `source`. An edge of infinite length is absent, and none is negative. */
export function distancesFrom(
  { nodeCount, start, edges, neighbours }: Graph,
  lengths: Float64Array,
  source: number,
): Float64Array {
  const distances = new Float64Array(nodeCount).fill(Infinity);
  distances[source] = 0;
  // A set is iterated in order of insertion, which makes it Bellman and Ford's queue.
  const waiting = new Set([source]);
  for (const node of waiting) {
    waiting.delete(node);
    for (let at = start[node]; at < start[node + 1]; at++) {
      const distance = distances[node] + lengths[edges[at]];
      if (distance >= distances[neighbours[at]]) continue;
      distances[neighbours[at]] = distance;
      waiting.add(neighbours[at]);
    }
  }
  return distances;
}

/** The length of the longest spanning forest (Kruskal). No path that repeats no node is longer. */
export function longestForest({ nodeCount, from, to }: Graph, lengths: Float64Array): number {
  const parent = Int32Array.from({ length: nodeCount }, (_, node) => node);
  const rootOf = (node: number): number => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  let total = 0;
  const present = [...lengths.keys()].filter((edge) => lengths[edge] < Infinity);
  for (const edge of present.sort((a, b) => lengths[b] - lengths[a])) {
    const [a, b] = [rootOf(from[edge]), rootOf(to[edge])];
    if (a === b) continue;
    parent[a] = b;
    total += lengths[edge];
  }
  return total;
}

const NEGLIGIBLE_FLOW = 1e-6;

/**
 * Where less than `wanted` can flow from `source` to `sink`, marks the source's side of a cut that
 * is so narrow (Edmonds and Karp). Otherwise returns null.
 */
export function narrowCut(
  graph: Graph,
  capacities: Float64Array,
  source: number,
  sink: number,
  wanted: number,
): Uint8Array | null {
  const { start, edges, neighbours, from, to } = graph;
  const forward = new Float64Array(capacities.length);
  const enteredBy = new Int32Array(graph.nodeCount);
  const spare = (edge: number, leaving: number): number =>
    capacities[edge] + (from[edge] === leaving ? -forward[edge] : forward[edge]);
  for (let sent = 0; sent < wanted;) {
    const reached = new Uint8Array(graph.nodeCount);
    reached[source] = 1;
    const queue = [source];
    for (let head = 0; head < queue.length && !reached[sink]; head++) {
      const node = queue[head];
      for (let at = start[node]; at < start[node + 1]; at++) {
        if (reached[neighbours[at]] || spare(edges[at], node) < NEGLIGIBLE_FLOW) continue;
        reached[neighbours[at]] = 1;
        enteredBy[neighbours[at]] = edges[at];
        queue.push(neighbours[at]);
      }
    }
    if (!reached[sink]) return reached;
    const path: [edge: number, leaving: number][] = [];
    for (let node = sink; node !== source; node = path.at(-1)![1])
      path.push([enteredBy[node], from[enteredBy[node]] + to[enteredBy[node]] - node]);
    const amount = path.reduce((least, [edge, leaving]) => Math.min(least, spare(edge, leaving)), Infinity);
    for (const [edge, leaving] of path) forward[edge] += from[edge] === leaving ? amount : -amount;
    sent += amount;
  }
  return null;
}
