import cytoscape from 'cytoscape';
import type { Core, ElementDefinition, StylesheetJson } from 'cytoscape';
import { BENDS, sizesAt } from '../../src-shared/drawing/geometry.ts';
import type { Sizes } from '../../src-shared/drawing/geometry.ts';
import type { Palette } from '../../src-shared/drawing/palette.ts';
import type { Scene, SceneBranch } from '../../src-shared/drawing/scene.ts';
import { BRANCH_STROKES, CHOSEN_HALO } from '../../src-shared/drawing/strokes.ts';
import { toPixel } from '../../src-shared/drawing/viewport.ts';
import type { Viewport } from '../../src-shared/drawing/viewport.ts';
import { drawDirectly } from './direct-drawing.ts';

/** Above this many elements, a moving drawing is a moved picture, and is drawn anew once it rests. */
const LARGE = 700;
const REST_MS = 140;

/** `unit` is the size of a pixel in Cytoscape's coordinates, so that strokes keep their width at any zoom. */
function stylesheet({ bus, line, lane }: Sizes, unit: number, palette: Palette): StylesheetJson {
  const looks = Object.entries(BRANCH_STROKES).map(([look, { width, layer, dashes }]) => {
    const style: cytoscape.Css.Edge = {
      width: width * line * unit,
      'z-index': layer,
      ...(dashes && { 'line-style': 'dashed', 'line-dash-pattern': dashes.map((length) => length * unit) }),
      ...(look === 'chosen' && {
        'underlay-color': palette.chosen,
        'underlay-opacity': CHOSEN_HALO.opacity,
        'underlay-padding': CHOSEN_HALO.reach * line * unit,
      }),
    };
    return { selector: `edge[look = "${look}"]`, style };
  });
  return [
    {
      selector: 'node',
      style: { width: bus * unit, height: bus * unit, 'background-color': 'data(colour)' },
    },
    {
      selector: 'edge',
      style: {
        'line-color': 'data(colour)',
        'curve-style': 'haystack',
        'haystack-radius': 0,
      },
    },
    {
      selector: 'edge[lane != 0]',
      style: {
        'curve-style': 'segments',
        'edge-distances': 'node-position',
        'source-endpoint': 'inside-to-node',
        'target-endpoint': 'inside-to-node',
        'segment-weights': BENDS,
        'segment-distances': (edge: cytoscape.EdgeSingular) =>
          BENDS.map(() => (edge.data('lane') as number) * lane * unit),
      },
    },
    ...looks,
  ];
}

const edgeData = ({ colour, look, lane }: SceneBranch): object => ({ colour, look, lane });

/** Buses and branches in Cytoscape, kept in step with the scene by their differences. */
export class Graph {
  readonly #cy: Core;
  readonly #container: HTMLElement;
  #scene: Scene | null = null;
  /** Cytoscape's coordinates per km. */
  #perKm = 1;
  #styledFor = '';
  #drawnAt: Viewport | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(container: HTMLElement) {
    this.#container = container;
    this.#cy = cytoscape({
      container,
      layout: { name: 'preset' },
      autoungrabify: true,
      autounselectify: true,
    });
    drawDirectly(this.#cy);
  }

  destroy(): void {
    clearTimeout(this.#timer);
    this.#cy.destroy();
  }

  show(scene: Scene, viewport: Viewport): void {
    clearTimeout(this.#timer);
    const drawn = this.#drawnAt;
    if (scene === this.#scene && drawn && scene.buses.size + scene.branches.size > LARGE) {
      const zoom = viewport.scale / drawn.scale;
      const centre = toPixel(viewport, drawn);
      const [x, y] = [centre.x - (zoom * drawn.width) / 2, centre.y - (zoom * drawn.height) / 2];
      this.#container.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
      this.#timer = setTimeout(() => this.#draw(scene, viewport), REST_MS);
    } else this.#draw(scene, viewport);
  }

  #draw(scene: Scene, viewport: Viewport): void {
    const cy = this.#cy;
    if (!this.#scene?.buses.size) this.#perKm = viewport.scale;
    const zoom = viewport.scale / this.#perKm;
    const sizes = sizesAt(scene, viewport.scale);
    const styledFor = `${sizes.bus} ${zoom} ${scene.palette.paper}`;
    this.#container.style.transform = '';
    if (viewport.width !== this.#drawnAt?.width || viewport.height !== this.#drawnAt.height) cy.resize();
    if (styledFor !== this.#styledFor) cy.style(stylesheet(sizes, 1 / zoom, scene.palette));
    if (scene !== this.#scene) cy.batch(() => this.#sync(scene));
    if (viewport !== this.#drawnAt) cy.viewport({ zoom, pan: toPixel(viewport, { x: 0, y: 0 }) });
    cy.one('render', () => (this.#container.dataset.drawnBuses = String(scene.buses.size)));
    this.#styledFor = styledFor;
    this.#scene = scene;
    this.#drawnAt = viewport;
  }

  #sync(scene: Scene): void {
    const cy = this.#cy;
    const old = this.#scene;
    const sameEnds = (a: SceneBranch, b: SceneBranch | undefined): b is SceneBranch =>
      a.row.fromBusId === b?.row.fromBusId && a.row.toBusId === b.row.toBusId;
    const gone = cy.collection();
    for (const [id, branch] of old?.branches ?? [])
      if (!sameEnds(branch, scene.branches.get(id))) gone.merge(cy.$id(`e${id}`));
    for (const id of old?.buses.keys() ?? []) if (!scene.buses.has(id)) gone.merge(cy.$id(`n${id}`));
    gone.remove();

    const added: ElementDefinition[] = [];
    for (const [id, { x, y, colour }] of scene.buses) {
      const was = old?.buses.get(id);
      const position = { x: x * this.#perKm, y: -y * this.#perKm };
      if (!was) added.push({ group: 'nodes', data: { id: `n${id}`, colour }, position });
      if (was && (was.x !== x || was.y !== y)) cy.$id(`n${id}`).position(position);
      if (was && was.colour !== colour) cy.$id(`n${id}`).data({ colour });
    }
    for (const [id, branch] of scene.branches) {
      const was = old?.branches.get(id);
      if (!sameEnds(branch, was)) {
        const ends = { source: `n${branch.row.fromBusId}`, target: `n${branch.row.toBusId}` };
        added.push({ group: 'edges', data: { id: `e${id}`, ...ends, ...edgeData(branch) } });
      } else if (was.colour !== branch.colour || was.look !== branch.look || was.lane !== branch.lane)
        cy.$id(`e${id}`).data(edgeData(branch));
    }
    if (added.length) cy.add(added);
  }
}
