import type { ElementRef } from '../elements.ts';
import { toPixel, toPoint } from './viewport.ts';
import type { Pixel, Viewport } from './viewport.ts';
import type { Scene, SceneBranch, SceneBus } from './scene.ts';

/** Where along a parallel circuit it has left its buses and runs beside the others. */
export const BENDS = [0.16, 0.84];

/** In pixels. They shrink where a large grid is seen from afar. */
export interface Sizes {
  bus: number;
  line: number;
  lane: number;
  /** The usual gap between neighbouring buses. */
  room: number;
}

export function sizesAt(scene: Scene, scale: number): Sizes {
  const room = scene.spacingKm * scale;
  // Steps, so that most changes of zoom or spacing leave the sizes as they are.
  const detail = Math.min(1, Math.max(0.1, Math.round(Math.sqrt(room / 100) * 10 - 1) / 9));
  return { bus: 1 + 12 * detail, line: 0.4 + 1.4 * detail, lane: 7 * detail, room };
}

export function pathOf({ from, to, lane }: SceneBranch, viewport: Viewport, sizes: Sizes): Pixel[] {
  const [a, b] = [toPixel(viewport, from), toPixel(viewport, to)];
  if (!lane) return [a, b];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const aside = (lane * sizes.lane) / (Math.hypot(dx, dy) || 1);
  return [
    a,
    ...BENDS.map((share) => ({ x: a.x + share * dx - dy * aside, y: a.y + share * dy + dx * aside })),
    b,
  ];
}

/** A point on a path's middle run, with the direction and the length of that run. */
export function along(path: readonly Pixel[], share: number): Pixel & { angle: number; length: number } {
  const [a, b] = path.length === 2 ? path : path.slice(1);
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return { x: a.x + share * dx, y: a.y + share * dy, angle: Math.atan2(dy, dx), length: Math.hypot(dx, dy) };
}

function distanceToSegment(p: Pixel, a: Pixel, b: Pixel): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = Math.max(0, Math.min(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(p.x - a.x - share * dx, p.y - a.y - share * dy);
}

/** What may lie in the rectangle between two pixels: buses inside it, and branches whose own box meets it. */
export function within(
  scene: Scene,
  viewport: Viewport,
  a: Pixel,
  b: Pixel,
): { buses: SceneBus[]; branches: SceneBranch[] } {
  const low = toPoint(viewport, { x: Math.min(a.x, b.x), y: Math.max(a.y, b.y) });
  const high = toPoint(viewport, { x: Math.max(a.x, b.x), y: Math.min(a.y, b.y) });
  const meets = (p: SceneBus, q: SceneBus): boolean =>
    Math.max(p.x, q.x) >= low.x &&
    Math.min(p.x, q.x) <= high.x &&
    Math.max(p.y, q.y) >= low.y &&
    Math.min(p.y, q.y) <= high.y;
  return {
    buses: [...scene.buses.values()].filter((bus) => meets(bus, bus)),
    branches: [...scene.branches.values()].filter(({ from, to }) => meets(from, to)),
  };
}

/** A symbol on the screen that a click selects. */
export interface Target extends Pixel {
  bus: SceneBus;
  refs: ElementRef[];
}

export interface Hit {
  refs: ElementRef[];
  bus: SceneBus | null;
}

export function hitAt(scene: Scene, viewport: Viewport, symbols: readonly Target[], at: Pixel): Hit | null {
  const sizes = sizesAt(scene, viewport.scale);
  const near = within(scene, viewport, { x: at.x - 40, y: at.y - 40 }, { x: at.x + 40, y: at.y + 40 });
  const distanceTo = ({ x, y }: Pixel): number => Math.hypot(x - at.x, y - at.y);
  function closest<T>(items: readonly T[], reach: number, distance: (item: T) => number): T | undefined {
    return items.filter((item) => distance(item) <= reach).sort((a, b) => distance(a) - distance(b))[0];
  }
  const bus = closest(near.buses, sizes.bus / 2 + 6, (each) => distanceTo(toPixel(viewport, each)));
  if (bus) return { bus, refs: [{ table: 'buses', id: bus.row.id }] };
  const symbol = closest(symbols, 10, distanceTo);
  if (symbol) return symbol;
  const branch = closest(near.branches, 6, (each) => {
    const path = pathOf(each, viewport, sizes);
    return Math.min(...path.slice(1).map((end, index) => distanceToSegment(at, path[index], end)));
  });
  return branch ? { bus: null, refs: [{ table: 'branches', id: branch.row.id }] } : null;
}
