<script lang="ts">
  import { paletteFor } from '../../src-shared/drawing/palette.ts';
  import type { Chart } from '../../src-shared/results.ts';
  import { preferences } from '../state/preferences.svelte.ts';

  const DASHES = [undefined, '6 4', '2 3', '8 3 2 3'];
  const { chart }: { chart: Chart } = $props();
  let width = $state(0);
  let height = $state(0);
  let Plot = $state.raw<typeof import('@observablehq/plot')>();
  // The library is large, and most sessions show no chart.
  void import('@observablehq/plot').then((module) => (Plot = module));

  const styles = $derived.by(() => {
    const { accent, second, chosen, levels } = paletteFor(preferences.dark);
    const colours = [accent, second, chosen, ...levels];
    return chart.series.map((_, index) => ({
      colour: colours[index % colours.length],
      dashes: DASHES[index % DASHES.length],
    }));
  });

  function draw(holder: HTMLElement): void {
    if (!Plot || !width) return;
    const { dot, line, ruleX, plot } = Plot;
    const marks = chart.series.flatMap(({ label, mark, points }, index) => {
      const { colour, dashes } = styles[index];
      const at = {
        x: '0',
        y: '1',
        tip: true,
        title: ([x, y]: number[]) =>
          `${label}\n${chart.xLabel}: ${+x.toPrecision(6)}\n${chart.yLabel}: ${+y.toPrecision(6)}`,
      };
      if (mark === 'bar')
        return ruleX(points, {
          ...at,
          stroke: colour,
          strokeWidth: Math.max(1, Math.min(24, width / points.length / 2)),
        });
      const dots = dot(points, { ...at, fill: colour, r: mark === 'dot' || points.length < 40 ? 2.5 : 0.5 });
      const curve = mark === 'step' ? 'step-after' : 'linear';
      return mark === 'dot'
        ? dots
        : [
            line(points, { x: '0', y: '1', curve, stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
            dots,
          ];
    });
    const axes = {
      x: { label: chart.xLabel, nice: true },
      y: { label: chart.yLabel, grid: true, nice: true, ticks: height / 40 },
    };
    const figure = plot({
      width,
      height,
      marginLeft: 64,
      marginTop: 24,
      marginBottom: 34,
      ...axes,
      marks,
      style: 'font: inherit; font-size: 10.5px; --plot-background: var(--panel)',
    });
    // The picture is named as a whole, and its parts have no role to carry a name.
    for (const part of figure.querySelectorAll('[aria-label]')) part.removeAttribute('aria-label');
    holder.replaceChildren(figure);
  }
</script>

<figure>
  <figcaption class="row">
    <strong>{chart.title}</strong>
    {#each chart.series as { label }, index (index)}
      <span class="row muted">
        <svg width="18" height="4" aria-hidden="true">
          <path
            d="M0 2h18"
            stroke={styles[index].colour}
            stroke-width="2"
            stroke-dasharray={styles[index].dashes}
          />
        </svg>
        {label}
      </span>
    {/each}
  </figcaption>
  <div
    class="muted"
    role="img"
    aria-label={chart.title}
    bind:clientWidth={width}
    bind:clientHeight={height}
    {@attach draw}
  ></div>
</figure>

<style>
  figure {
    display: flex;
    flex: 1 0 340px;
    flex-direction: column;
    min-width: 0;
    height: 100%;
    min-height: 150px;
    padding: 8px 16px 4px;
  }
  figcaption {
    flex-wrap: wrap;
    gap: 0 14px;
  }
  strong {
    margin-right: auto;
  }
  div {
    flex: 1;
    min-height: 0;
    overflow: hidden;
  }
</style>
