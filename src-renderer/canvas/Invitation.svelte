<script lang="ts">
  import { count } from '../../src-shared/text.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';
</script>

{#if workspace.layingOut}
  <div class="empty" role="status">Laying out {count(project.network.buses.length, 'bus', 'buses')}…</div>
{:else if !results.view.network.buses.length && workspace.tool === 'select'}
  <div class="empty">
    <h2>Draw the grid that could be built</h2>
    <p>Place buses and join them, or drop a MATPOWER case here.</p>
    <div class="row">
      <ActionButton id="tool-bus" text="Place a bus" look="primary" />
      <ActionButton id="import" text="Import a case" look="outlined" />
      <ActionButton id="welcome" text="Examples" look="outlined" />
    </div>
  </div>
{/if}

<style>
  .empty {
    position: absolute;
    inset: 0;
    gap: 6px;
    pointer-events: none;
  }
  h2 {
    color: var(--text);
    font-size: 16px;
  }
  .row {
    margin-top: 8px;
    color: var(--text);
    pointer-events: auto;
  }
  .row :global(.outlined) {
    background: var(--panel);
  }
</style>
