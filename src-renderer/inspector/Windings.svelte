<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { put } from '../../src-shared/changes.ts';
  import { pairImpedance, setPairImpedance } from '../../src-shared/editing/devices.ts';
  import { showNumber } from '../../src-shared/editing/field.ts';
  import type { Value } from '../../src-shared/editing/field.ts';
  import { findRow } from '../../src-shared/elements.ts';
  import { windingsByStar } from '../../src-shared/equipment.ts';
  import { InputError } from '../../src-shared/errors.ts';
  import type { Branch, Bus } from '../../src-shared/network.ts';
  import ToolIcon from '../canvas/ToolIcon.svelte';
  import { perform } from '../state/editing.ts';
  import { project } from '../state/project.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';
  import Control from '../ui/Control.svelte';

  const { star }: { star: Bus } = $props();
  const windings = $derived(windingsByStar(project.network).get(star.id) ?? []);
  const running = $derived(windings.filter((winding) => winding.inService).length);
  const busOf = ({ fromBusId }: Branch): Bus | undefined => findRow(project.network, 'buses', fromBusId);
  const PARTS = [
    ['X', 'xPu'],
    ['R', 'rPu'],
  ] as const;

  function setPair(k: number, part: 'rPu' | 'xPu', value: Value): void {
    if (typeof value !== 'number' || !Number.isFinite(value))
      throw new InputError('A finite number is needed.');
    perform(setPairImpedance(windings, k, part, value));
  }

  function setService(inService: boolean): void {
    const changes = windings.map((winding) => put('branches', { ...winding, inService }));
    perform({ label: 'Change three-winding transformer', changes });
  }
</script>

<div class="section">
  <h3>Windings</h3>
  <Control
    label="In service"
    kind="boolean"
    value={running === windings.length ? true : running ? undefined : false}
    onset={(value) => setService(value === true)}
  />
  {#each windings as winding (winding.id)}
    {@const bus = busOf(winding)}
    <button class="item" onclick={() => (workspace.selection = [{ table: 'branches', id: winding.id }])}>
      <ToolIcon name="transformer" />
      <span class="grow clip">Bus {bus?.number}{bus?.baseKv ? `, ${bus.baseKv} kV` : ''}</span>
      <span class="muted">{winding.ratingMva ? `${showNumber(winding.ratingMva)} MVA` : ''}</span>
      <ChevronRight size={13} class="muted" />
    </button>
  {/each}
</div>
{#if windings.length === 3}
  <div class="section">
    <h3>Between windings</h3>
    {#each PARTS as [letter, part] (part)}
      {#each windings as winding, k (winding.id)}
        <Control
          label="{letter} {busOf(winding)?.number}–{busOf(windings[(k + 1) % 3])?.number}"
          kind="number"
          unit="p.u."
          help="As the short-circuit test gives it, on the base power of the project."
          value={pairImpedance(windings, k, part)}
          onset={(value) => setPair(k, part, value)}
        />
      {/each}
    {/each}
  </div>
{/if}

<style>
  .item {
    width: auto;
    margin: 0 -8px;
  }
</style>
