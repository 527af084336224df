<script lang="ts">
  import { preferences } from '../state/preferences.svelte.ts';

  interface Props {
    label: string;
    size: 'studiesWidth' | 'inspectorWidth' | 'dockHeight';
    /** The edge of its panel that it lies on. */
    edge: 'left' | 'right' | 'top';
  }

  const { label, size, edge }: Props = $props();
  const least = $derived(edge === 'top' ? 140 : 220);
  const most = $derived(edge === 'top' ? 900 : 520);
  const limited = (pixels: number): number => Math.round(Math.max(least, Math.min(most, pixels)));
  const outward = (x: number, y: number): number => ({ left: -x, right: x, top: -y })[edge];
  let grip: number | null = null;

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    grip = preferences.values[size] - outward(event.clientX, event.clientY);
  }

  function onpointermove({ clientX, clientY }: PointerEvent): void {
    if (grip !== null) preferences.values[size] = limited(grip + outward(clientX, clientY));
  }

  function onlostpointercapture(): void {
    grip = null;
    preferences.set(size, preferences.values[size]);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const step = outward(
      { ArrowLeft: -16, ArrowRight: 16 }[key] ?? 0,
      { ArrowUp: -16, ArrowDown: 16 }[key] ?? 0,
    );
    if (step) preferences.set(size, limited(preferences.values[size] + step));
  }
</script>

<div
  class={edge}
  role="slider"
  tabindex="0"
  aria-label={label}
  aria-orientation={edge === 'top' ? 'vertical' : 'horizontal'}
  aria-valuenow={preferences.values[size]}
  aria-valuemin={least}
  aria-valuemax={most}
  {onpointerdown}
  {onpointermove}
  {onlostpointercapture}
  {onkeydown}
></div>

<style>
  div {
    position: absolute;
    z-index: 5;
    inset: 0 auto;
    width: 4px;
    outline: 0;
    cursor: col-resize;
    touch-action: none;
    transition: background 0.1s 0.1s;
  }
  div:hover,
  div:focus-visible {
    background: var(--accent);
  }
  .left {
    left: -3px;
  }
  .right {
    right: -3px;
  }
  .top {
    inset: -3px 0 auto;
    width: auto;
    height: 4px;
    cursor: row-resize;
  }
</style>
