import { fontOf } from '../../../src-shared/drawing/pen.ts';
import type { Line, Pen, Stamp } from '../../../src-shared/drawing/pen.ts';
import type { Glyph } from '../../../src-shared/drawing/symbols.ts';
import type { Pixel } from '../../../src-shared/drawing/viewport.ts';
import { markup } from '../markup.ts';
import type { Markup } from '../markup.ts';

/** About how wide text is in Inter. The reader's font may be another, so no more is to be had. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ .,:'ijlftrI()]/.test(letter)) ems += 0.32;
    else if (/[MWmw%]/.test(letter) || letter >= '\u2e80') ems += 0.95;
    else ems += /\p{Lu}/u.test(letter) ? 0.7 : 0.61;
  }
  return ems * size;
}

export function pathData(path: readonly Pixel[]): Markup {
  return markup`${path.map(({ x, y }, at) => markup`${at ? 'L' : 'M'}${x} ${y}`)}`;
}

export class SvgPen implements Pen {
  readonly drawn: Markup[] = [];
  readonly glyphs = new Set<Glyph>();

  lead(from: Pixel, to: Pixel, ink: string, width: number): void {
    this.drawn.push(markup`<path d="${pathData([from, to])}" stroke="${ink}" stroke-width="${width}"/>\n`);
  }

  stamp(glyph: Glyph, { x, y, angle, size, ink, paper, dashed }: Stamp): void {
    const { body, strokes, solid, directed } = glyph;
    const dashes = (pattern: string): Markup | false => !!dashed && markup` stroke-dasharray="${pattern}"`;
    const place = markup`translate(${x} ${y}) scale(${size}) rotate(${directed ? (180 * angle) / Math.PI : 0})`;
    this.glyphs.add(glyph);
    this.drawn.push(
      markup`<g transform="${place}" stroke="${ink}" stroke-width="1.4">${[
        body && markup`<path d="${body}" fill="${paper}"${dashes('2 2.8')}/>`,
        strokes && markup`<path d="${strokes}"${!body && dashes('1.5 2.4')}/>`,
        solid && markup`<path d="${solid}" fill="${ink}" stroke="none"/>`,
      ]}</g>\n`,
    );
  }

  measure(line: Line): number {
    return textWidth(line.text, fontOf(line).size);
  }

  write(line: Line, { x, y }: Pixel, paper: string): void {
    const { weight, size } = fontOf(line);
    const text = markup`x="${x}" y="${y + 0.35 * size}" font-size="${size}" font-weight="${weight}"`;
    // Office programs ignore paint-order, so the halo is a text of its own.
    this.drawn.push(
      markup`<text ${text} stroke="${paper}" stroke-width="3.5">${line.text}</text><text ${text} fill="${line.colour}">${line.text}</text>\n`,
    );
  }
}
