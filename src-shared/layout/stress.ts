import type { Point } from '../editing/edit.ts';

const NEAR_NODES = 40;
const PIVOTS = 60;
const ALL_PAIRS_UP_TO = 400;
/** A large grid has more buses within a few hops than a plane has room for, so far ones are set further off. */
const SPREAD = 1.35;
const SWEEPS = 30;
const LEAST_GAP = 0.62;

/** The hops to the nearest nodes, nearest first. */
function hopsFrom(neighbours: readonly number[][], start: number, most: number): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops) {
    if (hops.size > most) break;
    for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/** Node `a` wants to be `distance` away from node `b`, with the weight of the nodes that `b` stands for. */
interface Term {
  a: number;
  b: number;
  distance: number;
  weight: number;
}

function stressTerms(neighbours: readonly number[][]): Term[] {
  const size = neighbours.length;
  const terms: Term[] = [];
  const add = (a: number, b: number, hops: number, nodes: number): void => {
    const distance = size <= ALL_PAIRS_UP_TO ? hops : hops ** SPREAD;
    if (hops) terms.push({ a, b, distance, weight: nodes / distance ** 2 });
  };
  for (let a = 0; a < size; a++)
    for (const [b, hops] of hopsFrom(neighbours, a, size <= ALL_PAIRS_UP_TO ? size : NEAR_NODES))
      add(a, b, hops, 1);
  if (size <= ALL_PAIRS_UP_TO) return terms;

  // A few far-flung pivots stand for all distant nodes.
  const toNearestPivot = new Float64Array(size).fill(Infinity);
  for (let made = 0, pivot = 0; made < PIVOTS; made++) {
    for (const [a, hops] of hopsFrom(neighbours, pivot, size)) {
      add(a, pivot, hops, Math.min(size / PIVOTS, hops));
      toNearestPivot[a] = Math.min(toNearestPivot[a], hops);
    }
    pivot = toNearestPivot.indexOf(toNearestPivot.reduce((a, b) => Math.max(a, b)));
  }
  return terms;
}

/** Pushes apart the nodes that would hide each other. */
function separate(points: Point[]): void {
  const cell = (x: number, y: number): number => Math.floor(x) * 65_536 + Math.floor(y);
  for (let pass = 0; pass < 40; pass++) {
    const cells = Map.groupBy(points, ({ x, y }) => cell(x, y));
    for (const p of points)
      for (let around = 0; around < 9; around++)
        for (const q of cells.get(cell(p.x + (around % 3) - 1, p.y + Math.floor(around / 3) - 1)) ?? []) {
          const [dx, dy] = [p.x - q.x, p.y - q.y];
          const gap = Math.sqrt(dx * dx + dy * dy);
          if (!gap || gap >= LEAST_GAP) continue;
          const push = (LEAST_GAP - gap) / gap / 2;
          p.x += dx * push;
          p.y += dy * push;
          q.x -= dx * push;
          q.y -= dy * push;
        }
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
  const points = neighbours.map(() => ({ x: random(), y: random() }));
  const terms = stressTerms(neighbours);
  const packed = new Float32Array(4 * terms.length);
  for (let filled = 0; filled < terms.length; filled++) {
    const slot = Math.floor(random() * (filled + 1));
    packed.copyWithin(4 * filled, 4 * slot, 4 * slot + 4);
    const { a, b, distance, weight } = terms[filled];
    packed.set([a, b, distance, weight], 4 * slot);
  }
  const firstStep = 1 / terms.reduce((least, term) => Math.min(least, term.weight), 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const step = firstStep * (0.05 / firstStep) ** (sweep / (SWEEPS - 1));
    for (let at = 0; at < packed.length; at += 4) {
      const p = points[packed[at]];
      const q = points[packed[at + 1]];
      const dx = p.x - q.x;
      const dy = p.y - q.y;
      const gap = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = (Math.min(1, step * packed[at + 3]) * (gap - packed[at + 2])) / gap / 2;
      p.x -= dx * pull;
      p.y -= dy * pull;
    }
  }
  separate(points);
  return level(points);
}
