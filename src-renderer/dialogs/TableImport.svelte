<script lang="ts">
  import { untrack } from 'svelte';
  import { count } from '../../src-shared/text.ts';
  import { project } from '../state/project.svelte.ts';
  import type { Dialog } from '../state/workspace.svelte.ts';
  import Modal from '../ui/Modal.svelte';
  import TableMatcher from './TableMatcher.svelte';

  type Request = Dialog & { type: 'tables' };
  const { request, onanswer }: { request: Request; onanswer: Request['answer'] } = $props();
  const { name, preview, faults } = $derived(request);
  let matches = $state.raw(untrack(() => request.matches));

  const canMerge = $derived(project.network.buses.length > 0);
  const hasBuses = $derived(matches.some(({ kind }) => kind === 'buses'));
  const nothing = $derived(matches.every(({ kind }) => kind === null));
  const mergeLeads = $derived(canMerge && !hasBuses);
</script>

<Modal title="Import {name}" width={940} onclose={() => onanswer(null)}>
  {#if faults.length}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="faults bad" role="alert" tabindex="0">
      <strong>Nothing was imported. Correct the match, or the file, and try again.</strong>
      <ul>
        {#each faults as fault, index (index)}<li>{fault}</li>{/each}
      </ul>
    </div>
  {/if}
  <div class="tables" class:short={faults.length > 0}>
    {#each preview.tables as table, index (index)}
      <TableMatcher
        {table}
        fields={preview.fields}
        match={matches[index]}
        sampleCount={preview.tables.length > 1 ? 3 : 8}
        onchange={(match) => (matches = matches.with(index, match))}
      />
    {:else}
      <p class="empty">This file holds no table. File → Save the table template… shows the layout.</p>
    {/each}
    {#each preview.notes as note, index (index)}<p class="muted">{note}</p>{/each}
  </div>
  <div class="row">
    <span class="muted grow">
      {count(matches.filter(({ kind }) => kind).length, 'table')} to import.
      {#if canMerge}A merge updates the rows that it names, and Undo takes it back.{/if}
    </span>
    <button class="button" onclick={() => onanswer(null)}>Cancel</button>
    <button
      class="button {mergeLeads ? 'outlined' : 'primary'}"
      data-first={mergeLeads ? undefined : true}
      disabled={nothing}
      onclick={() => onanswer({ merge: false, matches })}
    >
      Open as a new project
    </button>
    {#if canMerge}
      <button
        class="button {mergeLeads ? 'primary' : 'outlined'}"
        data-first={mergeLeads ? true : undefined}
        disabled={nothing}
        onclick={() => onanswer({ merge: true, matches })}
      >
        Merge into this project
      </button>
    {/if}
  </div>
</Modal>

<style>
  .tables {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 18px;
    max-height: calc(84vh - 112px);
    overflow-y: auto;
  }
  .tables.short {
    max-height: calc(66vh - 124px);
  }
  .faults {
    max-height: 18vh;
    padding: 8px 12px;
    overflow-y: auto;
    border-radius: 8px;
    background: var(--bad-soft);
    overflow-wrap: anywhere;
  }
</style>
