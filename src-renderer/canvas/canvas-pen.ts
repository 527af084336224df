import { FONT_FAMILY, fontOf } from '../../src-shared/drawing/pen.ts';
import type { Line, Pen, Stamp } from '../../src-shared/drawing/pen.ts';
import type { Glyph } from '../../src-shared/drawing/symbols.ts';
import type { Pixel } from '../../src-shared/drawing/viewport.ts';

const paths = new Map<string, Path2D>();

function path(data: string): Path2D {
  const made = paths.get(data) ?? new Path2D(data);
  paths.set(data, made);
  return made;
}

function cssFont(line: Line): string {
  const { weight, size } = fontOf(line);
  return `${weight} ${size}px ${FONT_FAMILY}`;
}

export class CanvasPen implements Pen {
  readonly #context: CanvasRenderingContext2D;

  constructor(context: CanvasRenderingContext2D) {
    this.#context = context;
  }

  lead(from: Pixel, to: Pixel, ink: string, width: number): void {
    const context = this.#context;
    context.strokeStyle = ink;
    context.lineWidth = width;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.stroke();
  }

  stamp(glyph: Glyph, { x, y, angle, size, ink, paper, dashed }: Stamp): void {
    const context = this.#context;
    context.save();
    context.translate(x, y);
    context.scale(size, size);
    if (glyph.directed) context.rotate(angle);
    context.strokeStyle = ink;
    context.lineWidth = 1.4;
    if (glyph.body) {
      context.fillStyle = paper;
      context.fill(path(glyph.body));
      context.setLineDash(dashed ? [2, 2.8] : []);
      context.stroke(path(glyph.body));
    }
    context.setLineDash(dashed && !glyph.body ? [1.5, 2.4] : []);
    if (glyph.strokes) context.stroke(path(glyph.strokes));
    context.fillStyle = ink;
    if (glyph.solid) context.fill(path(glyph.solid));
    context.restore();
  }

  measure(line: Line): number {
    this.#context.font = cssFont(line);
    return this.#context.measureText(line.text).width;
  }

  write(line: Line, { x, y }: Pixel, paper: string): void {
    const context = this.#context;
    context.font = cssFont(line);
    context.textBaseline = 'middle';
    context.lineWidth = 3.5;
    context.strokeStyle = paper;
    context.fillStyle = line.colour;
    context.strokeText(line.text, x, y);
    context.fillText(line.text, x, y);
  }
}
