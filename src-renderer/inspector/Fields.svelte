<script lang="ts" module>
  /** The groups that fold away, and whether they are open. That outlasts a change of selection. */
  const unfolded = $state<Record<string, boolean>>({
    'Voltage dependence': false,
    'In ohms': false,
    More: false,
  });
</script>

<script lang="ts" generics="T extends ElementTable">
  import type { Snippet } from 'svelte';
  import { unitOf } from '../../src-shared/editing/field.ts';
  import type { Field } from '../../src-shared/editing/field.ts';
  import { FIELDS } from '../../src-shared/editing/fields.ts';
  import { setField } from '../../src-shared/editing/write.ts';
  import type { ElementTable } from '../../src-shared/elements.ts';
  import type { Network, Row } from '../../src-shared/network.ts';
  import { perform } from '../state/editing.ts';
  import Control from '../ui/Control.svelte';

  interface Props {
    network: Network;
    table: T;
    rows: Row<T>[];
    readOnly: boolean;
    /** Stands above the groups that fold. */
    children: Snippet;
  }

  const { network, table, rows, readOnly, children }: Props = $props();
  const rowsWith = (field: Field<Row<T>>): Row<T>[] =>
    rows.filter((row) => field.applies?.(row, network) ?? true);

  function shared<V>(values: V[]): V | undefined {
    return values.every((value) => value === values[0]) ? values[0] : undefined;
  }

  /** Many rows cannot share a number or their ends, nor lines and transformers a type. */
  function suitsAll(field: Field<Row<T>>): boolean {
    if (rows.length === 1) return true;
    const mixedKinds =
      field.key === 'typeId' &&
      rows.some((row) => 'kind' in row) &&
      !shared(rows.map((row) => 'kind' in row && row.kind));
    return !mixedKinds && !['number', 'fromBusId', 'toBusId'].includes(field.key);
  }

  const groups = $derived.by(() => {
    const fields: Field<Row<T>>[] = FIELDS[table];
    return [
      ...Map.groupBy(
        fields.filter((field) => suitsAll(field) && rowsWith(field).length),
        (field) => field.group,
      ),
    ];
  });
</script>

{#snippet controls(fields: Field<Row<T>>[])}
  {#each fields as field (field.key)}
    {@const targets = rowsWith(field)}
    <Control
      label={field.label}
      kind={field.kind}
      help={field.help}
      unit={unitOf(field, network)}
      value={shared(targets.map((row) => field.get(row, network)))}
      origin={shared(targets.map((row) => field.origin?.(row, network)))}
      choices={targets.length ? field.choices?.(targets[0], network) : []}
      disabled={readOnly}
      onset={(value) => perform(setField(network, table, targets, field, value))}
    />
  {/each}
{/snippet}

{#each groups.filter(([name]) => !(name in unfolded)) as [name, fields] (name)}
  <div class="section">
    {#if name}<h3>{name}</h3>{/if}
    {@render controls(fields)}
  </div>
{/each}
{@render children()}
{#each groups.filter(([name]) => name in unfolded) as [name, fields] (name)}
  <details bind:open={unfolded[name]}>
    <summary>{name}</summary>
    <div class="section">{@render controls(fields)}</div>
  </details>
{/each}

<style>
  details {
    border-bottom: 1px solid var(--line);
  }
  summary {
    padding: 8px 14px;
  }
  details .section {
    padding-top: 0;
    border: 0;
  }
</style>
