import type { Point } from '../../src-shared/editing/edit.ts';
import type { Bounds } from '../../src-shared/layout/layout.ts';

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

const START: Pose = { x: 0, y: 0, scale: 10 };
const clampScale = (scale: number): number => Math.min(2e4, Math.max(0.02, scale));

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

class Camera {
  width = $state(800);
  height = $state(600);
  /** A camera that was fitted stays so as panels open and close, until the user moves it. */
  #aim = $state.raw<Pose | { bounds: Bounds; mostScale: number }>(START);

  viewport: Viewport = $derived.by(() => {
    const { width, height } = this;
    if (!('bounds' in this.#aim)) return { ...this.#aim, width, height };
    const { left, right, top, bottom } = this.#aim.bounds;
    // The margins hold the tool strip and the outermost buses' names.
    const room = { x: Math.max(60, width - 290), y: Math.max(60, height - 160) };
    const scale = clampScale(Math.min(room.x / (right - left), room.y / (top - bottom), this.#aim.mostScale));
    return { x: (left + right) / 2 - 24 / scale, y: (top + bottom) / 2, scale, width, height };
  });

  gridKm = $derived(roundUp(16 / this.viewport.scale));

  reset(): void {
    this.#aim = START;
  }

  fit(bounds: Bounds, mostScale: number): void {
    this.#aim = { bounds, mostScale };
  }

  centreOn({ x, y }: Point): void {
    this.#aim = { x, y, scale: this.viewport.scale };
  }

  panBy(dx: number, dy: number): void {
    const { x, y, scale } = this.viewport;
    this.#aim = { x: x - dx / scale, y: y + dy / scale, scale };
  }

  zoomBy(factor: number, about: Pixel = { x: this.width / 2, y: this.height / 2 }): void {
    const { x, y, scale: old } = this.viewport;
    const fixed = toPoint(this.viewport, about);
    const scale = clampScale(old * factor);
    this.#aim = {
      x: fixed.x + ((x - fixed.x) * old) / scale,
      y: fixed.y + ((y - fixed.y) * old) / scale,
      scale,
    };
  }
}

export const camera = new Camera();
