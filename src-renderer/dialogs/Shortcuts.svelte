<script lang="ts">
  import { keyCaps } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import Keys from '../ui/Keys.svelte';
  import Modal from '../ui/Modal.svelte';

  const { onclose }: { onclose(): void } = $props();

  // The four arrows do the same, so one row stands for them all.
  const sections = $derived(
    [...registry.menus, registry.keysOnly].map(({ label, items }) => ({
      label,
      rows: items
        .flatMap((item) => (item?.keys && !/Arrow(Down|Left|Right)/.test(item.keys[0]) ? [item] : []))
        .map((item) => ({ label: item.label, caps: keyCaps(item).map((cap) => cap.replace('↑', 'Arrows')) })),
    })),
  );
</script>

<Modal title="Keyboard shortcuts" width={1040} {onclose}>
  <div class="columns">
    {#each sections as { label, rows } (label)}
      <section>
        <h3>{label}</h3>
        {#each rows as row (row.label)}
          <p class="row">
            <span class="grow">{row.label}<span class="unseen">: {row.caps.join(' ')}</span></span><Keys
              caps={row.caps}
            />
          </p>
        {/each}
      </section>
    {/each}
  </div>
</Modal>

<style>
  .columns {
    columns: 4 200px;
    column-gap: 28px;
  }
  section {
    padding-bottom: 12px;
  }
  h3 {
    break-after: avoid;
  }
  p {
    position: relative;
    break-inside: avoid;
    min-height: 23px;
    color: var(--muted);
    line-height: 1.2;
    padding: 2px 0;
  }
</style>
