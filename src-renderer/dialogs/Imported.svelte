<script lang="ts">
  import type { ImportSummary } from '../../src-shared/api.ts';
  import Modal from '../ui/Modal.svelte';

  const { summary, onclose }: { summary: ImportSummary; onclose(): void } = $props();
  const parts = $derived(
    Object.entries({ Read: summary.read, Assumed: summary.assumed, 'Left out': summary.leftOut }),
  );
</script>

<Modal title="Imported" width={480} {onclose}>
  {#each parts.filter(([, lines]) => lines.length) as [title, lines] (title)}
    <section>
      <h3 class="muted">{title}</h3>
      <ul>
        {#each lines as line, index (index)}<li>{line}</li>{/each}
      </ul>
    </section>
  {/each}
  <button class="button primary" data-first onclick={onclose}>Continue</button>
</Modal>

<style>
  section {
    display: grid;
    grid-template-columns: 76px minmax(0, 1fr);
    overflow-wrap: anywhere;
  }
  li + li {
    margin-top: 4px;
  }
  button {
    justify-self: end;
  }
</style>
