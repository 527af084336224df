<script lang="ts">
  import type { Scene } from '../../src-shared/drawing/scene.ts';
  import { toPixel, toPoint } from '../../src-shared/drawing/viewport.ts';
  import type { Bounds } from '../../src-shared/layout/layout.ts';
  import { camera } from './camera.svelte.ts';
  import { freshPen } from './overlay.ts';

  const { scene, bounds }: { scene: Scene; bounds: Bounds } = $props();
  const [width, height] = [148, 96];
  const lens = $derived.by(() => {
    const { left, right, top, bottom } = bounds;
    const scale = Math.min((width - 16) / (right - left || 1), (height - 16) / (top - bottom || 1));
    return { x: (left + right) / 2, y: (top + bottom) / 2, scale, width, height };
  });
  const corner = $derived(toPixel(lens, toPoint(camera.viewport, { x: 0, y: 0 })));
  const ratio = $derived(lens.scale / camera.viewport.scale);

  function draw(canvas: HTMLCanvasElement): void {
    const pen = freshPen(canvas, width, height);
    pen.fillStyle = pen.strokeStyle = scene.palette.candidate;
    // Thousands of lines this small would be a blot, and slow to draw.
    for (const { from, to } of scene.branches.size < 600 ? scene.branches.values() : []) {
      const [a, b] = [toPixel(lens, from), toPixel(lens, to)];
      pen.moveTo(a.x, a.y);
      pen.lineTo(b.x, b.y);
    }
    pen.stroke();
    for (const bus of scene.buses.values()) {
      const { x, y } = toPixel(lens, bus);
      pen.fillRect(x - 0.75, y - 0.75, 1.5, 1.5);
    }
  }

  function steer({ buttons, offsetX, offsetY }: PointerEvent): void {
    if (buttons === 1) camera.centreOn(toPoint(lens, { x: offsetX, y: offsetY }));
  }
</script>

<div class="minimap card" role="img" aria-label="Minimap">
  <canvas
    {@attach draw}
    style:width="{width}px"
    style:height="{height}px"
    onpointerdown={steer}
    onpointermove={steer}
  ></canvas>
  <span
    style:translate="{corner.x}px {corner.y}px"
    style:width="{camera.width * ratio}px"
    style:height="{camera.height * ratio}px"
  ></span>
</div>

<style>
  .minimap {
    position: relative;
    display: flex;
    overflow: clip;
    pointer-events: auto;
  }
  span {
    position: absolute;
    min-width: 5px;
    min-height: 5px;
    border: 1px solid var(--accent);
    border-radius: 2px;
    background: color-mix(in srgb, var(--accent) 12%, transparent);
    pointer-events: none;
  }
</style>
