import { pathOf, sizesAt } from '../../../src-shared/drawing/geometry.ts';
import { keyOf } from '../../../src-shared/drawing/refs.ts';
import type { Look, Scene } from '../../../src-shared/drawing/scene.ts';
import { BRANCH_STROKES, CHOSEN_HALO } from '../../../src-shared/drawing/strokes.ts';
import { toPixel } from '../../../src-shared/drawing/viewport.ts';
import type { Pixel, Viewport } from '../../../src-shared/drawing/viewport.ts';
import { markup } from '../markup.ts';
import type { Markup } from '../markup.ts';
import { pathData } from './svg-pen.ts';

/** A branch of one look, for the drawing and the legend alike. `line` is the width of an existing one. */
export function branchStroke(
  path: readonly Pixel[],
  look: Look,
  colour: string,
  line: number,
  halo: string,
): Markup {
  const { width, dashes } = BRANCH_STROKES[look];
  const data = pathData(path);
  return markup`${
    look === 'chosen' &&
    markup`<path d="${data}" stroke="${halo}" stroke-width="${2 * CHOSEN_HALO.reach * line}" opacity="${CHOSEN_HALO.opacity}"/>`
  }<path class="${look}" d="${data}" stroke="${colour}" stroke-width="${width * line}"${
    dashes && markup` stroke-dasharray="${dashes.join(' ')}"`
  }/>\n`;
}

export function ring({ x, y }: Pixel, radius: number, colour: string): Markup {
  return markup`<circle cx="${x}" cy="${y}" r="${radius}" stroke="${colour}" stroke-width="1.5"/>\n`;
}

/** The branches and buses, with the marks of what breaks a limit. */
export function graphMarkup(scene: Scene, viewport: Viewport): Markup {
  const { palette, violated, view } = scene;
  const sizes = sizesAt(scene, viewport.scale);
  const branches = [...scene.branches.values()]
    .sort((a, b) => BRANCH_STROKES[a.look].layer - BRANCH_STROKES[b.look].layer)
    .map((branch) => {
      const path = pathOf(branch, viewport, sizes);
      return markup`${
        violated.has(keyOf({ table: 'branches', id: branch.row.id })) &&
        markup`<path d="${pathData(path)}" stroke="${palette.violation}" stroke-width="${sizes.line + 8}" opacity="0.25"/>`
      }${branchStroke(path, branch.look, branch.colour, sizes.line, palette.chosen)}`;
    });
  const buses = [...scene.buses.values()].map((bus) => {
    const at = toPixel(viewport, bus);
    const keys = [
      keyOf({ table: 'buses', id: bus.row.id }),
      ...(['generators', 'banks'] as const).flatMap((table) =>
        (bus.equipment[table] ?? []).map(({ id }) => keyOf({ table, id })),
      ),
    ];
    // Where there is no room for symbols, this alone shows that a plan builds at the bus.
    const halo =
      keys.some((key) => view.marks.has(key)) &&
      markup`<circle cx="${at.x}" cy="${at.y}" r="${sizes.bus / 2 + 4}" fill="${palette.chosen}" opacity="0.4"/>`;
    return markup`${halo}<circle class="bus" cx="${at.x}" cy="${at.y}" r="${sizes.bus / 2}" fill="${bus.colour}"/>\n${
      keys.some((key) => violated.has(key)) && ring(at, sizes.bus / 2 + 3, palette.violation)
    }`;
  });
  return markup`${branches}${buses}`;
}
