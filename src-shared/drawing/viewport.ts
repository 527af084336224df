import type { Point } from '../editing/edit.ts';

/** A place on the screen, in pixels from the drawing's top left corner. */
export type Pixel = Point;

/** The point in the middle of the drawing, and the pixels that a km takes. */
export interface Pose extends Point {
  scale: number;
}

export interface Viewport extends Pose {
  width: number;
  height: number;
}

export function toPixel({ x, y, scale, width, height }: Viewport, point: Point): Pixel {
  return { x: width / 2 + (point.x - x) * scale, y: height / 2 - (point.y - y) * scale };
}

export function toPoint({ x, y, scale, width, height }: Viewport, pixel: Pixel): Point {
  return { x: x + (pixel.x - width / 2) / scale, y: y - (pixel.y - height / 2) / scale };
}

export function isInside({ width, height }: Viewport, { x, y }: Pixel, margin: number): boolean {
  return x >= margin && y >= margin && x <= width - margin && y <= height - margin;
}

/** The least of 1, 2, 5, 10, 20 and so on that is no less than the value. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}
