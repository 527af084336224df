<script lang="ts">
  import { STUDIES } from '../../src-shared/studies/index.ts';
  import { count, formatNumber } from '../../src-shared/text.ts';
  import { TOOLS } from '../canvas/tools.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';

  const { live } = $derived(results);
  const hint = $derived(
    workspace.tool === 'select'
      ? 'Drag to select, scroll to zoom, hold Space to pan. Press ? for all shortcuts.'
      : `${TOOLS[workspace.tool].label}: ${TOOLS[workspace.tool].hint} Esc puts the tool down.`,
  );
</script>

<footer class="row muted">
  <span class="grow clip">{hint}</span>
  {#if project.running}<span>{STUDIES[project.running.study].title} is running</span>{/if}
  {#if live}
    <button class={live.acValid ? 'good' : 'warn'} onclick={() => (workspace.dock = 'problems')}>
      Existing network in AC:
      {#if live.ac}
        {live.acValid ? 'within limits' : count(live.violations.length, 'violation')}, {formatNumber(
          live.ac.lossesMw,
          live.ac.lossesMw < 10 ? 3 : 1,
        )} MW of losses
      {:else}
        no solution
      {/if}
    </button>
  {/if}
  <span>
    {count(project.network.buses.length, 'bus', 'buses')}, {count(
      project.network.branches.length,
      'branch',
      'branches',
    )}
  </span>
</footer>

<style>
  footer {
    flex: none;
    gap: 18px;
    height: 25px;
    padding: 0 14px;
    border-top: 1px solid var(--line);
    font-size: 11px;
    white-space: nowrap;
  }
  button {
    height: 24px;
  }
</style>
