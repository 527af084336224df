<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FileText from '@lucide/svelte/icons/file-text';
  import Repeat from '@lucide/svelte/icons/rotate-ccw';
  import type { SolutionRef } from '../../src-shared/api.ts';
  import { isAdoptable, shownPlan } from '../actions/study.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import type { Shown } from '../state/results.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';

  const { shown }: { shown: Shown } = $props();
  const { solutions } = $derived(shown.run.result);
  const keyOf = ({ runId, index }: SolutionRef): string => `${runId} ${index}`;

  /** Every solution of the runs that are loaded, and the best of each other run. */
  const rivals = $derived(
    project.runs
      .flatMap(({ id, name }) => {
        const all = [shown, results.other].find((each) => each?.run.id === id)?.run.result.solutions ?? [];
        return all.length > 1
          ? all.map(({ label }, index) => ({ runId: id, index, name: `${name}, ${label}` }))
          : [{ runId: id, index: 0, name }];
      })
      .filter(({ runId, index }) => runId !== shown.run.id || index !== shown.index),
  );

  function compare(key: string): void {
    const rival = rivals.find((each) => keyOf(each) === key);
    if (rival) void attempt(() => results.compareWith(rival));
    else results.other = null;
  }
</script>

{#if solutions.length > 1}
  <select
    class="input"
    aria-label="Alternative"
    value={shown.index}
    onchange={({ currentTarget }) =>
      attempt(() => results.open({ runId: shown.run.id, index: Number(currentTarget.value) }))}
  >
    {#each solutions as { label }, index (index)}<option value={index}>{label}</option>{/each}
  </select>
{/if}
{#if rivals.length}
  <select
    class="input"
    aria-label="Compare with"
    value={results.other ? keyOf({ runId: results.other.run.id, index: results.other.index }) : ''}
    onchange={({ currentTarget }) => compare(currentTarget.value)}
  >
    <option value="">{results.other ? 'Stop comparing' : 'Compare…'}</option>
    {#each rivals as rival (keyOf(rival))}<option value={keyOf(rival)}>{rival.name}</option>{/each}
  </select>
{/if}
<ActionButton id="export-report" icon={FileText} />
{#if shownPlan()}
  <ActionButton id="run-again" icon={Repeat} />
  {#if isAdoptable()}<ActionButton id="adopt" text="Adopt" />{/if}
  <ActionButton id="export-plan" icon={Download} text="Export" look="outlined" />
{/if}

<style>
  select {
    flex: 0 1 auto;
    width: auto;
    min-width: 50px;
    max-width: 170px;
    height: 24px;
    field-sizing: content;
  }
</style>
