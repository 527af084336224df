<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import CircleDot from '@lucide/svelte/icons/circle-dot';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Compare from '@lucide/svelte/icons/git-compare-arrows';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Trash from '@lucide/svelte/icons/trash';
  import type { RunSummary } from '../../src-shared/api.ts';
  import { showAmount } from '../../src-shared/result-words.ts';
  import { api } from '../service/transport.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { results } from '../state/results.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';

  const runs = $derived(project.runs.toSorted((a, b) => b.id - a.id));

  /** A flow that is solved may still break limits, so only a plan earns the tick. */
  function markOf({ answered, objective }: RunSummary): { Icon: LucideIcon; tone: string; label: string } {
    if (!answered) return { Icon: CircleX, tone: 'bad', label: 'No valid answer' };
    if (objective === null) return { Icon: CircleDot, tone: 'muted', label: 'Solved' };
    return { Icon: CircleCheck, tone: 'good', label: 'Holds in AC' };
  }

  async function rename({ id, name }: RunSummary): Promise<void> {
    const reply = await workspace.ask({
      title: 'Rename the run',
      message: '',
      input: { label: 'Name', value: name },
      buttons: ['Rename'],
    });
    if (reply?.text.trim()) project.runs = await api.renameRun({ id, name: reply.text.trim() });
  }

  async function remove({ id, name }: RunSummary): Promise<void> {
    if (
      !(await workspace.ask({
        title: `Delete ${name}?`,
        message: 'Undo does not bring a run back.',
        buttons: ['Delete'],
      }))
    )
      return;
    if (results.shown?.run.id === id) results.close();
    if (results.other?.run.id === id) results.other = null;
    project.runs = await api.deleteRun({ id });
  }
</script>

<div class="section">
  <h2>Runs</h2>
  <ul aria-label="Runs">
    {#each runs as run (run.id)}
      {@const { Icon, tone, label } = markOf(run)}
      {@const current = results.shown?.run.id === run.id}
      <li>
        <button
          class="item"
          aria-current={current}
          title={run.headline}
          onclick={() => attempt(() => results.open({ runId: run.id, index: 0 }))}
        >
          <Icon size={14} class={tone} aria-label={label} />
          <span class="grow">
            <span class="row">
              <strong class="clip">{run.name}</strong>
              {#if run.stale}<span class="badge warn" title="The network has changed since this run.">
                  Stale
                </span>{/if}
              <span class="grow"></span>
              {#if run.objective !== null}{showAmount(run.objective)}{/if}
            </span>
            <span class="muted headline">{run.headline}</span>
          </span>
        </button>
        <span class="card tools">
          {#if results.shown && !current}
            <button
              class="button icon"
              aria-label="Compare with {run.name}"
              title="Compare with {results.shown.name}"
              onclick={() => attempt(() => results.compareWith({ runId: run.id, index: 0 }))}
            >
              <Compare size={13} />
            </button>
          {/if}
          <button
            class="button icon"
            aria-label="Rename {run.name}"
            title="Rename"
            onclick={() => attempt(() => rename(run))}
          >
            <Pencil size={13} />
          </button>
          <button
            class="button icon"
            aria-label="Delete {run.name}"
            title="Delete"
            onclick={() => attempt(() => remove(run))}
          >
            <Trash size={13} />
          </button>
        </span>
      </li>
    {/each}
  </ul>
  {#if !runs.length}<p class="muted">
      Run a study. Each result is kept here, to view again and compare.
    </p>{/if}
</div>

<style>
  .section {
    border: 0;
  }
  li {
    position: relative;
    margin: 0 -8px 1px;
  }
  .item {
    align-items: start;
    padding: 6px 8px;
  }
  .item > :global(svg) {
    margin-top: 2px;
  }
  .badge {
    height: 16px;
    padding: 0 5px;
    font-size: 10px;
  }
  .headline {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
    overflow: hidden;
    font-size: 11px;
  }
  .tools {
    position: absolute;
    right: 4px;
    bottom: 3px;
    display: flex;
    border-radius: 6px;
    opacity: 0;
  }
  .tools .button {
    width: 24px;
    height: 24px;
  }
  li:hover .tools,
  .tools:focus-within {
    opacity: 1;
  }
</style>
