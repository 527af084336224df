<script lang="ts">
  import { addBranches } from '../../src-shared/editing/create.ts';
  import type { Value } from '../../src-shared/editing/field.ts';
  import { suggestRoutes } from '../../src-shared/editing/suggest.ts';
  import type { Suggestion } from '../../src-shared/editing/suggest.ts';
  import { count } from '../../src-shared/text.ts';
  import { perform, selectedBuses } from '../state/editing.ts';
  import { project } from '../state/project.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Control from '../ui/Control.svelte';
  import { focusDrawing } from './navigate.ts';

  const METHODS = [
    { value: 'triangulation', label: 'Triangulation' },
    { value: 'nearest', label: 'Nearest neighbours' },
    { value: 'within', label: 'Up to a length' },
  ];

  let method = $state<Suggestion['method']>('triangulation');
  let neighbours = $state(3);
  let maxKm = $state(25);
  const selected = $derived(selectedBuses());
  const buses = $derived(selected.length > 1 ? selected : project.network.buses);
  const routes = $derived(suggestRoutes(project.network, buses, { method, neighbours, maxKm }));

  $effect(() => {
    workspace.suggested = routes;
    return () => (workspace.suggested = []);
  });

  function between(value: Value, least: number, most: number): number {
    if (typeof value !== 'number' || value < least || value > most)
      throw new Error(`It must be from ${least} to ${most}.`);
    return value;
  }

  function close(): void {
    workspace.suggesting = false;
    focusDrawing();
  }

  function add(): void {
    perform({ ...addBranches(project.network, routes, { kind: 'line', candidate: true }), created: [] });
    close();
  }
</script>

<section class="card section" aria-label="Suggest candidates">
  <h2>Suggest candidates</h2>
  <p class="muted">
    Among {selected.length > 1 ? 'the selected' : 'all'}
    {count(buses.length, 'bus', 'buses')}, within each voltage level.
    {#if !project.network.properties.geographic}The drawing is not to scale, so check their lengths.{/if}
  </p>
  <Control
    label="Routes by"
    kind="choice"
    choices={METHODS}
    value={method}
    onset={(value) => (method = value as typeof method)}
  />
  {#if method === 'nearest'}
    <Control
      label="Neighbours"
      kind="number"
      value={neighbours}
      onset={(value) => (neighbours = Math.round(between(value, 1, 20)))}
    />
  {:else if method === 'within'}
    <Control
      label="Longest"
      kind="number"
      unit="km"
      value={maxKm}
      onset={(value) => (maxKm = between(value, 0, 5000))}
    />
  {/if}
  <div class="row">
    <button class="button outlined" onclick={close}>Cancel</button>
    <button
      class="button primary grow"
      disabled={!routes.length}
      onclick={add}
      {@attach (button) => button.focus()}
    >
      {routes.length ? `Add ${count(routes.length, 'candidate')}` : 'No new routes'}
    </button>
  </div>
</section>

<style>
  section {
    position: absolute;
    z-index: 2;
    top: 10px;
    right: 10px;
    width: 264px;
    border: 0;
  }
  .row {
    margin-top: 6px;
  }
</style>
