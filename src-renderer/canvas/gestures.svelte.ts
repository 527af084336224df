import { hitAt, within } from '../../src-shared/drawing/geometry.ts';
import type { Hit, Target } from '../../src-shared/drawing/geometry.ts';
import { busIdsOf, keyOf } from '../../src-shared/drawing/refs.ts';
import type { Scene, Shift } from '../../src-shared/drawing/scene.ts';
import { toPixel, toPoint } from '../../src-shared/drawing/viewport.ts';
import type { Pixel } from '../../src-shared/drawing/viewport.ts';
import { moveBuses } from '../../src-shared/editing/arrange.ts';
import { addAt, addBus, drawBranch } from '../../src-shared/editing/create.ts';
import type { Anchor } from '../../src-shared/editing/create.ts';
import { refsTo } from '../../src-shared/editing/edit.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { perform, selectedBuses } from '../state/editing.ts';
import { attempt } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import { camera } from './camera.svelte.ts';
import { moveMap, scaleMap } from './map.ts';
import type { Sketch } from './overlay.ts';
import { snapped, TOOLS } from './tools.ts';

interface Spot {
  pixel: Pixel;
  point: Point;
  hit: Hit | null;
  /** The bus under the pointer, or else the place for one. */
  anchor: Anchor;
  place: Point;
}

/** What a press of the button began. */
interface Drag {
  move(to: Spot): void;
  end?(at: Spot, dragged: boolean): void;
}

const DRAG_THRESHOLD = 4;
const apart = (a: Pixel, b: Pixel): number => Math.hypot(a.x - b.x, a.y - b.y);
const less = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });

/** Turns the pointer's presses and moves into selections and edits, by the tool that is held. */
export class Gestures {
  sketch = $state.raw<Sketch>({});
  shift = $state.raw<Shift | null>(null);
  mapShift = $state.raw<Point | null>(null);
  spaceHeld = $state(false);
  symbols: readonly Target[] = [];

  readonly #scene: () => Scene;
  #press: { drag: Drag; at: Pixel; dragged: boolean } | null = null;
  /** The first end of a line that is drawn by two clicks. */
  #firstEnd: Spot | null = null;
  /** A pan is no drag, so that it searches no large grid for what is under the pointer. */
  #panFrom: Pixel | null = null;

  constructor(scene: () => Scene) {
    this.#scene = scene;
  }

  #spot(pixel: Pixel): Spot {
    const point = toPoint(camera.viewport, pixel);
    const hit = hitAt(this.#scene(), camera.viewport, this.symbols, pixel);
    const bus = workspace.tool === 'scale-map' ? null : hit?.bus;
    const place = bus ? { x: bus.x, y: bus.y } : workspace.tool === 'scale-map' ? point : snapped(point);
    return { pixel, point, hit, place, anchor: bus?.row.id ?? place };
  }

  /** Drops what was begun, and tells whether there was anything. */
  cancel(): boolean {
    const busy = this.#press !== null || this.#firstEnd !== null;
    this.#press = this.#panFrom = this.#firstEnd = this.shift = this.mapShift = null;
    this.sketch = {};
    return busy;
  }

  down(pixel: Pixel, { button, shiftKey, ctrlKey, metaKey }: PointerEvent): void {
    const spot = this.#spot(pixel);
    const { tool } = workspace;
    const { branch, equipment } = TOOLS[tool];
    let drag: Drag | null = null;
    if (button === 2) {
      this.cancel();
      if (!spot.hit?.refs.some((ref) => workspace.selected.has(keyOf(ref))))
        workspace.selection = spot.hit?.refs ?? [];
    } else if (button === 1 || this.spaceHeld || tool === 'pan') this.#panFrom = pixel;
    else if (tool === 'select') drag = this.#select(spot, shiftKey || ctrlKey || metaKey);
    else if (tool === 'move-map') drag = this.#dragMap(spot);
    else {
      // Drawing must not pull the view about as panels open and close.
      camera.panBy(0, 0);
      if (branch || tool === 'scale-map') drag = this.#wire(spot);
      else if (equipment) perform(addAt(project.network, spot.anchor, equipment));
      else if (spot.hit?.bus) drag = this.#select(spot, false);
      else perform(addBus(project.network, spot.place));
    }
    this.#press = drag && { drag, at: pixel, dragged: false };
  }

  move(pixel: Pixel): void {
    if (this.#panFrom) {
      camera.panBy(pixel.x - this.#panFrom.x, pixel.y - this.#panFrom.y);
      this.#panFrom = pixel;
      return;
    }
    const press = this.#press;
    if (!press) return this.#hover(this.#spot(pixel), this.#firstEnd);
    press.dragged ||= apart(pixel, press.at) > DRAG_THRESHOLD;
    if (press.dragged) press.drag.move(this.#spot(pixel));
  }

  up(pixel: Pixel): void {
    const press = this.#press;
    const spot = this.#spot(pixel);
    this.#press = this.#panFrom = this.shift = this.mapShift = null;
    this.sketch = {};
    press?.drag.end?.(spot, press.dragged);
  }

  #hover({ hit, place }: Spot, from: Spot | null): void {
    const { tool } = workspace;
    const { branch, equipment } = TOOLS[tool];
    if (tool === 'select') {
      const [was, now] = [this.sketch.hover, hit?.refs].map((refs) => refs && keyOf(refs[0]));
      if (was !== now) this.sketch = { hover: hit?.refs };
      return;
    }
    const draws = branch || equipment || tool === 'bus';
    this.sketch = {
      hover: draws && hit?.bus ? refsTo('buses', [hit.bus.row]) : undefined,
      ghost: draws && !hit?.bus ? place : undefined,
      wire: from ? { from: from.place, to: place, dashed: branch?.candidate ?? true } : undefined,
    };
  }

  #dragMap({ point }: Spot): Drag {
    return {
      move: (to) => (this.mapShift = less(to.point, point)),
      end: (at, dragged) => dragged && moveMap(less(at.point, point)),
    };
  }

  #select(start: Spot, extend: boolean): Drag | null {
    const { hit } = start;
    if (!hit) return this.#box(start, extend);
    if (extend) workspace.toggle(hit.refs);
    else if (!hit.refs.every((ref) => workspace.selected.has(keyOf(ref)))) workspace.selection = hit.refs;
    if (extend) return null;
    const buses = selectedBuses();
    const busIds = busIdsOf(project.network, refsTo('buses', buses));
    const offset = ({ point }: Spot): Point => {
      const moved = less(point, start.point);
      return less(snapped({ x: start.place.x + moved.x, y: start.place.y + moved.y }), start.place);
    };
    return {
      move: (to) => {
        if (buses.length) this.shift = { busIds, by: offset(to) };
      },
      end(at, dragged) {
        if (!dragged) workspace.selection = hit.refs;
        else if (buses.length && !results.frozen) perform(moveBuses(project.network, buses, offset(at)));
      },
    };
  }

  #box(start: Spot, extend: boolean): Drag {
    if (!extend) workspace.selection = [];
    return {
      move: (to) => (this.sketch = { box: [start.point, to.point] }),
      end: (at, dragged) => {
        if (!dragged) return;
        const { buses, branches } = within(this.#scene(), camera.viewport, start.pixel, at.pixel);
        const refs = refsTo(
          'buses',
          buses.map(({ row }) => row),
        );
        const inside = busIdsOf(results.view.network, refs);
        const enclosed = branches
          .map(({ row }) => row)
          .filter((row) => inside.has(row.fromBusId) && inside.has(row.toBusId));
        workspace.add([...refs, ...refsTo('branches', enclosed)]);
      },
    };
  }

  #wire(pressed: Spot): Drag {
    const start = this.#firstEnd ?? pressed;
    const second = this.#firstEnd !== null;
    return {
      move: (to) => this.#hover(to, start),
      end: (at, dragged) => {
        this.#firstEnd = dragged || second ? null : start;
        const [a, b] = [start, at].map(({ place }) => toPixel(camera.viewport, place));
        if (this.#firstEnd || start.anchor === at.anchor || apart(a, b) < 2 * DRAG_THRESHOLD) return;
        const form = TOOLS[workspace.tool].branch;
        if (form) perform(drawBranch(project.network, start.anchor, at.anchor, form));
        else void attempt(() => scaleMap(start.place, at.place));
      },
    };
  }
}
