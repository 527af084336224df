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

const circle = (x: number, r: number, y = 0): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const GLYPHS = {
  generator: { body: circle(0, 8.5), strokes: 'M-4.5 0q2.25-5.5 4.5 0t4.5 0', leadGap: 8.5 },
  load: { solid: 'M-4-4.2L4.5 0L-4 4.2z', directed: true, leadGap: 4 },
  bank: { strokes: 'M-4-6v12M0-6v12M0 0h5M5-3v6M7.5-1.2v2.4', directed: true, leadGap: 4 },
  battery: { body: 'M-8-5h14v10h-14z', strokes: 'M6-2h2v4h-2M-4.5-2v4M-1-2v4M2.5-2v4', leadGap: 6.5 },
  /** A lightning bolt, for what is marked as damaged. */
  bolt: { solid: 'M3-9L-5.5 1.5h4.5L-3 9L5.5-1.5h-4.5z', leadGap: 0 },
  transformer: { body: circle(-3.4, 5.4) + circle(3.4, 5.4), directed: true, leadGap: 0 },
  tapChanger: { strokes: 'M-7 9L7-9', solid: 'M8.8-11.3L3-8.3L7.3-5z', directed: true, leadGap: 0 },
  threeWinding: { body: circle(0, 6.4, -4.6) + circle(-4, 6.4, 2.3) + circle(4, 6.4, 2.3), leadGap: 0 },
  seriesCapacitor: {
    body: 'M-7.5-7.5h15v15h-15z',
    strokes: 'M-7.5 0h5.5M-2-4.5v9M2-4.5v9M2 0h5.5',
    directed: true,
    leadGap: 0,
  },
  seriesReactor: {
    body: 'M-7.5-7.5h15v15h-15z',
    strokes: 'M-7.5 1.5h1.5q2-8 4 0q2-8 4 0q2-8 4 0h1.5',
    directed: true,
    leadGap: 0,
  },
  bypass: { strokes: 'M-12 0v-11.5h24v11.5', directed: true, leadGap: 0 },
  tie: { solid: 'M-4.2-4.2h8.4v8.4h-8.4z', directed: true, leadGap: 0 },
  shunt: {
    strokes: 'M-4-6v12M0-6v12M0 0h7M7-3v6M9.5-1.2v2.4M-8 6L3.5-6',
    solid: 'M5.6-8.2L1-6.6L4.2-3.5z',
    directed: true,
    leadGap: 4,
  },
  reactor: { strokes: 'M-6 0q2-8 4 0q2-8 4 0q2-8 4 0h2M8-3v6M10.5-1.2v2.4', directed: true, leadGap: 6 },
  arrow: { solid: 'M-4-4L4.5 0L-4 4L-2 0z', directed: true, leadGap: 0 },
  cross: { strokes: 'M-3.5-3.5l7 7M-3.5 3.5l7-7', leadGap: 0 },
  open: { body: 'M-3.5-3.5h7v7h-7z', directed: true, leadGap: 0 },
  lock: { body: 'M-2.4-1v-2a2.4 2.4 0 0 1 4.8 0v2', solid: 'M-4-1h8v6h-8z', leadGap: 0 },
} satisfies Record<string, Glyph>;
