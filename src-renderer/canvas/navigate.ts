import { busIdsOf } from '../../src-shared/drawing/refs.ts';
import { spacingKm } from '../../src-shared/drawing/scene.ts';
import { isInside, toPixel } from '../../src-shared/drawing/viewport.ts';
import type { Viewport } from '../../src-shared/drawing/viewport.ts';
import { positionOf } from '../../src-shared/editing/edit.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import type { Bus } from '../../src-shared/network.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import { camera } from './camera.svelte.ts';

export const DRAWING_ID = 'drawing';

const placesOf = (buses: readonly Bus[]): Point[] => buses.flatMap((bus) => positionOf(bus) ?? []);

function placesOfElements(refs: readonly ElementRef[]): Point[] {
  const { network } = results.view;
  const ids = busIdsOf(network, refs);
  return placesOf(network.buses.filter((bus) => ids.has(bus.id)));
}

/** Never so close that neighbouring buses are more than `gapPx` apart. */
function fit(places: readonly Point[], gapPx: number): void {
  if (places.length) camera.fit(places, gapPx / spacingKm(results.view.network));
  else camera.reset();
}

export function fitAll(): void {
  fit(placesOf(results.view.network.buses), 260);
}

/** Called before the drawing loses height, so that a network that was wholly in sight stays so. */
export function keepInSight(lostHeight: number): void {
  const places = placesOf(results.view.network.buses);
  const { viewport } = camera;
  const fits = (port: Viewport, margin: number): boolean =>
    places.every((place) => isInside(port, toPixel(port, place), margin));
  if (fits(viewport, 0) && !fits({ ...viewport, height: viewport.height - lostHeight }, 30))
    camera.fit(places, viewport.scale);
}

export function fitSelection(): void {
  fit(placesOfElements(results.selection), 140);
}

/** Selects the elements, and moves the drawing only if they could not be seen or read. */
export function reveal(refs: readonly ElementRef[]): void {
  workspace.selection = refs;
  const places = placesOfElements(refs);
  const { viewport } = camera;
  const readable =
    viewport.scale * spacingKm(results.view.network) > (results.view.network.buses.length > 200 ? 45 : 19);
  if (
    places.length &&
    !(readable && places.every((place) => isInside(viewport, toPixel(viewport, place), 40)))
  )
    fit(places, 100);
}

export function focusDrawing(): void {
  document.getElementById(DRAWING_ID)?.focus({ preventScroll: true });
}

/** Selects the nearest bus in a direction from the last one selected, or else from the middle. */
export function stepSelection(direction: Point, extend: boolean): void {
  const from = placesOfElements(results.selection.slice(-1)).at(0);
  const origin = from ?? camera.viewport;
  let best: { id: number; place: Point; cost: number } | undefined;
  for (const bus of results.view.network.buses) {
    const place = positionOf(bus);
    if (!place) continue;
    const [dx, dy] = [place.x - origin.x, place.y - origin.y];
    const ahead = dx * direction.x + dy * direction.y;
    const cost = from ? ahead + 2 * Math.abs(dx * direction.y - dy * direction.x) : Math.hypot(dx, dy);
    if ((!from || ahead > 0) && cost < (best?.cost ?? Infinity)) best = { id: bus.id, place, cost };
  }
  if (!best) return;
  const { id, place } = best;
  const kept = extend ? workspace.selection.filter((ref) => ref.table !== 'buses' || ref.id !== id) : [];
  workspace.selection = [...kept, { table: 'buses', id }];
  if (!isInside(camera.viewport, toPixel(camera.viewport, place), 40)) camera.centreOn(place);
}
