import { put } from '../../src-shared/changes.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { parseNumber, showNumber } from '../../src-shared/editing/field.ts';
import { InputError } from '../../src-shared/errors.ts';
import { perform } from '../state/editing.ts';
import { readDataUrl } from '../state/files.ts';
import { attempt } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import { camera } from './camera.svelte.ts';

export const MAP_TYPES = ['image/png', 'image/jpeg', 'image/webp'];
const LARGEST_MAP_MB = 20;

/** Lays an image under what is on the screen, and asks for two points to scale it by. */
export async function placeMap(file: File): Promise<void> {
  if (file.size > LARGEST_MAP_MB * 2 ** 20)
    throw new InputError(`${file.name} is larger than ${LARGEST_MAP_MB} MB.`);
  const image = await createImageBitmap(file).catch(() => null);
  if (!image || !MAP_TYPES.includes(file.type))
    throw new InputError(`${file.name} is not a PNG, JPEG or WebP image.`);
  const { x, y, scale, width, height } = camera.viewport;
  const kmPerPixel = (0.9 * Math.min(width / image.width, height / image.height)) / scale;
  const corner = { xKm: x - (image.width * kmPerPixel) / 2, yKm: y + (image.height * kmPerPixel) / 2 };
  const id = project.network.maps.at(0)?.id ?? 1;
  perform({
    label: 'Place map',
    changes: [put('maps', { id, dataUrl: await readDataUrl(file), kmPerPixel, ...corner })],
  });
  workspace.tool = 'scale-map';
}

export function chooseMap(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: MAP_TYPES.join() });
  input.onchange = () => attempt(() => input.files?.[0] && placeMap(input.files[0]));
  input.click();
}

export function moveMap(by: Point): void {
  const changes = project.network.maps.map((map) =>
    put('maps', { ...map, xKm: map.xKm + by.x, yKm: map.yKm + by.y }),
  );
  perform({ label: 'Move map', changes });
}

/** Stretches the map about the first point. */
export async function scaleMap(a: Point, b: Point): Promise<void> {
  workspace.tool = 'select';
  const drawnKm = Math.hypot(b.x - a.x, b.y - a.y);
  const reply = await workspace.ask({
    title: 'Scale the map',
    message: 'How far apart are the two points on the ground?',
    input: { label: 'Distance in km', value: showNumber(drawnKm, 3) },
    buttons: ['Scale'],
  });
  if (!reply) return;
  const factor = parseNumber(reply.text) / drawnKm;
  if (!(factor > 0 && Number.isFinite(factor)))
    throw new InputError(`"${reply.text}" is not a distance above 0.`);
  const changes = project.network.maps.map((map) =>
    put('maps', {
      ...map,
      xKm: a.x + (map.xKm - a.x) * factor,
      yKm: a.y + (map.yKm - a.y) * factor,
      kmPerPixel: map.kmPerPixel * factor,
    }),
  );
  perform({ label: 'Scale map', changes });
  camera.zoomBy(1 / factor);
  camera.centreOn({
    x: a.x + (camera.viewport.x - a.x) * factor,
    y: a.y + (camera.viewport.y - a.y) * factor,
  });
}
