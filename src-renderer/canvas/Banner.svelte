<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { describeElement } from '../../src-shared/elements.ts';
  import { STUDIES } from '../../src-shared/studies/index.ts';
  import Verdict from '../results/Verdict.svelte';
  import { results } from '../state/results.svelte.ts';

  const { shown, other, outage } = $derived(results);
</script>

{#if shown && results.drawn}
  <div class="banner card row" role="group" aria-label="On the drawing">
    <strong class="clip">{shown.name}</strong>
    {#if other}
      <span class="muted">against</span>
      <strong class="clip">{other.name}</strong>
    {:else if outage}
      <span class="clip">without {describeElement(results.view.network, outage.without)}</span>
      <Verdict solution={outage.flow} />
    {:else if shown.solution}
      {#if !STUDIES[shown.run.study].plans}
        <span class="clip">{shown.run.study === 'energize' ? shown.solution.label : 'intact network'}</span>
      {/if}
      <Verdict solution={shown.solution} />
    {/if}
    {#if shown.stale || other?.stale}<span class="badge warn">Stale: shown as it was</span>{/if}
    <button
      class="button icon"
      aria-label={outage ? 'Back to the intact network' : 'Back to editing'}
      title={outage ? 'Back to the intact network' : 'Back to editing'}
      onclick={() => (outage ? (results.outage = null) : results.leave())}
    >
      <X size={14} />
    </button>
  </div>
{/if}

<style>
  /* The tool strip then has two columns. */
  @container (max-height: 530px) {
    .card.banner {
      left: 86px;
    }
  }
  .banner {
    position: absolute;
    top: 10px;
    left: 56px;
    width: max-content;
    max-width: calc(100% - 180px);
    height: 32px;
    padding: 0 3px 0 12px;
  }
</style>
