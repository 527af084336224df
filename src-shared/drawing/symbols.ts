/**
 * Single-line symbols as SVG paths around the origin, about 18 across, for the drawing and the legend alike.
 * `body` is filled with the paper and `solid` with the ink. A directed symbol points along +x, away from its bus.
 */
export interface Glyph {
  body?: string;
  strokes?: string;
  solid?: string;
  directed?: boolean;
  /** How far short of the origin the lead from the bus ends. */
  leadGap: number;
}

const circle = (x: number, r: number): string =>
  `M${x - r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const GLYPHS = {
  generator: { body: circle(0, 8.5), strokes: 'M-4.5 0q2.25-5.5 4.5 0t4.5 0', leadGap: 8.5 },
  load: { solid: 'M-4-4.2L4.5 0L-4 4.2z', directed: true, leadGap: 4 },
  bank: { strokes: 'M-4-6v12M0-6v12M0 0h5M5-3v6M7.5-1.2v2.4', directed: true, leadGap: 4 },
  transformer: { body: circle(-3.4, 5.4) + circle(3.4, 5.4), directed: true, leadGap: 0 },
  arrow: { solid: 'M-4-4L4.5 0L-4 4L-2 0z', directed: true, leadGap: 0 },
  cross: { strokes: 'M-3.5-3.5l7 7M-3.5 3.5l7-7', leadGap: 0 },
  open: { body: 'M-3.5-3.5h7v7h-7z', directed: true, leadGap: 0 },
  lock: { body: 'M-2.4-1v-2a2.4 2.4 0 0 1 4.8 0v2', solid: 'M-4-1h8v6h-8z', leadGap: 0 },
} satisfies Record<string, Glyph>;
