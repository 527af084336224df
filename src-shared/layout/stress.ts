import type { Point } from '../editing/edit.ts';

const NEAR_NODES = 40;
const PIVOTS = 60;
const ALL_PAIRS_UP_TO = 400;
/** A large grid has more buses within a few hops than a plane has room for, so far ones are set further off. */
const SPREAD = 1.35;
const SWEEPS = 30;
const LEAST_GAP = 0.62;

/** The numbers in a term: node `a` wants to be `distance` from node `b`, with the `weight` of the nodes that `b` stands for. */
const TERM = 4;

/** Breadth-first searches that share their arrays, since there is one from every node. */
class Hops {
  /** The nodes that the last search reached, nearest first. */
  readonly reached: Int32Array;
  /** By node. Only those of `reached` mean anything. */
  readonly hops: Int32Array;
  readonly #neighbours: readonly number[][];
  readonly #seenIn: Int32Array;
  #searches = 0;

  constructor(neighbours: readonly number[][]) {
    this.#neighbours = neighbours;
    this.reached = new Int32Array(neighbours.length);
    this.hops = new Int32Array(neighbours.length);
    this.#seenIn = new Int32Array(neighbours.length);
  }

  /** Stops soon after it has `most` nodes, and returns how many it has. */
  search(start: number, most: number): number {
    const { reached, hops } = this;
    const search = (this.#seenIn[start] = ++this.#searches);
    reached[0] = start;
    hops[start] = 0;
    let count = 1;
    for (let at = 0; at < count && count <= most; at++)
      for (const next of this.#neighbours[reached[at]]) {
        if (this.#seenIn[next] === search) continue;
        this.#seenIn[next] = search;
        hops[next] = hops[reached[at]] + 1;
        reached[count++] = next;
      }
    return count;
  }
}

/** In random order. */
function stressTerms(neighbours: readonly number[][], random: () => number): Float32Array {
  const size = neighbours.length;
  const isSmall = size <= ALL_PAIRS_UP_TO;
  const distances = Float64Array.from(neighbours, (_, hops) => (isSmall ? hops : hops ** SPREAD));
  let terms = new Float32Array(TERM * size * (2 * NEAR_NODES + PIVOTS));
  let filled = 0;
  const add = (a: number, b: number, hops: number, nodes: number): void => {
    if (filled === terms.length) {
      const full = terms;
      terms = new Float32Array(2 * filled);
      terms.set(full);
    }
    const slot = TERM * Math.floor(random() * (filled / TERM + 1));
    for (let part = 0; part < TERM; part++) terms[filled++] = terms[slot + part];
    terms[slot] = a;
    terms[slot + 1] = b;
    terms[slot + 2] = distances[hops];
    terms[slot + 3] = nodes / distances[hops] ** 2;
  };
  const walk = new Hops(neighbours);
  const { reached, hops } = walk;
  for (let a = 0; a < size; a++) {
    const count = walk.search(a, isSmall ? size : NEAR_NODES);
    for (let at = 1; at < count; at++) add(a, reached[at], hops[reached[at]], 1);
  }

  // A few far-flung pivots stand for all distant nodes.
  const toNearestPivot = new Int32Array(size).fill(size);
  for (let made = 0, pivot = 0; made < (isSmall ? 0 : PIVOTS); made++) {
    walk.search(pivot, size);
    let farthest = 0;
    for (let a = 0; a < size; a++) {
      if (a !== pivot) add(a, pivot, hops[a], Math.min(size / PIVOTS, hops[a]));
      toNearestPivot[a] = Math.min(toNearestPivot[a], hops[a]);
      if (toNearestPivot[a] > toNearestPivot[farthest]) farthest = a;
    }
    pivot = farthest;
  }
  return terms.subarray(0, filled);
}

/** Pushes apart the nodes that would hide each other. */
function separate(x: Float64Array, y: Float64Array): void {
  // Nodes are chained by their unit square. Squares far apart may share a chain, which costs only a look.
  const mask = 2 ** Math.ceil(Math.log2(4 * x.length)) - 1;
  const chainOf = (column: number, row: number): number => (column * 257 + row) & mask;
  const first = new Int32Array(mask + 1);
  const next = new Int32Array(x.length);
  for (let pass = 0; pass < 40; pass++) {
    first.fill(-1);
    for (let p = 0; p < x.length; p++) {
      const chain = chainOf(Math.floor(x[p]), Math.floor(y[p]));
      next[p] = first[chain];
      first[chain] = p;
    }
    for (let p = 0; p < x.length; p++)
      for (let around = 0; around < 9; around++) {
        const chain = chainOf(
          Math.floor(x[p]) + (around % 3) - 1,
          Math.floor(y[p]) + Math.floor(around / 3) - 1,
        );
        for (let q = first[chain]; q >= 0; q = next[q]) {
          const dx = x[p] - x[q];
          const dy = y[p] - y[q];
          const squared = dx * dx + dy * dy;
          if (!squared || squared >= LEAST_GAP ** 2) continue;
          const push = (LEAST_GAP / Math.sqrt(squared) - 1) / 2;
          x[p] += dx * push;
          y[p] += dy * push;
          x[q] -= dx * push;
          y[q] -= dy * push;
        }
      }
  }
}

function descend(x: Float64Array, y: Float64Array, terms: Float32Array, step: number): void {
  for (let at = 0; at < terms.length; at += TERM) {
    const p = terms[at] | 0;
    const q = terms[at + 1] | 0;
    const dx = x[p] - x[q];
    const dy = y[p] - y[q];
    const gap = Math.sqrt(dx * dx + dy * dy) + 1e-9;
    const pull = (Math.min(1, step * terms[at + 3]) * (gap - terms[at + 2])) / (2 * gap);
    x[p] -= dx * pull;
    y[p] -= dy * pull;
  }
}

/** Turns the drawing so that it is widest across the screen. */
function level(points: Point[]): Point[] {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((total, p) => total + value(p), 0) / points.length;
  const [x, y] = [mean((p) => p.x), mean((p) => p.y)];
  const angle =
    Math.atan2(
      2 * mean((p) => (p.x - x) * (p.y - y)),
      mean((p) => (p.x - x) ** 2 - (p.y - y) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map((p) => ({ x: p.x * cos + p.y * sin, y: p.y * cos - p.x * sin }));
}

/**
 * Places a connected graph so that distances match hops, by stochastic gradient descent on the stress.
 * The same graph always gives the same drawing.
 */
export function stressLayout(neighbours: readonly number[][]): Point[] {
  let seed = 1;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const [x, y] = [Float64Array.from(neighbours, random), Float64Array.from(neighbours, random)];
  const terms = stressTerms(neighbours, random);
  let firstStep = 1;
  for (let at = 0; at < terms.length; at += TERM) firstStep = Math.max(firstStep, 1 / terms[at + 3]);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    descend(x, y, terms, firstStep * (0.05 / firstStep) ** (sweep / (SWEEPS - 1)));
  separate(x, y);
  return level(neighbours.map((_, node) => ({ x: x[node], y: y[node] })));
}
