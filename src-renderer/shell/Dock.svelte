<script lang="ts">
  import { ELEMENT_TABLES } from '../../src-shared/editing/edit.ts';
  import { capitalize } from '../../src-shared/text.ts';
  import { DOCK_TABS } from '../actions/view.ts';
  import ResultActions from '../results/ResultActions.svelte';
  import Results from '../results/Results.svelte';
  import { preferences } from '../state/preferences.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import EditableTable from '../tables/EditableTable.svelte';
  import TableSet from '../tables/TableSet.svelte';
  import ActionButton from '../ui/ActionButton.svelte';
  import Splitter from '../ui/Splitter.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import Problems from './Problems.svelte';

  const { dock } = $derived(workspace);
  const counts = $derived({
    scenarios: { count: project.network.scenarios.length },
    problems: {
      count: project.problems.length + (results.live?.violations.length ?? 0),
      tone: project.problems.some(({ severity }) => severity === 'error') ? 'bad' : 'warn',
    },
  });
  const tabs = $derived(
    DOCK_TABS.map((id) => ({
      id,
      title: capitalize(id),
      ...(id === 'scenarios' || id === 'problems' ? counts[id] : {}),
    })),
  );
</script>

<section aria-label="Dock" style:height={dock ? `${preferences.values.dockHeight}px` : undefined}>
  {#if dock}<Splitter label="Height of the dock" size="dockHeight" edge="top" />{/if}
  <div class="strip" class:folded={!dock}>
    <Tabs
      label="Dock"
      underlined
      {tabs}
      current={dock}
      onchoose={(id) => (workspace.dock = id === dock ? null : id)}
    />
    {#if dock === 'results' && results.shown}<ResultActions shown={results.shown} />{/if}
  </div>
  {#if dock === 'results'}
    {#if results.shown}
      <Results shown={results.shown} />
    {:else}
      <div class="empty">
        <p>
          {project.runs.length
            ? 'Choose a run on the left, or start a new one.'
            : 'A study’s verdict and tables appear here.'}
        </p>
        <ActionButton id="run" text="Run the study" look="outlined" />
      </div>
    {/if}
  {:else if dock === 'tables'}
    <TableSet tables={ELEMENT_TABLES} bind:current={workspace.table} />
  {:else if dock === 'catalogues'}
    <TableSet
      tables={['conductors', 'transformerTypes', 'unitTypes', 'bankTypes']}
      bind:current={workspace.catalogue}
    />
  {:else if dock === 'scenarios'}
    <EditableTable
      table="scenarios"
      advice="With no scenarios, a plan holds for the loads as drawn. Add a peak and a light load to make it hold in both."
    >
      <p class="grow muted clip">
        One plan holds in every scenario. The hours weigh operating costs and losses.
      </p>
    </EditableTable>
  {:else if dock === 'storage'}
    <TableSet tables={['storageSites', 'profileSteps']} bind:current={workspace.storageTable} />
  {:else if dock === 'problems'}
    <Problems />
  {/if}
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 75%;
    border-top: 1px solid var(--line);
  }
  .strip > :global([role='tablist']) {
    flex: 1 0 auto;
  }
  .strip {
    container-type: inline-size;
  }
  /* A result's lists and buttons share the strip. */
  @container (width < 860px) {
    .strip :global(.button[role='tab']) {
      padding: 0 5px;
    }
  }
  .folded {
    border: 0;
  }
  .clip {
    padding-left: 8px;
  }
</style>
