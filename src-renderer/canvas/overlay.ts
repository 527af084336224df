import { drawDetails } from '../../src-shared/drawing/details.ts';
import { pathOf, sizesAt } from '../../src-shared/drawing/geometry.ts';
import type { Target } from '../../src-shared/drawing/geometry.ts';
import { Labeller } from '../../src-shared/drawing/labels.ts';
import { keyOf, keysOf } from '../../src-shared/drawing/refs.ts';
import type { Scene } from '../../src-shared/drawing/scene.ts';
import { toPixel } from '../../src-shared/drawing/viewport.ts';
import type { Pixel, Viewport } from '../../src-shared/drawing/viewport.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { showNumber } from '../../src-shared/editing/field.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import { CanvasPen } from './canvas-pen.ts';

/** What the pointer is in the middle of. */
export interface Sketch {
  hover?: readonly ElementRef[];
  box?: [Point, Point];
  wire?: { from: Point; to: Point; dashed: boolean };
  /** Where a click would make a bus. */
  ghost?: Point;
}

export interface OverlayInput {
  scene: Scene;
  viewport: Viewport;
  selection: readonly ElementRef[];
  suggested: readonly [number, number][];
  sketch: Sketch;
}

/** Sizes a canvas for the screen's pixel density, clears it and returns its pen. */
export function freshPen(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = 'round';
  return pen;
}

function strokePaths(
  pen: CanvasRenderingContext2D,
  paths: readonly Pixel[][],
  width: number,
  dashes: number[] = [],
): void {
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const path of paths)
    for (const [index, { x, y }] of path.entries()) pen[index ? 'lineTo' : 'moveTo'](x, y);
  pen.stroke();
  pen.setLineDash([]);
}

function strokeRings(
  pen: CanvasRenderingContext2D,
  centres: readonly Pixel[],
  radius: number,
  width: number,
): void {
  pen.lineWidth = width;
  for (const { x, y } of centres) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.stroke();
  }
}

/** Draws all that lies over the graph, and returns the symbols for the pointer to find. */
export function drawOverlay(
  canvas: HTMLCanvasElement,
  { scene, viewport, selection, suggested, sketch }: OverlayInput,
): Target[] {
  const pen = freshPen(canvas, viewport.width, viewport.height);
  const { palette } = scene;
  const sizes = sizesAt(scene, viewport.scale);
  const pixel = (point: Point): Pixel => toPixel(viewport, point);
  const highlights = [
    {
      refs: scene.view.violations.flatMap(({ elements }) => elements),
      colour: palette.violation,
      strength: 0.6,
    },
    { refs: sketch.hover ?? [], colour: palette.accent, strength: 0.45 },
    { refs: selection, colour: palette.accent, strength: 1 },
  ];

  for (const { refs, colour, strength } of highlights) {
    const paths = refs
      .flatMap(({ table, id }) => (table === 'branches' && scene.branches.get(id)) || [])
      .map((branch) => pathOf(branch, viewport, sizes));
    const buses = refs.flatMap(({ table, id }) => (table === 'buses' && scene.buses.get(id)) || []);
    pen.strokeStyle = colour;
    pen.globalAlpha = 0.38 * strength;
    strokePaths(pen, paths, 3 + 3.5 * sizes.line);
    pen.globalAlpha = strength;

    for (const bus of buses)
      strokeRings(pen, [pixel(bus)], (bus.row.starPoint ? 1.05 : 0.65) * sizes.bus + 2, sizes.line);
  }
  pen.globalAlpha = 1;
  pen.strokeStyle = palette.accent;
  strokePaths(
    pen,
    suggested.map((pair) => pair.flatMap((id) => scene.buses.get(id) ?? []).map(pixel)),
    0.8 * sizes.line,
    [5, 5],
  );

  const targets = drawDetails(new CanvasPen(pen), scene, viewport);
  for (const { refs, colour, strength } of highlights) {
    const keys = keysOf(refs.filter(({ table }) => table !== 'buses' && table !== 'branches'));
    pen.strokeStyle = colour;
    pen.globalAlpha = strength;
    if (keys.size)
      strokeRings(
        pen,
        targets.filter((target) => target.refs.some((ref) => keys.has(keyOf(ref)))),
        0.75 * sizes.bus + 2,
        sizes.line,
      );
  }

  pen.strokeStyle = pen.fillStyle = palette.accent;
  if (sketch.ghost) strokeRings(pen, [pixel(sketch.ghost)], 5.5, 1.5);
  if (sketch.box) {
    const [a, b] = sketch.box.map(pixel);
    pen.lineWidth = 1;
    pen.strokeRect(a.x + 0.5, a.y + 0.5, b.x - a.x, b.y - a.y);
    pen.globalAlpha = 0.08;
    pen.fillRect(a.x, a.y, b.x - a.x, b.y - a.y);
  }
  if (sketch.wire) {
    const { from, to, dashed } = sketch.wire;
    strokePaths(pen, [[pixel(from), pixel(to)]], 2, dashed ? [5, 6] : []);
    const text = `${showNumber(Math.hypot(to.x - from.x, to.y - from.y), 3)} km`;
    if (scene.view.network.properties.geographic)
      new Labeller(new CanvasPen(pen), palette.paper).write(
        [{ text, colour: palette.accent, strong: true }],
        pixel(to),
        16,
        [-Math.PI / 4],
      );
  }
  return targets;
}
