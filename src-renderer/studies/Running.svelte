<script lang="ts">
  import Square from '@lucide/svelte/icons/square';
  import { modelName, showAmount } from '../../src-shared/result-words.ts';
  import type { Progress } from '../../src-shared/results.ts';
  import { STUDIES } from '../../src-shared/studies/index.ts';
  import type { StudyId } from '../../src-shared/studies/index.ts';
  import { formatNumber } from '../../src-shared/text.ts';
  import ActionButton from '../ui/ActionButton.svelte';
  import Facts from '../ui/Facts.svelte';

  const { study, progress }: { study: StudyId; progress: Progress | null } = $props();

  const facts = $derived.by(() => {
    if (!progress) return [];
    const { objective, bound, boundModel, seconds, secondsLeft } = progress;
    const lines: [string, string][] = [];
    if (STUDIES[study].plans)
      lines.push(['Best plan so far', objective === null ? 'none yet' : showAmount(objective)]);
    if (bound !== null)
      lines.push([`Bound, ${modelName(study, boundModel ?? 'linear')} model`, showAmount(bound)]);
    lines.push([
      'Time',
      `${formatNumber(seconds)} s${secondsLeft === null ? '' : `, ${formatNumber(secondsLeft)} s left`}`,
    ]);
    return lines;
  });
</script>

<div class="running" role="group" aria-label="{STUDIES[study].title} is running">
  <p class="clip" title={progress?.message}>{progress?.message ?? 'Starting…'}</p>
  <div
    class="track"
    role="progressbar"
    aria-label="Progress"
    aria-valuenow={Math.round(100 * (progress?.fraction ?? 0))}
  >
    <div style:width="{Math.max(3, 100 * (progress?.fraction ?? 0))}%"></div>
  </div>
  <Facts {facts} />
  <ActionButton
    id="stop"
    icon={Square}
    text={STUDIES[study].plans ? 'Stop and keep the best' : 'Stop'}
    look="outlined"
  />
</div>

<style>
  .running {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 10px;
    border-radius: 8px;
    background: var(--sunken);
  }
  p {
    font-weight: 500;
  }
  .track {
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line-strong);
  }
  .track div {
    height: 100%;
    background: var(--accent);
    transition: width 0.3s linear;
  }
</style>
