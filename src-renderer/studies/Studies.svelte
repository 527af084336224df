<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { Value } from '../../src-shared/editing/field.ts';
  import { refusal } from '../../src-shared/editing/write.ts';
  import { settingFields } from '../../src-shared/studies/definition.ts';
  import type { SettingField, StudyDefinition } from '../../src-shared/studies/definition.ts';
  import { LISTED_STUDIES, STUDIES } from '../../src-shared/studies/index.ts';
  import { count } from '../../src-shared/text.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';
  import Control from '../ui/Control.svelte';
  import Running from './Running.svelte';
  import Runs from './Runs.svelte';

  type FormField = SettingField & { type: Exclude<SettingField['type'], 'list'> };

  /** A list names elements, which the window has the drawing for. */
  const isInForm = (field: SettingField): field is FormField => field.type !== 'list';

  const study: StudyDefinition = $derived(STUDIES[workspace.study]);
  const fields = $derived(settingFields(study).filter(isInForm));
  const advanced = $derived(fields.filter((field) => field.advanced));
  const values = $derived(project.settings[workspace.study] ?? {});
  const changed = $derived(advanced.filter(({ key, defaultValue }) => values[key] !== defaultValue).length);
  const errors = $derived(project.problems.filter(({ severity }) => severity === 'error').length);

  function set({ key, defaultValue }: SettingField, value: Value): void {
    const settings = { ...values, [key]: value ?? defaultValue };
    const issue = study.settings.safeParse(settings).error?.issues[0];
    if (issue) throw new Error(`${issue.code === 'custom' ? issue.message : refusal(issue)}.`);
    void attempt(() => project.setSettings(workspace.study, settings));
  }
</script>

{#snippet controls(shown: FormField[])}
  {#each shown as field (`${workspace.study} ${field.key}`)}
    <Control
      label={field.label}
      kind={field.type === 'enum' ? 'choice' : field.type}
      unit={field.unit}
      help={field.help}
      value={values[field.key] as Value}
      choices={Object.entries(field.choices ?? {}).map(([value, label]) => ({ value, label }))}
      onset={(value) => set(field, value)}
    />
  {/each}
{/snippet}

<div class="section studies">
  <h2>Study</h2>
  <div role="group" aria-label="Study">
    {#each LISTED_STUDIES as id (id)}
      <button
        class="button outlined"
        aria-pressed={id === workspace.study}
        onclick={() => (workspace.study = id)}
      >
        {STUDIES[id].title}
      </button>
    {/each}
  </div>
  <p class="muted">{study.question}</p>
  {@render controls(fields.filter((field) => !field.advanced))}
  {#if advanced.length}
    <details>
      <summary>
        More settings{#if changed}<span class="badge">{changed} changed</span>{/if}
      </summary>
      <div class="more">{@render controls(advanced)}</div>
    </details>
  {/if}
</div>
<div class="section go">
  {#if project.running}
    <Running {...project.running} />
  {:else}
    <ActionButton id="run" icon={Play} text="Run {study.title.toLowerCase()}" look="primary" />
    {#if errors}
      <button class="button bad" onclick={() => (workspace.dock = 'problems')}>
        See {count(errors, 'problem')} first
      </button>
    {/if}
  {/if}
</div>
<Runs />

<style>
  .studies {
    padding-bottom: 0;
    border: 0;
  }
  [role='group'] {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(72px, 1fr));
    gap: 4px;
  }
  [role='group'] .button {
    height: 26px;
    padding: 0;
    font-size: 11.5px;
    color: var(--muted);
    box-shadow: inset 0 0 0 1px var(--line);
  }
  [role='group'] .button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
    box-shadow: none;
  }
  p {
    margin: 4px 0 6px;
  }
  .more {
    display: grid;
    gap: 4px;
  }
  .go {
    position: sticky;
    bottom: 0;
    padding-top: 8px;
    background: var(--panel);
  }
  .go :global(.primary) {
    height: 30px;
  }
</style>
