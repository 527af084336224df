import type { Glyph } from './symbols.ts';
import type { Pixel } from './viewport.ts';

export interface Line {
  text: string;
  colour: string;
  strong?: boolean;
}

export interface Stamp extends Pixel {
  angle: number;
  size: number;
  ink: string;
  paper: string;
  dashed?: boolean;
}

/** What symbols and labels are drawn with: the window's canvas, or an SVG file. */
export interface Pen {
  lead(from: Pixel, to: Pixel, ink: string, width: number): void;
  stamp(glyph: Glyph, stamp: Stamp): void;
  measure(line: Line): number;
  /** From the middle of the text's left edge, with a halo of the paper. */
  write(line: Line, at: Pixel, paper: string): void;
}

export const FONT_FAMILY = 'Inter, system-ui, sans-serif';

export function fontOf({ strong }: Line): { weight: number; size: number } {
  return strong ? { weight: 600, size: 11.5 } : { weight: 500, size: 10.5 };
}
