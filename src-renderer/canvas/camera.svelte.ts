import { roundUp, toPoint } from '../../src-shared/drawing/viewport.ts';
import type { Pixel, Pose, Viewport } from '../../src-shared/drawing/viewport.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { boundsOf } from '../../src-shared/layout/layout.ts';
import type { Bounds } from '../../src-shared/layout/layout.ts';

const START: Pose = { x: 0, y: 0, scale: 10 };
/** With more buses in sight than this, there is no room for their names. */
const MOST_NAMED = 60;
const clampScale = (scale: number): number => Math.min(2e4, Math.max(0.02, scale));

class Camera {
  width = $state(800);
  height = $state(600);
  /** A camera that was fitted stays so as panels open and close, until the user moves it. */
  #aim = $state.raw<Pose | { bounds: Bounds; mostScale: number; labelPx: number }>(START);

  viewport: Viewport = $derived.by(() => {
    const { width, height } = this;
    if (!('bounds' in this.#aim)) return { ...this.#aim, width, height };
    const { left, right, top, bottom } = this.#aim.bounds;
    // The margins hold the tool strip, the banner, the legend and the outermost buses' labels.
    const { labelPx } = this.#aim;
    const room = {
      x: Math.max(60, width - 110 - 2 * labelPx),
      y: Math.max(60, height - 100 - 0.6 * labelPx),
    };
    const scale = clampScale(Math.min(room.x / (right - left), room.y / (top - bottom), this.#aim.mostScale));
    return { x: (left + right) / 2 - 34 / scale, y: (top + bottom) / 2, scale, width, height };
  });

  gridKm = $derived(roundUp(16 / this.viewport.scale));

  reset(): void {
    this.#aim = START;
  }

  fit(places: readonly Point[], mostScale: number): void {
    this.#aim = { bounds: boundsOf(places), mostScale, labelPx: places.length > MOST_NAMED ? 15 : 100 };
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
