import { applyChanges } from '../../../src-shared/changes.ts';
import { drawDetails } from '../../../src-shared/drawing/details.ts';
import { paletteFor } from '../../../src-shared/drawing/palette.ts';
import { FONT_FAMILY } from '../../../src-shared/drawing/pen.ts';
import { buildScene } from '../../../src-shared/drawing/scene.ts';
import type { Scene } from '../../../src-shared/drawing/scene.ts';
import { chosenMarks, viewOf } from '../../../src-shared/drawing/view.ts';
import type { Viewport } from '../../../src-shared/drawing/viewport.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { boundsOf, graphOf, layOut } from '../../../src-shared/layout/layout.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { count } from '../../../src-shared/text.ts';
import { markup } from '../markup.ts';
import type { Markup } from '../markup.ts';
import { graphMarkup } from './graph.ts';
import { legendOf } from './legend.ts';
import { SvgPen } from './svg-pen.ts';

export interface Drawing {
  svg: Markup;
  width: number;
  height: number;
  notes: string[];
}

/** The most room that the graph may take, in pixels, and the line above it. */
export interface Frame {
  width: number;
  height: number;
  title: string | null;
}

/** The gap between buses, in pixels, at which every label has room. */
const AMPLE_ROOM = 190;
const LEAST_WIDTH = 760;
/** For the symbols and labels of the outermost buses. */
const MARGINS = { x: 96, y: 60 };
const INSET = 20;

function placed(network: Network): { network: Network; notes: string[] } {
  const unplaced = network.buses.filter(({ xKm, yKm }) => xKm === null || yKm === null).length;
  if (!unplaced) return { network, notes: [] };
  const points = layOut(graphOf(network));
  const buses = network.buses.map((bus, at) => ({ ...bus, xKm: points[at].x, yKm: points[at].y }));
  const some = `${count(unplaced, 'bus has', 'buses have')} no position, so the whole drawing is a layout.`;
  return {
    network: { ...network, buses, properties: { ...network.properties, geographic: false } },
    notes: unplaced < buses.length ? [some] : [],
  };
}

function viewportOf(scene: Scene, frame: Frame): Viewport {
  const { left, right, bottom, top } = boundsOf(scene.buses.values());
  const scale = Math.min(
    AMPLE_ROOM / scene.spacingKm,
    (frame.width - 2 * MARGINS.x) / (right - left),
    (frame.height - 2 * MARGINS.y) / (top - bottom),
  );
  return {
    x: (left + right) / 2,
    y: (bottom + top) / 2,
    scale,
    width: Math.max(LEAST_WIDTH, Math.round((right - left) * scale + 2 * MARGINS.x)),
    height: Math.round((top - bottom) * scale + 2 * MARGINS.y),
  };
}

/** The network as the window draws it, with a solution's plan and flow where there is one, and its legend. */
export function drawSvg(input: Network, solution: Solution | null, frame: Frame): Drawing {
  if (!input.buses.length) throw new InputError('There is nothing to draw: the network has no buses.');
  const { network, notes } = placed(applyChanges(input, solution?.changes ?? []).network);
  const palette = { ...paletteFor(false), paper: '#ffffff' };
  const view = viewOf(network, solution, chosenMarks(input, solution ?? undefined));
  const scene = buildScene(view, palette, true, null);
  const viewport = viewportOf(scene, frame);
  const pen = new SvgPen();
  drawDetails(pen, scene, viewport, true);

  // A large drawing is first seen whole, so its title and legend grow with it.
  const { width } = viewport;
  const zoom = Math.max(1, width / 1200);
  const pixelsPerKm = network.properties.geographic ? viewport.scale / zoom : null;
  const legend = legendOf(scene, pen.glyphs, pixelsPerKm, width / zoom - 2 * INSET);
  const top = frame.title === null ? 0 : 40 * zoom;
  const height = Math.round(top + viewport.height + (legend.height + INSET / 2) * zoom);
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" fill="none" stroke-linejoin="round" font-family="${FONT_FAMILY}">
<title>${frame.title ?? 'Single-line drawing'}</title>
<rect width="${width}" height="${height}" fill="${palette.paper}"/>
${frame.title !== null && markup`<text transform="scale(${zoom})" x="${INSET}" y="30" font-size="15" font-weight="600" fill="${palette.ink}">${frame.title}</text>`}
<g transform="translate(0 ${top})">
${graphMarkup(scene, viewport)}<g stroke-linecap="round">${pen.drawn}</g></g>
<g transform="translate(${INSET * zoom} ${top + viewport.height}) scale(${zoom})">${legend.drawn}</g>
</svg>
`;
  return { svg, width, height, notes };
}
