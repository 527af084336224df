<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import type { Scene } from '../../src-shared/drawing/scene.ts';
  import { isInside, roundUp, toPixel } from '../../src-shared/drawing/viewport.ts';
  import { showNumber } from '../../src-shared/editing/field.ts';
  import { boundsOf } from '../../src-shared/layout/layout.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';
  import { camera } from './camera.svelte.ts';
  import Minimap from './Minimap.svelte';

  const { scene }: { scene: Scene } = $props();
  const { viewport } = $derived(camera);
  const barKm = $derived(roundUp(36 / viewport.scale));
  const bounds = $derived(boundsOf(scene.buses.values()));
  const corners = $derived([
    { x: bounds.left, y: bounds.top },
    { x: bounds.right, y: bounds.bottom },
  ]);
  const allInSight = $derived(
    !scene.buses.size || corners.every((corner) => isInside(viewport, toPixel(viewport, corner), 0)),
  );
</script>

<div class="corner" style:--paper={scene.palette.paper}>
  {#if preferences.values.minimap && !allInSight}<Minimap {scene} {bounds} />{/if}
  {#if scene.view.network.properties.geographic}
    <span class="bar muted" style:width="{barKm * viewport.scale}px">{showNumber(barKm)} km</span>
  {:else if scene.buses.size}
    <span class="muted">Not to scale</span>
  {/if}
  <div class="card zoom">
    <ActionButton id="zoom-out" icon={Minus} />
    <ActionButton id="zoom-in" icon={Plus} />
    <ActionButton id="fit" icon={Scan} />
  </div>
</div>

<style>
  .corner {
    position: absolute;
    right: 10px;
    bottom: 34px;
    display: grid;
    justify-items: end;
    gap: 6px;
    font-size: 10.5px;
    pointer-events: none;
  }
  span {
    border-radius: 3px 3px 0 0;
    background: var(--paper);
  }
  .zoom {
    display: flex;
    padding: 2px;
    pointer-events: auto;
  }
  .bar {
    border-bottom: 1.5px solid;
    text-align: center;
    white-space: nowrap;
  }
</style>
