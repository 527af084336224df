import type { Line, Pen } from './pen.ts';
import type { Pixel } from './viewport.ts';

const CELL = 6;
const LINE_HEIGHT = 13;
const AVOIDED_LENGTH = 120;

/** Writes labels where there is room, and leaves out those that would cover something. */
export class Labeller {
  readonly #pen: Pen;
  readonly #paper: string;
  readonly #taken = new Set<number>();
  readonly #crossed = new Set<number>();

  constructor(pen: Pen, paper: string) {
    this.#pen = pen;
    this.#paper = paper;
  }

  #cells({ x, y }: Pixel, width: number, height: number): number[] {
    const cells = [];
    for (
      let column = Math.round((x - width / 2) / CELL);
      column < Math.round((x + width / 2) / CELL);
      column++
    )
      for (let row = Math.round((y - height / 2) / CELL); row < Math.round((y + height / 2) / CELL); row++)
        cells.push(column * 4096 + row);
    return cells;
  }

  /** Keeps labels off a square. */
  reserve(centre: Pixel, size: number): void {
    for (const cell of this.#cells(centre, size, size)) this.#taken.add(cell);
  }

  /** Labels keep off the first stretch of this stroke where they can. */
  avoid(from: Pixel, to: Pixel): void {
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    for (let gone = 0; gone < Math.min(length / 2, AVOIDED_LENGTH); gone += CELL) {
      const at = {
        x: from.x + ((to.x - from.x) * gone) / length,
        y: from.y + ((to.y - from.y) * gone) / length,
      };
      for (const cell of this.#cells(at, CELL, CELL)) this.#crossed.add(cell);
    }
  }

  /** Takes the first direction that crosses the fewest strokes, `gap` pixels from the anchor. */
  write(lines: readonly Line[], anchor: Pixel, gap: number, angles: readonly number[]): void {
    const pen = this.#pen;
    const widths = lines.map((line) => pen.measure(line));
    const [width, height] = [Math.max(...widths), lines.length * LINE_HEIGHT];
    const lean = (share: number): number => Math.max(-1, Math.min(1, 1.5 * share));
    const place = angles
      .map((angle) => {
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const centre = {
          x: anchor.x + cos * gap + (lean(cos) * width) / 2,
          y: anchor.y + sin * gap + (lean(sin) * height) / 2,
        };
        const cells = this.#cells(centre, width + 4, height);
        return {
          centre,
          cells,
          side: lean(cos),
          crossings: cells.filter((cell) => this.#crossed.has(cell)).length,
        };
      })
      .filter(({ cells }) => !cells.some((cell) => this.#taken.has(cell)))
      .sort((a, b) => a.crossings - b.crossings)
      .at(0);
    if (!place) return;
    // Cells are rounded, so without a margin two labels could overlap by one.
    for (const cell of this.#cells(place.centre, width + 4, height + CELL)) this.#taken.add(cell);
    for (const [index, line] of lines.entries()) {
      const x = place.centre.x - widths[index] / 2 - (place.side * (width - widths[index])) / 2;
      const y = place.centre.y - height / 2 + (index + 0.5) * LINE_HEIGHT + 0.5;
      pen.write(line, { x, y }, this.#paper);
    }
  }
}
