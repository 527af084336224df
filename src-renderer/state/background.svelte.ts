import { untrack } from 'svelte';
import { put } from '../../src-shared/changes.ts';
import { withCascades } from '../../src-shared/editing/cascade.ts';
import { positionOf } from '../../src-shared/editing/edit.ts';
import type { Point } from '../../src-shared/editing/edit.ts';
import { boundsOf, graphOf } from '../../src-shared/layout/layout.ts';
import type { Network } from '../../src-shared/network.ts';
import { fitAll } from '../canvas/navigate.ts';
import { api } from '../service/transport.ts';
import { attempt } from './notices.svelte.ts';
import { preferences } from './preferences.svelte.ts';
import { project } from './project.svelte.ts';
import { results } from './results.svelte.ts';
import { workspace } from './workspace.svelte.ts';

const LIVE_FLOW_DELAY_MS = 150;

function layOutInWorker(network: Network): Promise<Point[]> {
  const worker = new Worker(new URL('../canvas/layout.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Point[]>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data as Point[]);
    worker.onerror = ({ message }) => reject(new Error(`The layout failed: ${message}`));
    worker.postMessage(graphOf(network));
  }).finally(() => worker.terminate());
}

/** Gives every bus a place. The drawing is then no longer to scale, so no length changes. */
export async function layOutAll(label: string | null): Promise<void> {
  const { network, opened } = project;
  workspace.layingOut = true;
  try {
    const points = await layOutInWorker(network);
    if (project.opened !== opened) return;
    const places = Object.fromEntries(network.buses.map((bus, index) => [bus.id, points[index]]));
    const { buses, properties } = project.network;
    project.commit(label, [
      { table: 'properties', row: { ...properties, geographic: false } },
      ...buses.flatMap((bus) =>
        bus.id in places ? [put('buses', { ...bus, xKm: places[bus.id].x, yKm: places[bus.id].y })] : [],
      ),
    ]);
    fitAll();
  } finally {
    if (project.opened === opened) workspace.layingOut = false;
  }
}

/** Buses that were typed or pasted into the table line up under the drawing. */
function placeNewcomers(network: Network): void {
  const { left, right, bottom } = boundsOf(network.buses.flatMap((bus) => positionOf(bus) ?? []));
  const gap = (right - left) / 6 || 10;
  const changes = network.buses
    .filter((bus) => !positionOf(bus))
    .map((bus, index) =>
      put('buses', { ...bus, xKm: left + (index % 7) * gap, yKm: bottom - gap * Math.ceil((index + 1) / 7) }),
    );
  project.commit(null, withCascades(network, changes));
  fitAll();
}

/** The work that follows the network by itself. Call it once, from a component. */
export function followNetwork(): void {
  $effect(() => {
    const { network } = project;
    if (project.opened === 0 || network.buses.every(positionOf)) return;
    untrack(() => {
      if (workspace.layingOut) return;
      if (network.buses.some(positionOf)) placeNewcomers(network);
      else if (network.branches.length) void attempt(() => layOutAll(null));
      else project.commit(null, [put('buses', { ...network.buses[0], xKm: 0, yKm: 0 })]);
    });
  });

  $effect(() => {
    const { network } = project;
    if (!preferences.values.liveFlow || !network.generators.some((unit) => unit.inService)) {
      results.live = null;
      return;
    }
    if (project.pending || workspace.layingOut) return;
    let current = true;
    const timer = setTimeout(async () => {
      // A network that cannot be solved at all has its cause in the problems list.
      const flow = await api.solveFlow({ solution: null, without: null }).catch(() => null);
      if (current) results.live = flow;
    }, LIVE_FLOW_DELAY_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  });
}
