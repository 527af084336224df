<script lang="ts">
  import { proofOf, showCell } from '../../src-shared/result-words.ts';
  import { STUDIES } from '../../src-shared/studies/index.ts';
  import { formatNumber } from '../../src-shared/text.ts';
  import type { Shown } from '../state/results.svelte.ts';
  import Findings from '../ui/Findings.svelte';
  import { findInResult } from './find.ts';
  import { figuresOf } from './tables.ts';
  import Verdict from './Verdict.svelte';

  const { shown }: { shown: Shown } = $props();
  const { result, study } = $derived(shown.run);
  // The headline and the proof are about the best solution.
  const isBest = $derived(shown.index === 0);
</script>

<div class="summary">
  <div class="row verdict" role="status" aria-label="Verdict">
    {#if shown.solution && STUDIES[study].plans}<Verdict solution={shown.solution} />{/if}
    <h2 class="grow">
      {isBest
        ? result.headline
        : `${shown.solution?.label}, one of ${result.solutions.length} that this run kept.`}
    </h2>
    <span class="muted">{formatNumber(result.seconds, 1)} s</span>
  </div>
  {#if result.optimization && isBest}<p class="muted proof">{proofOf(study, result.optimization)}</p>{/if}
  <dl>
    {#each figuresOf(shown) as { label, value, decimals, unit, hint } (label)}
      <div title={hint}>
        <dt class="muted">{label}</dt>
        <dd>{showCell(value, decimals)} <span class="muted">{unit}</span></dd>
      </div>
    {/each}
  </dl>
  <Findings
    label="Findings"
    items={result.findings}
    tone={() => (result.answered ? 'muted' : 'warn')}
    onfind={findInResult}
  />
</div>

<style>
  .summary {
    padding: 10px 8px 8px;
  }
  .verdict,
  .proof,
  dl {
    margin: 0 8px;
  }
  .verdict {
    align-items: start;
    gap: 8px;
  }
  h2 {
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .proof {
    margin-top: 3px;
  }
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 0;
    margin-block: 10px 8px;
  }
  dl div {
    min-width: 104px;
    padding: 0 10px;
    border-left: 2px solid var(--line);
  }
  dt,
  dd span {
    font-size: 11px;
    font-weight: 400;
  }
  dd {
    font-size: 14px;
    font-weight: 600;
  }
</style>
