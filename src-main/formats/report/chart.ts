import { paletteFor } from '../../../src-shared/drawing/palette.ts';
import { roundUp } from '../../../src-shared/drawing/viewport.ts';
import type { Chart } from '../../../src-shared/results.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { pathData, textWidth } from '../drawing/svg-pen.ts';
import { markup } from '../markup.ts';
import type { Content, Markup } from '../markup.ts';

const [WIDTH, HEIGHT] = [680, 215];
const FONT_SIZE = 10.5;
const PLOT = { left: 62, right: WIDTH - 18, top: 24, bottom: HEIGHT - 36 };
const { accent, second, chosen, ink, violation, faint } = paletteFor(false);
const COLOURS = [accent, second, chosen, ink, violation];
/** So that series stay apart in black and white. There is one fewer than colours, so no pair comes twice. */
const DASHES = ['none', '6 4', '2 3', '8 3 2 3'];

/** `names` stand under the points 1, 2, 3 and so on, in place of numbers. */
export type NamedChart = Chart & { names?: string[] };

interface Axis {
  ticks: { at: number; text: string }[];
  place(value: number): number;
}

/** `least` is the smallest step between ticks. */
function axisOf(values: number[], from: number, to: number, steps: number, least: number): Axis {
  const [min, max] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const span = max - min > 1e-9 * Math.abs(max) ? max - min : Math.abs(max) / 10 || 1;
  const step = Math.max(least, roundUp(span / steps));
  const first = Math.floor(min / step + 1e-6);
  const last = Math.max(first + 1, Math.ceil(max / step - 1e-6));
  const place = (value: number): number => from + ((to - from) * (value / step - first)) / (last - first);
  const decimals = Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
  return { place, ticks: ticks.map((value) => ({ at: place(value), text: formatNumber(value, decimals) })) };
}

/** It has no ticks where the names would collide, since ranks would be taken for bus numbers. */
function namedAxis(names: string[]): Axis {
  const room = (PLOT.right - PLOT.left) / names.length;
  const place = (value: number): number => PLOT.left + room * (value - 0.5);
  const fit = names.every((name) => textWidth(name, FONT_SIZE) + 3 < room);
  return { place, ticks: fit ? names.map((text, at) => ({ at: place(at + 1), text })) : [] };
}

function stroke(index: number): Markup {
  return markup`stroke="${COLOURS[index % COLOURS.length]}" stroke-dasharray="${DASHES[index % DASHES.length]}"`;
}

function seriesMarkup(
  mark: Chart['series'][0]['mark'],
  pixels: { x: number; y: number }[],
  index: number,
  zero: number,
  barWidth: number,
): Markup {
  const colour = COLOURS[index % COLOURS.length];
  if (mark === 'bar')
    return markup`<path d="${pixels.map(({ x, y }) => markup`M${x} ${zero}V${y}`)}" stroke="${colour}" stroke-width="${barWidth}"/>`;
  // Dots have no dashes, so once the colours come round again they are crosses.
  if (mark === 'dot' && index >= COLOURS.length)
    return markup`<path d="${pixels.map(({ x, y }) => markup`M${x - 3} ${y - 3}l6 6m0-6l-6 6`)}" stroke="${colour}" stroke-width="1.2"/>`;
  if (mark === 'dot' || pixels.length === 1)
    return markup`<path d="${pixels.map(({ x, y }) => markup`M${x} ${y}h0`)}" stroke="${colour}" stroke-width="${pixels.length > 150 ? 2.5 : 5.5}" stroke-linecap="round"/>`;
  const path =
    mark === 'step'
      ? pixels.flatMap((to, at) => (at ? [{ x: to.x, y: pixels[at - 1].y }, to] : [to]))
      : pixels;
  return markup`<path d="${pathData(path)}" ${stroke(index)} stroke-width="1.8"/>`;
}

export function chartMarkup({ title, xLabel, yLabel, series: given, names }: NamedChart): Content {
  const series = given
    .map((each) => ({ ...each, points: each.points.filter((point) => point.every(Number.isFinite)) }))
    .filter(({ points }) => points.length > 0);
  if (!series.length) return null;
  const all = series.flatMap(({ points }) => points);
  const bars = series.filter(({ mark }) => mark === 'bar').flatMap(({ points }) => points);
  const xs = [...all.map(([x]) => x), ...bars.flatMap(([x]) => [x - 0.5, x + 0.5])];
  const isCounted = (bars.length ? bars : all).every(([x]) => Number.isInteger(x));
  const across = names ? namedAxis(names) : axisOf(xs, PLOT.left, PLOT.right, 12, isCounted ? 1 : 0);
  const up = axisOf([...all.map(([, y]) => y), ...(bars.length ? [0] : [])], PLOT.bottom, PLOT.top, 7, 0);
  const barWidth = Math.max(0.5, Math.min(24, (0.6 * (PLOT.right - PLOT.left)) / (bars.length + 1)));
  const keys = series.map(({ label, mark }, index) => {
    const sample = (mark === 'dot' || mark === 'bar' ? [9] : [0, 18]).map((x) => ({
      x,
      y: mark === 'bar' ? 0 : 4,
    }));
    return markup`<span><svg width="18" height="8" fill="none" aria-hidden="true">${seriesMarkup(mark, sample, index, 8, 8)}</svg> ${label}</span>`;
  });
  const marks = series.map(({ mark, points }, index) => {
    const pixels = points.map(([x, y]) => ({ x: across.place(x), y: up.place(y) }));
    return seriesMarkup(mark, pixels, index, up.place(0), barWidth);
  });
  return markup`<figure class="chart"><figcaption><strong>${title}</strong>${keys}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}" font-size="${FONT_SIZE}" fill="${faint}">
${up.ticks.map(({ at, text }) => markup`<path d="M${PLOT.left} ${at}H${PLOT.right}" stroke="#e4e6eb"/><text x="${PLOT.left - 7}" y="${at + 3.5}" text-anchor="end">${text}</text>`)}
${across.ticks.map(({ at, text }) => markup`<path d="M${at} ${PLOT.bottom}v4" stroke="${faint}"/><text x="${at}" y="${PLOT.bottom + 16}" text-anchor="middle">${text}</text>`)}
<text y="12">${yLabel}</text><text x="${PLOT.right}" y="${HEIGHT - 4}" text-anchor="end">${xLabel}</text>
<g fill="none" stroke-linejoin="round">${marks}</g></svg></figure>\n`;
}
