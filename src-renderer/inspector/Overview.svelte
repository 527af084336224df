<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { sum } from '../../src-shared/editing/edit.ts';
  import { unitOf } from '../../src-shared/editing/field.ts';
  import { PROPERTY_FIELDS } from '../../src-shared/editing/fields.ts';
  import { setProperty } from '../../src-shared/editing/write.ts';
  import { formatNumber } from '../../src-shared/text.ts';
  import { invoke, isEnabled, keyCaps } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import { perform } from '../state/editing.ts';
  import { project } from '../state/project.svelte.ts';
  import Control from '../ui/Control.svelte';
  import Facts from '../ui/Facts.svelte';
  import Keys from '../ui/Keys.svelte';

  const LONGEST_OPEN_NOTE = 300;
  const { network } = $derived(project);
  const { buses, branches, generators, candidateUnits, properties } = $derived(network);
  const candidates = $derived(branches.filter((branch) => branch.candidate).length);
  const power = (mw: number): string => `${formatNumber(mw, mw < 100 ? 1 : 0)} MW`;
  const steps = $derived([
    { id: 'tool-bus', text: 'Place buses', done: buses.length > 1 },
    { id: 'tool-load', text: 'Give them loads', done: buses.some((bus) => bus.loadMw) },
    { id: 'tool-site', text: 'Mark a generator site', done: generators.length + candidateUnits.length > 0 },
    { id: 'suggest', text: 'Suggest candidate lines', done: branches.length > 0 },
  ]);
</script>

{#if !steps.every(({ done }) => done)}
  <div class="section">
    <h2>Before a design</h2>
    {#each steps as { id, text, done }, index (id)}
      {@const action = registry.get(id)}
      <button class="item" disabled={!isEnabled(action)} onclick={() => invoke(action)}>
        <span class={['step badge', done && 'good']}>
          {#if done}<Check size={12} aria-label="Done" />{:else}{index + 1}{/if}
        </span>
        <span class="grow" class:muted={done}>{text}</span>
        <Keys caps={keyCaps(action)} />
      </button>
    {/each}
  </div>
{/if}
<div class="section">
  <h2>Project</h2>
  {#each PROPERTY_FIELDS as field (field.key)}
    <Control
      label={field.label}
      kind={field.kind}
      help={field.help}
      unit={unitOf(field, network)}
      value={field.get(properties, network)}
      choices={field.choices?.(properties, network)}
      onset={(value) => perform(setProperty(network, field, value))}
    />
  {/each}
</div>
{#if buses.length}
  <div class="section">
    <h2>Network</h2>
    <Facts
      facts={[
        ['Buses', formatNumber(buses.length)],
        ['Existing branches', formatNumber(branches.length - candidates)],
        ['Candidate branches', formatNumber(candidates)],
        ['Generator sites', formatNumber(new Set(candidateUnits.map((unit) => unit.busId)).size)],
        ['Load', power(sum(buses, (bus) => bus.loadMw))],
        ['Existing generation', power(sum(generators, (unit) => (unit.inService ? unit.pMaxMw : 0)))],
      ]}
    />
  </div>
{/if}
{#if properties.description.length > LONGEST_OPEN_NOTE}
  <details class="section note">
    <summary>About this network</summary>
    <p class="muted">{properties.description}</p>
  </details>
{:else}
  <p class="section muted note">{properties.description || 'Select anything to edit it.'}</p>
{/if}

<style>
  .item {
    width: auto;
    margin: 0 -8px;
  }
  .step {
    justify-content: center;
    width: 20px;
    padding: 0;
  }
  .note {
    border: 0;
    overflow-wrap: anywhere;
  }
</style>
