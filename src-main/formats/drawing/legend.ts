import { LOADING_BANDS, VOLTAGE_BANDS } from '../../../src-shared/drawing/palette.ts';
import { lookColour } from '../../../src-shared/drawing/scene.ts';
import type { Look, Scene } from '../../../src-shared/drawing/scene.ts';
import { GLYPHS } from '../../../src-shared/drawing/symbols.ts';
import type { Glyph } from '../../../src-shared/drawing/symbols.ts';
import { roundUp } from '../../../src-shared/drawing/viewport.ts';
import { showNumber } from '../../../src-shared/editing/field.ts';
import { markup } from '../markup.ts';
import type { Content, Markup } from '../markup.ts';
import { branchStroke, ring } from './graph.ts';
import { SvgPen, textWidth } from './svg-pen.ts';

/** Drawn from its own left edge, about y = 0. */
interface Entry {
  width: number;
  drawn: Markup;
}

const SIZE = 11;
const ROW = 24;
const GAP = 20;
const LOOK_NAMES: [Look, string][] = [
  ['existing', 'Existing'],
  ['candidate', 'Candidate'],
  ['required', 'Required'],
  ['forbidden', 'Forbidden'],
  ['open', 'Out of service'],
  ['chosen', 'Chosen'],
];
const GLYPH_NAMES: [Glyph, string][] = [
  [GLYPHS.generator, 'Generator'],
  [GLYPHS.load, 'Load'],
  [GLYPHS.bank, 'Capacitor bank'],
  [GLYPHS.transformer, 'Transformer'],
  [GLYPHS.tapChanger, 'Tap changer'],
  [GLYPHS.threeWinding, 'Three-winding transformer'],
  [GLYPHS.shunt, 'Switched shunt'],
  [GLYPHS.reactor, 'Shunt reactor'],
  [GLYPHS.seriesCapacitor, 'Series capacitor'],
  [GLYPHS.seriesReactor, 'Series reactor'],
  [GLYPHS.tie, 'Bus tie'],
  [GLYPHS.arrow, 'Active power'],
];

function named(sample: Content, sampleWidth: number, name: string): Entry {
  const x = sampleWidth + 6;
  return { width: x + textWidth(name, SIZE), drawn: markup`${sample}${words(name, x)}` };
}

function words(text: string, x: number, anchor = 'start'): Markup {
  return markup`<text x="${x}" y="4" text-anchor="${anchor}" fill="currentColor">${text}</text>`;
}

function scale(title: string, names: string[], colours: string[]): Entry {
  let x = textWidth(title, SIZE) + 6;
  const bands = names.map((name, at) => {
    const [left, width] = [x, textWidth(name, SIZE) + 8];
    x += width + 2;
    return markup`${words(name, left + width / 2, 'middle')}<path d="M${left} 9h${width}" stroke="${colours[at % colours.length]}" stroke-width="3"/>`;
  });
  return { width: x, drawn: markup`${words(title, 0)}${bands}` };
}

function lookEntries({ branches, palette, showsFlow }: Scene): Entry[] {
  const present = new Set([...branches.values()].map(({ look }) => look));
  const path = [0, 24].map((x) => ({ x, y: 0 }));
  return LOOK_NAMES.filter(([look]) => present.has(look)).map(([look, name]) => {
    const own = look === 'existing' ? palette.levels[0] : lookColour(look, palette);
    const colour = showsFlow && (look === 'existing' || look === 'chosen') ? palette.loading[0] : own;
    return named(branchStroke(path, look, colour, 1.8, palette.chosen), 24, name);
  });
}

function symbolEntries({ view, palette }: Scene, glyphs: ReadonlySet<Glyph>): Entry[] {
  const entry = (glyph: Glyph, name: string, ink: string, paper: string, dashed = false): Entry => {
    const pen = new SvgPen();
    const hangs = glyph.directed && glyph.leadGap > 0;
    if (hangs) pen.lead({ x: 8, y: -8 }, { x: 8, y: -2 }, ink, 1.2);
    pen.stamp(glyph, {
      x: 8,
      y: hangs ? 2 : 0,
      angle: hangs ? Math.PI / 2 : 0,
      size: 0.85,
      ink,
      paper,
      dashed,
    });
    return named(pen.drawn, 16, name);
  };
  const builds = (table: string): boolean => [...view.marks.keys()].some((key) => key.startsWith(table));
  const { generator, bank, battery, bolt } = GLYPHS;
  return [
    ...GLYPH_NAMES.filter(([glyph]) => glyphs.has(glyph)).map(([glyph, name]) =>
      entry(glyph, name, palette.ink, palette.paper),
    ),
    glyphs.has(generator) &&
      view.network.candidateUnits.length > 0 &&
      entry(generator, 'Site on offer', palette.faint, palette.paper, true),
    glyphs.has(generator) &&
      !glyphs.has(battery) &&
      builds('generators') &&
      entry(generator, 'New generator', palette.paper, palette.chosen),
    (builds('generators') || builds('banks')) &&
      named(
        markup`<circle cx="7" r="7" fill="${palette.chosen}" opacity="0.4"/><circle cx="7" r="3.5" fill="${palette.levels[0]}"/>`,
        14,
        'Bus with new equipment',
      ),
    glyphs.has(battery) && entry(battery, 'Storage site', palette.faint, palette.paper, true),
    glyphs.has(battery) &&
      builds('generators') &&
      entry(battery, 'New storage', palette.paper, palette.chosen),
    glyphs.has(bolt) && entry(bolt, 'Damaged', palette.violation, palette.paper),
    glyphs.has(bank) && builds('banks') && entry(bank, 'New bank', palette.chosen, palette.paper),
  ].filter((each) => each !== false);
}

function colourEntries({ view, palette, showsFlow, levelsKv, violated, prices }: Scene): Entry[] {
  const rated = (view.ac ?? view.linear)?.branches.some(({ loading }) => loading !== null) ?? false;
  return [
    violated.size > 0 && named(ring({ x: 6, y: 0 }, 5, palette.violation), 12, 'Violation'),
    prices !== null && scale(prices.title, prices.names, palette.prices),
    showsFlow &&
      !prices &&
      scale(view.ac ? 'AC voltage' : 'Linear model: voltage', VOLTAGE_BANDS, palette.voltage),
    showsFlow && rated && scale('Loading %', LOADING_BANDS, palette.loading),
    !showsFlow && levelsKv[0] > 0 && scale('kV', levelsKv.slice(0, 12).map(String), palette.levels),
  ].filter((each) => each !== false);
}

function scaleBar(pixelsPerKm: number): Entry {
  const km = roundUp(40 / pixelsPerKm);
  const length = km * pixelsPerKm;
  return named(markup`<path d="M0-3v6h${length}v-6" stroke="currentColor"/>`, length, `${showNumber(km)} km`);
}

/** The key to all that was drawn, in rows no wider than `width`. A layout has no `pixelsPerKm`. */
export function legendOf(
  scene: Scene,
  glyphs: ReadonlySet<Glyph>,
  pixelsPerKm: number | null,
  width: number,
): { drawn: Markup; height: number } {
  const entries = [
    ...lookEntries(scene),
    ...symbolEntries(scene, glyphs),
    ...colourEntries(scene),
    pixelsPerKm === null ? named(null, -6, 'Not to scale') : scaleBar(pixelsPerKm),
  ];
  let [x, y] = [0, ROW / 2];
  const placed = entries.map((entry) => {
    if (x > 0 && x + entry.width > width) [x, y] = [0, y + ROW];
    const left = x;
    x += entry.width + GAP;
    return markup`<g transform="translate(${left} ${y})">${entry.drawn}</g>\n`;
  });
  return {
    drawn: markup`<g class="legend" font-size="${SIZE}" font-weight="500" color="${scene.palette.ink}">${placed}</g>`,
    height: y + ROW / 2,
  };
}
