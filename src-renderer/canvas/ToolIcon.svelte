<script lang="ts">
  import Hand from '@lucide/svelte/icons/hand';
  import Pointer from '@lucide/svelte/icons/mouse-pointer-2';
  import Waypoints from '@lucide/svelte/icons/waypoints';
  import { GLYPHS } from '../../src-shared/drawing/symbols.ts';

  const { name }: { name: string } = $props();
  const Icon = $derived({ select: Pointer, pan: Hand, suggest: Waypoints }[name]);
</script>

{#if Icon}
  <Icon size={16} strokeWidth={1.8} />
{:else}
  <svg
    width="18"
    height="18"
    viewBox="-11 -11 22 22"
    fill="none"
    stroke="currentColor"
    stroke-width="1.5"
    stroke-linecap="round"
    aria-hidden="true"
  >
    {#if name === 'bus'}
      <circle r="4" fill="currentColor" />
    {:else if name === 'line' || name === 'candidate'}
      <path
        d="M-6.5 6.5 6.5-6.5"
        stroke-dasharray={name === 'candidate' ? '0 5.2 1.8 4.4 1.8 9' : undefined}
      />
      <circle cx="-6.5" cy="6.5" r="1.6" fill="currentColor" />
      <circle cx="6.5" cy="-6.5" r="1.6" fill="currentColor" />
    {:else if name === 'transformer'}
      <path d={GLYPHS.transformer.body} />
    {:else if name === 'three-winding'}
      <path d={GLYPHS.threeWinding.body} transform="translate(0 1) scale(0.88)" />
    {:else if name === 'series'}
      <path d="M-9.5 0h7M-2.5-6v12M2.5-6v12M2.5 0h7" />
    {:else if name === 'tie'}
      <path d="M-8.5-6v12M8.5-6v12M-8.5 0h17" />
      <path d={GLYPHS.tie.solid} transform="scale(0.8)" fill="currentColor" stroke="none" />
    {:else if name === 'shunt'}
      <path
        d="M-3-9v6.5M-8.5-2.5h11M-8.5 2.5h11M-3 2.5V9M7.5-6.5v13M5.3-4.3l2.2-2.4 2.2 2.4M5.3 4.3l2.2 2.4 2.2-2.4"
      />
    {:else if name === 'load'}
      <path d="M0-8v9" />
      <path d={GLYPHS.load.solid} transform="translate(0 3.5) rotate(90)" fill="currentColor" stroke="none" />
    {:else if name === 'battery'}
      <path d={GLYPHS.battery.body + GLYPHS.battery.strokes} />
    {:else if name === 'bank'}
      <path d="M0-9v6.5M-6-2.5h12M-6 2.5h12M0 2.5V9" />
    {:else}
      <path d={GLYPHS.generator.body} stroke-dasharray={name === 'site' ? '1.8 3.54' : undefined} />
      <path d={GLYPHS.generator.strokes} />
    {/if}
  </svg>
{/if}
