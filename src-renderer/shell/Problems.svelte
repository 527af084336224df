<script lang="ts">
  import type { Problem } from '../../src-shared/editing/problems.ts';
  import type { Violation } from '../../src-shared/results.ts';
  import { reveal } from '../canvas/navigate.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import Findings from '../ui/Findings.svelte';

  const violations = $derived(results.live?.violations ?? []);

  function onfind({ elements }: Problem | Violation): void {
    results.leave();
    reveal(elements);
  }
</script>

{#if project.problems.length || violations.length}
  <div>
    <Findings
      label="Problems"
      items={project.problems}
      tone={({ severity }) => (severity === 'error' ? 'bad' : 'warn')}
      {onfind}
    />
    {#if violations.length}
      <h2>The existing network in AC, with no candidate built</h2>
      <Findings label="Limits broken" items={violations} tone={() => 'warn'} {onfind} />
    {/if}
  </div>
{:else}
  <p class="empty">No problems. The network is checked after each edit.</p>
{/if}

<style>
  div {
    padding: 6px 8px;
    overflow: auto;
  }
  h2 {
    padding: 6px 8px 2px;
  }
</style>
