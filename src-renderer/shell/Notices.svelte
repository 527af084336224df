<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import X from '@lucide/svelte/icons/x';
  import { notices } from '../state/notices.svelte.ts';
</script>

<div class="notices" aria-live="polite">
  {#each notices.list as notice (notice)}
    {@const failed = notice.kind === 'error'}
    <div class="card notice" role={failed ? 'alert' : 'status'}>
      {#if failed}<CircleX size={15} class="bad" />{:else}<CircleCheck size={15} class="good" />{/if}
      <div class="grow">
        <p>{notice.message}</p>
        {#each notice.details as detail, index (index)}<p class="muted">{detail}</p>{/each}
      </div>
      <button class="button icon" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}>
        <X size={14} />
      </button>
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    z-index: 20;
    right: 12px;
    bottom: 36px;
    display: grid;
    gap: 8px;
    width: 340px;
  }
  .notice {
    display: flex;
    gap: 8px;
    max-height: 40vh;
    padding: 5px 5px 5px 12px;
    overflow: auto;
    box-shadow: var(--shadow-high);
    overflow-wrap: anywhere;
  }
  .notice > :global(svg) {
    margin-top: 5px;
  }
  .grow {
    padding: 4px 0;
    white-space: pre-line;
  }
</style>
