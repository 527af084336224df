<script lang="ts">
  import { STUDIES } from '../../src-shared/studies/index.ts';
  import { results } from '../state/results.svelte.ts';
  import type { Shown } from '../state/results.svelte.ts';
  import Filter from '../tables/Filter.svelte';
  import Findings from '../ui/Findings.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import Chart from './Chart.svelte';
  import { findInResult } from './find.ts';
  import ResultGrid from './ResultGrid.svelte';
  import Summary from './Summary.svelte';
  import { comparisonSections, flowSections } from './tables.ts';

  const { shown }: { shown: Shown } = $props();
  let filter = $state('');
  const { result, study } = $derived(shown.run);
  const { other, comparison } = $derived(results);
  const violations = $derived(shown.solution?.violations ?? []);

  const sections = $derived.by(() => {
    if (other && comparison)
      return comparisonSections(shown, other, comparison.view.network, comparison.differences);
    const { solution, network } = shown;
    const own = [...(solution?.tables ?? []), ...result.tables].map((table) => ({
      title: table.title,
      make: () => table,
    }));
    const flows = flowSections(network, [
      { name: 'linear', flow: solution?.linear },
      { name: 'AC', flow: solution?.ac },
    ]);
    const taken = own.map(({ title }) => title);
    return [
      ...own,
      ...flows.map((section) =>
        taken.includes(section.title) ? { ...section, title: `${section.title}, solved` } : section,
      ),
    ];
  });
  const tabs = $derived([
    ...(other ? [] : [{ id: 'Summary', title: 'Summary' }]),
    ...(!other && violations.length
      ? [{ id: 'Violations', title: 'Violations', count: violations.length, tone: 'bad' }]
      : []),
    ...sections.map(({ title }) => ({ id: title, title })),
    ...(!other && result.charts.length
      ? [{ id: 'Charts', title: result.charts.length > 1 ? 'Charts' : 'Chart' }]
      : []),
  ]);
  const current = $derived(tabs.find(({ id }) => id === results.section)?.id ?? tabs[0].id);
  const table = $derived(sections.find(({ title }) => title === current)?.make());

  function choose(id: string): void {
    results.section = id;
    filter = '';
  }
</script>

<div class="strip">
  <Tabs label="Part of the {STUDIES[study].title.toLowerCase()} result" {tabs} {current} onchoose={choose} />
  {#if table}<Filter bind:text={filter} />{/if}
</div>
{#if table}
  {#key current}<ResultGrid {table} {filter} />{/key}
{:else}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class={['page', current]} role="region" aria-label={current} tabindex="0">
    {#if current === 'Summary'}
      <Summary {shown} />
    {:else if current === 'Violations'}
      <Findings label="Violations" items={violations} tone={() => 'bad'} onfind={findInResult} />
    {:else}
      {#each result.charts as chart, index (index)}<Chart {chart} />{/each}
    {/if}
  </div>
{/if}

<style>
  .page {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }
  .Violations {
    padding: 6px 8px;
  }
  .Charts {
    display: flex;
    flex-wrap: wrap;
  }
</style>
