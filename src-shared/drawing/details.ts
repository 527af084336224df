import { showNumber } from '../editing/field.ts';
import { findRow } from '../elements.ts';
import type { ElementRef } from '../elements.ts';
import { keyOf } from './refs.ts';
import { attachmentsOf, freeDirections } from './attachments.ts';
import { isInside, toPixel } from './viewport.ts';
import type { Pixel, Viewport } from './viewport.ts';
import { along, pathOf, sizesAt, within } from './geometry.ts';
import type { Sizes, Target } from './geometry.ts';
import { Labeller } from './labels.ts';
import type { Line, Pen } from './pen.ts';
import { isLost } from './scene.ts';
import type { Scene, SceneBranch, SceneBus } from './scene.ts';
import { GLYPHS } from './symbols.ts';
import type { Glyph } from './symbols.ts';

/** The gap between buses, in pixels, from which each kind of detail appears. */
const ROOM_FOR = { numbers: 19, sources: 19, symbols: 44, values: 78, captions: 105 };
const CROWD = 200;
const MOST_DETAILED_BUSES = 900;
const MOST_BUSES_WITH_EARLY_SYMBOLS = 100;
const LONGEST_NAME = 22;

/** The symbol in the middle of a branch. A winding has none, since its transformer stands at the star point. */
function glyphOf({ row, to }: SceneBranch): Glyph | null {
  if (row.kind === 'series') return row.xPu > 0 ? GLYPHS.seriesReactor : GLYPHS.seriesCapacitor;
  if (row.kind === 'tie') return row.inService ? GLYPHS.tie : null;
  return row.kind === 'transformer' && !to.row.starPoint ? GLYPHS.transformer : null;
}

/** Draws what appears with zoom: symbols, flow arrows and labels. */
class Details {
  readonly targets: Target[] = [];
  readonly #pen: Pen;
  readonly #scene: Scene;
  readonly #viewport: Viewport;
  readonly #sizes: Sizes;
  readonly #symbolSize: number;
  readonly #labeller: Labeller;
  /** Labels wait for the symbols, and are then written by rank. */
  readonly #waiting: Parameters<Labeller['write']>[][] = [[], [], []];

  constructor(pen: Pen, scene: Scene, viewport: Viewport) {
    this.#pen = pen;
    this.#scene = scene;
    this.#viewport = viewport;
    this.#sizes = sizesAt(scene, viewport.scale);
    this.#symbolSize = Math.max(0.55, Math.min(1, Math.sqrt(this.#sizes.room / 110)));
    this.#labeller = new Labeller(pen, scene.palette.paper);
  }

  draw(thorough: boolean): void {
    const viewport = this.#viewport;
    const { buses, branches } = within(
      this.#scene,
      viewport,
      { x: -40, y: -40 },
      { x: viewport.width + 40, y: viewport.height + 40 },
    );
    const crowded = buses.length > CROWD && this.#sizes.room < ROOM_FOR.symbols;
    if (!thorough && (crowded || buses.length > MOST_DETAILED_BUSES)) return;
    for (const bus of buses) this.#labeller.reserve(toPixel(viewport, bus), this.#sizes.bus);
    for (const bus of buses) this.#drawBus(bus);
    for (const branch of branches) this.#drawBranch(branch);
    for (const label of this.#waiting.flat()) this.#labeller.write(...label);
  }

  #isViolated(ref: ElementRef): boolean {
    return this.#scene.violated.has(keyOf(ref));
  }

  /** `aside` is how far up and to the right of its element the mark stands. */
  #markDamage({ x, y }: Pixel, aside: number): void {
    const { violation, paper } = this.#scene.palette;
    const at = { x: x + aside, y: y - aside };
    this.#pen.stamp(GLYPHS.bolt, { ...at, angle: 0, size: this.#symbolSize, ink: violation, paper });
    this.#labeller.reserve(at, 14 * this.#symbolSize);
  }

  #drawBus(bus: SceneBus): void {
    const [pen, size, { room, bus: diameter }, { palette }] = [
      this.#pen,
      this.#symbolSize,
      this.#sizes,
      this.#scene,
    ];
    const centre = toPixel(this.#viewport, bus);
    const used = bus.branches.map(({ from, to }) => {
      const far = from === bus ? to : from;
      return Math.atan2(bus.y - far.y, far.x - bus.x);
    });
    for (const { glyph, refs, look, ink, caption, liking } of attachmentsOf(bus, this.#scene)) {
      const planned = look === 'chosen' || look === 'first' || look === 'second';
      const major =
        planned || (glyph !== GLYPHS.load && this.#scene.buses.size <= MOST_BUSES_WITH_EARLY_SYMBOLS);
      if (room < ROOM_FOR[major ? 'sources' : 'symbols']) continue;
      const [angle] = freeDirections(used, liking);
      used.push(angle);
      const out = (distance: number): Pixel => ({
        x: centre.x + distance * Math.cos(angle),
        y: centre.y + distance * Math.sin(angle),
      });
      const reach = diameter / 2 + (9 + glyph.leadGap) * size;
      const [start, end, at] = [out(diameter / 2), out(reach - glyph.leadGap * size), out(reach)];
      pen.lead(start, end, ink, 1.3 * size);
      const dashed = look === 'candidate' || look === 'required' || look === 'forbidden' || look === 'second';
      const filled = (look === 'chosen' || look === 'first') && glyph.body;
      pen.stamp(glyph, {
        ...at,
        angle,
        size,
        dashed,
        ink: filled ? palette.paper : ink,
        paper: filled ? ink : palette.paper,
      });
      this.#labeller.reserve(at, (glyph.body ? 19 : 9) * size);
      this.targets.push({ ...at, bus, refs });
      if (
        refs.some(
          ({ table, id }) => table === 'generators' && findRow(this.#scene.view.network, table, id)?.damaged,
        )
      )
        this.#markDamage(at, 9 * size);
      if (caption && room >= ROOM_FOR[planned ? 'sources' : 'captions']) {
        const lines = [{ text: caption, colour: planned ? ink : palette.faint }];
        this.#waiting[planned ? 0 : 2].push([
          lines,
          at,
          (glyph.body || refs[0].table === 'shunts' ? 14 : 9) * size,
          [angle, 0, Math.PI, Math.PI / 2],
        ]);
      }
    }

    if (bus.row.starPoint) {
      const ink = bus.branches[0]?.colour ?? bus.colour;
      pen.stamp(GLYPHS.threeWinding, { ...centre, angle: 0, size, ink, paper: palette.paper });
      this.#labeller.reserve(centre, 22 * size);
      return;
    }
    const { id, name, number, damaged, type } = bus.row;
    if (damaged) this.#markDamage(centre, diameter / 2 + 1);
    const violated = this.#isViolated({ table: 'buses', id });
    const tidy = name.replace(/\s+/g, ' ');
    const shortName = tidy.length > LONGEST_NAME ? `${tidy.slice(0, LONGEST_NAME - 1)}…` : tidy;
    const outOfBand = violated && bus.state && (bus.state.vm < bus.row.vmin || bus.state.vm > bus.row.vmax);
    const lines: Line[] = [
      {
        text: room >= ROOM_FOR.values && name ? `${number} ${shortName}` : String(number),
        colour: palette.ink,
        strong: room >= ROOM_FOR.symbols,
      },
    ];
    const { prices, showsFlow } = this.#scene;
    if (prices && bus.state?.price !== undefined && !outOfBand) {
      if (room >= ROOM_FOR.symbols) lines.push({ text: prices.show(bus.state.price), colour: palette.faint });
    } else if (showsFlow && type === 'isolated') {
      if (room >= ROOM_FOR.symbols) lines.push({ text: 'dark', colour: palette.faint });
    } else if (bus.state && (room >= ROOM_FOR.values || (outOfBand && room >= ROOM_FOR.symbols)))
      lines.push({ text: bus.state.vm.toFixed(3), colour: outOfBand ? palette.violation : palette.faint });
    this.#waiting[violated ? 0 : 1].push([
      lines,
      centre,
      0.75 * diameter + 2,
      freeDirections(used, -Math.PI / 4),
    ]);
  }

  #drawBranch(branch: SceneBranch): void {
    const { row, look, state, colour, lane } = branch;
    const [{ room }, { palette }] = [this.#sizes, this.#scene];
    const path = pathOf(branch, this.#viewport, this.#sizes);
    const middle = along(path, 0.5);
    if (look !== 'candidate') {
      const ends = [path[0], path[path.length - 1]];
      this.#labeller.avoid(ends[0], ends[1]);
      this.#labeller.avoid(ends[1], ends[0]);
    }
    if (row.damaged && !row.candidate) this.#markDamage(along(path, row.kind === 'line' ? 0.62 : 0.75), 0);
    if (middle.length < 22 || !isInside(this.#viewport, middle, -20)) return;
    const style = { size: this.#symbolSize, ink: colour, paper: palette.paper };
    const glyph = glyphOf(branch);
    const beside = glyph || row.tapChanger ? along(path, 0.27) : middle;
    if (glyph) this.#pen.stamp(glyph, { ...middle, ...style });
    if (row.tapChanger) this.#pen.stamp(GLYPHS.tapChanger, { ...middle, ...style });
    if (row.kind === 'series' && (!row.inService || isLost(row, this.#scene.view)))
      this.#pen.stamp(GLYPHS.bypass, { ...middle, ...style });
    if (glyph ?? row.tapChanger) this.#labeller.reserve(middle, 14 * style.size);
    if (look === 'open') this.#pen.stamp(GLYPHS.open, { ...beside, ...style, ink: palette.faint });
    if (look === 'forbidden') this.#pen.stamp(GLYPHS.cross, { ...beside, ...style, ink: palette.faint });
    if (look === 'required') this.#pen.stamp(GLYPHS.lock, { ...beside, ...style });
    if (state && room >= ROOM_FOR.symbols && Math.abs(state.pFromMw) > 1e-6) {
      const size = style.size * (look === 'chosen' ? 1.3 : 1);
      this.#pen.stamp(GLYPHS.arrow, {
        ...beside,
        ...style,
        size,
        angle: middle.angle + (state.pFromMw < 0 ? Math.PI : 0),
      });
    }

    const violated = this.#isViolated({ table: 'branches', id: row.id });
    if (!state || middle.length < 56 || (room < ROOM_FOR.captions && !violated)) return;
    const text =
      state.loading === null
        ? `${showNumber(Math.abs(state.pFromMw), 3)} MW`
        : `${Math.round(100 * state.loading)}%`;
    const sides = (lane ? [Math.sign(lane)] : [-1, 1]).map((side) => middle.angle + (side * Math.PI) / 2);
    this.#waiting[violated ? 0 : 2].push([
      [{ text, colour: violated ? palette.violation : palette.faint }],
      middle,
      glyph || row.tapChanger ? 12 : 8,
      sides,
    ]);
  }
}

/** Returns the symbols that it drew, for the pointer to find. Unless `thorough`, it spares the time that a crowd takes. */
export function drawDetails(pen: Pen, scene: Scene, viewport: Viewport, thorough = false): Target[] {
  if (sizesAt(scene, viewport.scale).room < ROOM_FOR.numbers) return [];
  const details = new Details(pen, scene, viewport);
  details.draw(thorough);
  return details.targets;
}
