import type { Point } from '../editing/edit.ts';

/**
 * Draws a radial feeder the way engineers do: its longest run straight from the source, and laterals
 * above and below it. `neighbours` must be a tree.
 */
export function treeLayout(neighbours: readonly number[][], root: number): Point[] {
  const children = neighbours.map((): number[] => []);
  const order = new Set([root]);
  for (const node of order) {
    children[node] = neighbours[node].filter((next) => !order.has(next));
    for (const child of children[node]) order.add(child);
  }
  const height = neighbours.map(() => 0);
  for (const node of [...order].reverse()) {
    children[node].sort((a, b) => height[b] - height[a]);
    if (children[node].length) height[node] = height[children[node][0]] + 1;
  }

  const points: Point[] = [];
  // The outermost row in use in each column, below and above the trunk.
  const skylines: number[][] = [[], []];
  let trunkLaterals = 0;
  function placeRun(start: number, column: number, side: number | null): void {
    const run = [start];
    while (children[run[run.length - 1]].length) run.push(children[run[run.length - 1]][0]);
    const skyline = side === null ? [] : skylines[side];
    const row =
      side === null ? 0 : 1 + run.reduce((most, _, step) => Math.max(most, skyline[column + step] ?? 0), 0);
    for (const [step, node] of run.entries()) {
      points[node] = { x: column + step, y: 2 * (side ? row : -row) };
      skyline[column + step] = row;
    }
    // Far laterals go first, so that nearer ones pass outside them and nothing crosses.
    for (const node of run.toReversed()) {
      const laterals = children[node].slice(1).map((child) => ({ child, side: side ?? trunkLaterals++ % 2 }));
      for (const [index, lateral] of laterals.entries()) {
        const later = laterals.slice(index + 1).filter((other) => other.side === lateral.side).length;
        placeRun(lateral.child, points[node].x + later, lateral.side);
      }
    }
  }
  placeRun(root, 0, null);
  return points;
}
