<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import { parseNumber, showNumber } from '../../src-shared/editing/field.ts';
  import type { Choice, Value } from '../../src-shared/editing/field.ts';
  import { capitalize } from '../../src-shared/text.ts';
  import { messageOf } from '../state/notices.svelte.ts';

  interface Props {
    label: string;
    kind: 'text' | 'number' | 'boolean' | 'choice';
    /** Undefined where the selected rows differ. */
    value: Value | undefined;
    unit?: string;
    help?: string;
    choices?: Choice[];
    origin?: 'derived' | 'typed' | null;
    disabled?: boolean;
    /** What it throws is shown under the field. */
    onset(value: Value): void;
  }

  const {
    label,
    kind,
    value,
    unit = '',
    help,
    choices = [],
    origin = null,
    disabled = false,
    onset,
  }: Props = $props();
  const id = $props.id();
  const text = $derived(typeof value === 'number' ? showNumber(value) : String(value ?? ''));
  let refused = $state.raw<{ over: Value | undefined; message: string } | null>(null);
  const error = $derived(refused?.over === value ? refused?.message : undefined);

  function set(next: Value): void {
    try {
      if (Number.isNaN(next)) throw new Error('A number is needed.');
      onset(next);
      refused = null;
    } catch (failure) {
      refused = { over: value, message: capitalize(messageOf(failure).replace(`${label}: `, '')) };
    }
  }

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const typed = input.value.trim();
    set(kind === 'text' ? typed : typed ? parseNumber(typed) : null);
    if (!refused) input.value = text;
  }

  function onkeydown({
    key,
    currentTarget: input,
  }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (key !== 'Escape') return;
    input.value = text;
    refused = null;
    input.blur();
  }
</script>

<div class="control" title={help}>
  <label for={id} class="muted">
    {label}{#if unit}<span class="unseen">({unit})</span>{/if}
  </label>
  <div class="value">
    {#if kind === 'boolean'}
      <input
        {id}
        {disabled}
        type="checkbox"
        checked={value === true}
        indeterminate={value === undefined}
        onchange={(event) => set(event.currentTarget.checked)}
      />
    {:else if kind === 'choice'}
      {@const chosen = choices.findIndex((choice) => choice.value === value)}
      <select
        {id}
        {disabled}
        class="input"
        value={chosen}
        title={choices[chosen]?.label}
        onchange={({ currentTarget: select }) => {
          set(choices[Number(select.value)].value);
          if (refused) select.value = String(chosen);
        }}
      >
        {#if chosen < 0}<option value={-1} disabled>Mixed</option>{/if}
        {#each choices as choice, index (index)}<option value={index}>{choice.label}</option>{/each}
      </select>
    {:else}
      <input
        {id}
        {disabled}
        {onchange}
        {onkeydown}
        class={['input', kind, origin]}
        style:padding-right="{unit ? Math.max(38, 14 + 6 * unit.length) : 8}px"
        value={text}
        placeholder={value === undefined ? 'Mixed' : kind === 'number' ? 'Not set' : ''}
        title={origin === 'derived' ? 'Follows the type and the drawing. Type to override it.' : undefined}
        autocomplete="off"
        spellcheck="false"
        aria-invalid={!!error}
        onfocus={(event) => event.currentTarget.select()}
      />
      {#if unit}<span class="unit muted" aria-hidden="true">{unit}</span>{/if}
      {#if origin === 'typed' && !disabled}
        <button
          class="button icon"
          aria-label="Reset {label}"
          title="Follow the type and the drawing again"
          onclick={() => set(null)}
        >
          <RotateCcw size={12} />
        </button>
      {/if}
    {/if}
  </div>
  {#if error}<p class="bad" role="alert">{error}</p>{/if}
</div>

<style>
  .control {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 5fr) minmax(0, 7fr);
    align-items: center;
    gap: 2px 6px;
    min-height: 26px;
  }
  label {
    line-height: 1.2;
  }
  .value {
    position: relative;
    display: flex;
    align-items: center;
  }
  .number {
    text-align: right;
  }
  .derived {
    background: none;
    box-shadow: inset 0 0 0 1px var(--line);
  }
  [aria-invalid='true'] {
    outline: 1.5px solid var(--bad);
    outline-offset: -1.5px;
  }
  .unit {
    position: absolute;
    right: 0;
    min-width: 33px;
    padding-right: 5px;
    font-size: 11px;
    pointer-events: none;
  }
  .button {
    position: absolute;
    left: 0;
    color: var(--accent);
  }
  p {
    grid-column: 1 / -1;
    font-size: 11px;
  }
</style>
