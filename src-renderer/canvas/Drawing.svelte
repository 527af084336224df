<script lang="ts">
  import { ContextMenu } from 'bits-ui';
  import { onMount, untrack } from 'svelte';
  import { paletteFor } from '../../src-shared/drawing/palette.ts';
  import { buildScene } from '../../src-shared/drawing/scene.ts';
  import type { Scene } from '../../src-shared/drawing/scene.ts';
  import { toPixel } from '../../src-shared/drawing/viewport.ts';
  import type { Pixel } from '../../src-shared/drawing/viewport.ts';
  import { count } from '../../src-shared/text.ts';
  import { isEnabled } from '../actions/action.ts';
  import type { ActionSection } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import MenuItems from '../ui/MenuItems.svelte';
  import Banner from './Banner.svelte';
  import { camera } from './camera.svelte.ts';
  import Corner from './Corner.svelte';
  import { Gestures } from './gestures.svelte.ts';
  import { Graph } from './graph.ts';
  import Invitation from './Invitation.svelte';
  import Legend from './Legend.svelte';
  import { DRAWING_ID, fitAll, focusDrawing, keepInSight } from './navigate.ts';
  import { drawOverlay } from './overlay.ts';
  import Suggest from './Suggest.svelte';
  import ToolStrip from './ToolStrip.svelte';

  const CONTEXT_GROUPS = [
    ['cut', 'copy', 'paste', 'duplicate', 'delete'],
    ['toggle-candidate', 'pin-required', 'pin-forbidden', 'pin-free'],
    ['toggle-damage', 'energize'],
    ['align-row', 'align-column', 'space'],
    ['suggest', 'select-all', 'fit-selection', 'fit'],
  ];

  let graphLayer: HTMLElement;
  let overlayLayer: HTMLCanvasElement;
  let graph = $state.raw<Graph>();
  const gestures: Gestures = new Gestures(() => scene);
  const scene: Scene = $derived(
    buildScene(results.view, paletteFor(preferences.dark), workspace.colouring === 'flow', gestures.shift),
  );
  const { network } = $derived(results.view);
  const origin = $derived(toPixel(camera.viewport, { x: 0, y: 0 }));
  const gridPx = $derived(camera.gridKm * camera.viewport.scale);
  const cursor = $derived(
    gestures.spaceHeld || workspace.tool === 'pan' || workspace.tool === 'move-map'
      ? 'grab'
      : workspace.tool === 'select'
        ? 'default'
        : 'crosshair',
  );

  onMount(() => {
    graph = new Graph(graphLayer);
    return () => graph?.destroy();
  });

  $effect.pre(() => {
    if (project.opened) untrack(fitAll);
  });

  const dockOpen = $derived(workspace.dock !== null);
  $effect.pre(() => {
    if (dockOpen) untrack(() => keepInSight(preferences.values.dockHeight));
  });

  $effect(() => {
    if (workspace.tool) untrack(() => gestures.cancel());
  });

  $effect(() => graph?.show(scene, camera.viewport));

  $effect(() => {
    const input = {
      scene,
      viewport: camera.viewport,
      selection: results.selection,
      suggested: workspace.suggested,
      sketch: gestures.sketch,
    };
    gestures.symbols = drawOverlay(overlayLayer, input);
  });

  function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = overlayLayer.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    // First, so that a half-typed field is committed to the selection that it belongs to.
    focusDrawing();
    if (event.button !== 2) event.currentTarget.setPointerCapture(event.pointerId);
    void attempt(() => gestures.down(pixelOf(event), event));
  }

  /** A wheel and a pinch zoom. Two fingers on a touchpad, known by their sideways part, pan. */
  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const { deltaX, deltaY, ctrlKey, deltaMode } = event;
    if (deltaX && !ctrlKey) camera.panBy(-deltaX, -deltaY);
    else
      camera.zoomBy(
        Math.exp(-Math.max(-0.5, Math.min(0.5, deltaY * (deltaMode ? 0.06 : ctrlKey ? 0.01 : 0.002)))),
        pixelOf(event),
      );
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === ' ') gestures.spaceHeld = true;
    if (event.key === ' ' || (event.key === 'Escape' && gestures.cancel())) event.preventDefault();
  }

  function contextItems(): ActionSection['items'] {
    const groups = CONTEXT_GROUPS.map((ids) => ids.map((id) => registry.get(id)).filter(isEnabled));
    return groups.flatMap((group) => (group.length ? [null, ...group] : [])).slice(1);
  }
</script>

<svelte:window
  onkeydown={(event) => event.target === document.body && onkeydown(event)}
  onkeyup={({ key }) => key === ' ' && (gestures.spaceHeld = false)}
  onblur={() => (gestures.spaceHeld = false)}
/>

<div
  class="drawing"
  style:background-color={scene.palette.paper}
  bind:clientWidth={camera.width}
  bind:clientHeight={camera.height}
>
  {#each network.maps as map (map.id)}
    {@const corner = toPixel(camera.viewport, {
      x: map.xKm + (gestures.mapShift?.x ?? 0),
      y: map.yKm + (gestures.mapShift?.y ?? 0),
    })}
    <img
      src={map.dataUrl}
      alt="Map under the drawing"
      style:transform="translate({corner.x}px, {corner.y}px) scale({map.kmPerPixel * camera.viewport.scale})"
    />
  {/each}
  {#if preferences.values.snap || (network.properties.geographic && !network.maps.length)}
    <div
      class="layer dots"
      style:background-size="{gridPx}px {gridPx}px"
      style:background-position="{origin.x - gridPx / 2}px {origin.y - gridPx / 2}px"
    ></div>
  {/if}
  <div class="layer graph" bind:this={graphLayer} aria-hidden="true"></div>
  <canvas class="layer" bind:this={overlayLayer}></canvas>
  <ContextMenu.Root>
    <ContextMenu.Trigger id={DRAWING_ID}>
      {#snippet child({ props })}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
        <div
          id={DRAWING_ID}
          class="layer surface"
          role="application"
          tabindex="0"
          aria-label="Drawing of {count(network.buses.length, 'bus', 'buses')} and {count(
            network.branches.length,
            'branch',
            'branches',
          )}"
          style:cursor
          oncontextmenu={props.oncontextmenu as (event: MouseEvent) => void}
          {onpointerdown}
          {onwheel}
          {onkeydown}
          onpointermove={(event) => gestures.move(pixelOf(event))}
          onpointerup={(event) => attempt(() => gestures.up(pixelOf(event)))}
          onpointercancel={() => gestures.cancel()}
          onpointerleave={() => (gestures.sketch = {})}
        ></div>
      {/snippet}
    </ContextMenu.Trigger>
    <ContextMenu.Portal>
      <ContextMenu.Content class="menu"><MenuItems items={contextItems()} /></ContextMenu.Content>
    </ContextMenu.Portal>
  </ContextMenu.Root>
  <Invitation />
  <ToolStrip />
  <Banner />
  {#if workspace.suggesting}<Suggest />{/if}
  {#if scene.buses.size}<Legend {scene} />{/if}
  <Corner {scene} />
</div>

<style>
  .drawing {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: clip;
    user-select: none;
    container-type: size;
  }
  .layer {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  .graph {
    transform-origin: 0 0;
    pointer-events: none;
    will-change: transform;
  }
  .dots {
    background-image: radial-gradient(circle, var(--line-strong) 0.7px, transparent 1px);
    opacity: 0.7;
  }
  .surface {
    touch-action: none;
    outline-width: 1px;
    outline-offset: -1px;
    outline-color: color-mix(in srgb, var(--accent) 45%, transparent);
  }
  img {
    position: absolute;
    top: 0;
    left: 0;
    transform-origin: 0 0;
    opacity: 0.55;
  }
</style>
