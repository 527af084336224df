<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Plus from '@lucide/svelte/icons/plus';
  import { remove } from '../../src-shared/changes.ts';
  import { keyOf } from '../../src-shared/drawing/refs.ts';
  import { addBanks, addGenerators, addSites } from '../../src-shared/editing/create.ts';
  import { addShunts } from '../../src-shared/editing/devices.ts';
  import { showNumber } from '../../src-shared/editing/field.ts';
  import { addStorageSites } from '../../src-shared/editing/storage.ts';
  import type { ElementRef } from '../../src-shared/elements.ts';
  import type { Bus } from '../../src-shared/network.ts';
  import ToolIcon from '../canvas/ToolIcon.svelte';
  import { perform } from '../state/editing.ts';
  import { project } from '../state/project.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';

  const { buses }: { buses: Bus[] } = $props();
  const { network } = $derived(project);
  const busIds = $derived(new Set(buses.map((bus) => bus.id)));
  const here = <R extends { busId: number }>(rows: R[]): R[] => rows.filter((row) => busIds.has(row.busId));
  const offers = $derived(here(network.candidateUnits));

  const items = $derived.by((): (ElementRef & { icon: string; name: string; size: string })[] => {
    if (buses.length > 1) return [];
    return [
      ...here(network.generators).map(({ id, name, pMaxMw }) => ({
        table: 'generators' as const,
        id,
        icon: 'generator',
        name: name || 'Generator',
        size: `${showNumber(pMaxMw)} MW`,
      })),
      ...offers.map(({ id, name, maxUnits, pMaxMw }) => ({
        table: 'candidateUnits' as const,
        id,
        icon: 'site',
        name: name || `${showNumber(pMaxMw)} MW unit`,
        size: `up to ${maxUnits}`,
      })),
      ...here(network.banks).map(({ id, name, mvar }) => ({
        table: 'banks' as const,
        id,
        icon: 'bank',
        name: name || 'Bank',
        size: `${showNumber(mvar)} MVAr`,
      })),
      ...here(network.shunts).map(({ id, name, mvar, automatic }) => ({
        table: 'shunts' as const,
        id,
        icon: 'shunt',
        name: name || 'Shunt',
        size: automatic ? 'automatic' : `${showNumber(mvar)} MVAr`,
      })),
    ];
  });

  function showStorageSites(): void {
    workspace.dock = 'storage';
    workspace.storageTable = 'storageSites';
  }

  function allow(typeId: number, allowed: boolean): void {
    const withdrawn = offers
      .filter((unit) => unit.typeId === typeId)
      .map(({ id }) => remove('candidateUnits', id));
    perform(allowed ? addSites(network, buses, typeId) : { label: 'Withdraw unit type', changes: withdrawn });
  }
</script>

<div class="section">
  <h3>Equipment</h3>
  {#each items as { table, id, icon, name, size } (keyOf({ table, id }))}
    <button class="item" onclick={() => (workspace.selection = [{ table, id }])}>
      <ToolIcon name={icon} />
      <span class="grow clip">{name}</span>
      <span class="muted">{size}</span>
      <ChevronRight size={13} class="muted" />
    </button>
  {/each}
  {#each buses.length > 1 ? [] : here(network.storageSites) as { id, name, maxMw } (id)}
    <button class="item" onclick={showStorageSites}>
      <ToolIcon name="battery" />
      <span class="grow clip">{name || 'Storage site'}</span>
      <span class="muted">up to {showNumber(maxMw)} MW</span>
      <ChevronRight size={13} class="muted" />
    </button>
  {/each}
  <div class="row adders">
    <button
      class="button outlined grow"
      aria-label="Add generator"
      onclick={() => perform(addGenerators(network, buses))}
    >
      <Plus size={13} />Generator
    </button>
    <button
      class="button outlined grow"
      aria-label="Add bank"
      onclick={() => perform(addBanks(network, buses))}
    >
      <Plus size={13} />Bank
    </button>
    <button
      class="button outlined grow"
      aria-label="Add shunt"
      onclick={() => perform(addShunts(network, buses))}
    >
      <Plus size={13} />Shunt
    </button>
    <button
      class="button outlined grow"
      aria-label="Offer storage"
      onclick={() => perform(addStorageSites(network, buses))}
    >
      <Plus size={13} />Storage
    </button>
  </div>
</div>
{#if network.unitTypes.length}
  <div class="section">
    <h3>Units that may be built here</h3>
    {#each network.unitTypes as { id, name } (id)}
      {@const sites = new Set(offers.filter((unit) => unit.typeId === id).map((unit) => unit.busId)).size}
      <label class="row">
        <input
          type="checkbox"
          checked={sites === buses.length}
          indeterminate={sites > 0 && sites < buses.length}
          onchange={(event) => allow(id, event.currentTarget.checked)}
        />
        <span class="clip">{name}</span>
      </label>
    {/each}
  </div>
{/if}

<style>
  .item {
    width: auto;
    margin: 0 -8px;
  }
  .adders {
    flex-wrap: wrap;
  }
  .adders .button {
    flex: 1 0 auto;
    gap: 3px;
    padding: 0 6px;
  }
  label {
    gap: 8px;
    min-height: 22px;
  }
</style>
