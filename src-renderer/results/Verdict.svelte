<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import X from '@lucide/svelte/icons/x';
  import type { Solution } from '../../src-shared/results.ts';

  const { solution }: { solution: Solution } = $props();
</script>

{#if solution.acValid}
  <span class="badge good"><Check size={12} strokeWidth={3} />Holds in AC</span>
{:else if solution.ac || solution.violations.length}
  <span class="badge bad"><X size={12} strokeWidth={3} />Fails in AC</span>
{:else}
  <span class="badge warn">Not checked in AC</span>
{/if}
