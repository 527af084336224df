<script lang="ts">
  import { LOADING_BANDS, VOLTAGE_BANDS } from '../../src-shared/drawing/palette.ts';
  import { lookColour } from '../../src-shared/drawing/scene.ts';
  import type { Look, Scene } from '../../src-shared/drawing/scene.ts';
  import { GLYPHS } from '../../src-shared/drawing/symbols.ts';
  import { results } from '../state/results.svelte.ts';

  const { scene }: { scene: Scene } = $props();
  const { palette, view } = $derived(scene);
  const MOST_LEVELS = 6;

  const entries = $derived.by(() => {
    const present = new Set<Look>([
      ...[...scene.branches.values()].map(({ look }) => look),
      ...view.marks.values(),
    ]);
    const all: [Look, string, string?][] = [
      ['existing', results.other && results.drawn ? 'In both' : 'Existing'],
      ['candidate', 'Candidate', '4 3'],
      ['required', 'Required', '6 3'],
      ['forbidden', 'Forbidden', '1.5 3'],
      ['open', 'Out of service', '2 3'],
      ['chosen', 'Chosen'],
      ['first', `Only ${results.shown?.name}`],
      ['second', `Only ${results.other?.name}`, '8 3'],
    ];
    return all.filter(([look]) => present.has(look));
  });
  const rated = $derived((view.ac ?? view.linear)?.branches.some(({ loading }) => loading !== null));
</script>

{#snippet scale(title: string, names: string[], colours: string[])}
  <span class="row scale">
    <span>{title}</span>
    {#each names as name, index (name)}
      <span class="band muted" style:border-color={colours[index]}>{name}</span>
    {/each}
  </span>
{/snippet}

<div class="legend" role="group" aria-label="Legend" style:--paper={palette.paper}>
  <span class="row looks">
    {#each entries as [look, name, dashes] (look)}
      {@const colour = look === 'existing' ? palette.levels[0] : lookColour(look, palette)}
      {@const thick = look === 'chosen' || look === 'first' || look === 'second'}
      <span class="row">
        <svg width="19" height="10" aria-hidden="true">
          {#if look === 'chosen'}<path d="M0 5h19" stroke={colour} stroke-width="9" opacity="0.3" />{/if}
          <path
            d="M0 5h19"
            stroke={look === 'chosen' && scene.showsFlow ? palette.loading[0] : colour}
            stroke-width={thick ? 3 : 1.6}
            stroke-dasharray={dashes}
          />
        </svg>
        <span class="clip">{name}</span>
      </span>
    {/each}
    {#if scene.showsDamage}
      <span class="row">
        <svg width="10" height="14" viewBox="-6 -9 12 18" aria-hidden="true">
          <path d={GLYPHS.bolt.solid} fill={palette.violation} />
        </svg>
        Damaged
      </span>
    {/if}
    {#if scene.violated.size}
      <span class="row">
        <svg width="12" height="12" aria-hidden="true">
          <circle cx="6" cy="6" r="5" fill="none" stroke={palette.violation} stroke-width="1.5" />
        </svg>
        Violation
      </span>
    {/if}
  </span>
  {#if scene.showsFlow}
    {#if scene.prices}
      {@render scale(scene.prices.title, scene.prices.names, palette.prices)}
    {:else}
      {@render scale(view.ac ? 'AC voltage' : 'Linear model: voltage', VOLTAGE_BANDS, palette.voltage)}
    {/if}
    {#if rated}{@render scale('Loading %', LOADING_BANDS, palette.loading)}{/if}
  {:else if scene.levelsKv[0] > 0}
    {@render scale('kV', scene.levelsKv.slice(0, MOST_LEVELS).map(String), palette.levels)}
  {/if}
</div>

<style>
  .legend {
    position: absolute;
    bottom: 6px;
    left: 6px;
    display: flex;
    flex-wrap: wrap;
    gap: 4px 16px;
    max-width: calc(100% - 12px);
    padding: 4px 8px;
    border-radius: 7px;
    background: var(--paper);
    font-size: 10.5px;
    pointer-events: none;
  }
  .looks {
    flex-wrap: wrap;
    gap: 2px 11px;
  }
  .looks:empty {
    display: none;
  }
  .scale {
    gap: 1.5px;
  }
  .scale > :first-child {
    margin-right: 5px;
  }
  .band {
    padding: 0 3px;
    border-bottom: 3px solid;
    font-size: 10px;
    line-height: 13px;
  }
</style>
