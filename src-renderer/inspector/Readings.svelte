<script lang="ts">
  import { keyOf } from '../../src-shared/drawing/refs.ts';
  import { describeSetting } from '../../src-shared/editing/device-fields.ts';
  import { findRow } from '../../src-shared/elements.ts';
  import type { ElementRef } from '../../src-shared/elements.ts';
  import type { Branch, Shunt } from '../../src-shared/network.ts';
  import { formatNumber } from '../../src-shared/text.ts';
  import { quantitiesOf } from '../results/quantities.ts';
  import { results } from '../state/results.svelte.ts';

  const { element }: { element: ElementRef } = $props();
  const { ac, linear, violations } = $derived(results.view);
  const flows = $derived(
    [
      { name: 'Linear', flow: linear },
      { name: 'AC', flow: ac },
    ].flatMap(({ name, flow }) => (flow ? [{ name, flow }] : [])),
  );
  const readings = $derived(
    quantitiesOf(element.table)
      .map((quantity) => ({ ...quantity, values: flows.map(({ flow }) => quantity.read(flow, element.id)) }))
      .filter(({ values }) => values.some((value) => value !== null)),
  );
  const setting = $derived.by(() => {
    const { table, id } = element;
    if (table !== 'branches' && table !== 'shunts') return null;
    const moved = results.drawn ? [] : (results.live?.changes ?? []);
    const change = moved.find((each) => each.table === table && each.id === id);
    const row = (change?.row as Branch | Shunt | undefined) ?? findRow(results.view.network, table, id);
    return row && flows.length ? describeSetting(row) : null;
  });
  const broken = $derived(
    violations.filter(({ elements }) => elements.some((ref) => keyOf(ref) === keyOf(element))).slice(0, 3),
  );
</script>

{#if readings.length || broken.length || setting}
  <div class="section">
    {#if readings.length}
      <table aria-label="Solved values">
        <thead>
          <tr>
            <th scope="col">{results.drawn ? 'In this result' : 'As it stands'}</th>
            {#each flows as { name } (name)}<th scope="col" class="muted">{name}</th>{/each}
            <td></td>
          </tr>
        </thead>
        <tbody>
          {#each readings as { label, unit, decimals, values } (label)}
            <tr>
              <th scope="row" class="muted">{label}</th>
              {#each values as value, index (index)}<td>
                  {value === null ? '–' : formatNumber(value, decimals)}
                </td>{/each}
              <td class="muted unit">{unit}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    {/if}
    {#if setting}<p role="status">{setting}</p>{/if}
    {#each broken as { message }, index (index)}<p class="bad">{message}</p>{/each}
  </div>
{/if}

<style>
  table {
    border-spacing: 0;
  }
  th,
  td {
    height: 21px;
    padding: 0;
    font-weight: 400;
    text-align: right;
  }
  th:first-child {
    text-align: left;
  }
  thead th:first-child {
    font-weight: 600;
  }
  .unit {
    width: 38px;
    padding-left: 5px;
    font-size: 11px;
    text-align: left;
  }
  p {
    overflow-wrap: anywhere;
  }
</style>
