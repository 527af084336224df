<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    width: number;
    /** With no heading and no padding. */
    bare?: boolean;
    onclose(): void;
    children: Snippet;
  }

  const { title, width, bare = false, onclose, children }: Props = $props();

  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-first]')?.focus();
    return () => {
      dialog.close();
      opener?.focus();
    };
  }
</script>

<dialog
  {@attach open}
  aria-label={title}
  style:width="{width}px"
  oncancel={(event) => {
    event.preventDefault();
    onclose();
  }}
  onpointerdown={(event) => event.target === event.currentTarget && onclose()}
>
  {#if bare}
    {@render children()}
  {:else}
    <div class="body">
      <div class="row">
        <h2 class="grow">{title}</h2>
        <button class="button icon" aria-label="Close" onclick={onclose}><X size={15} /></button>
      </div>
      {@render children()}
    </div>
  {/if}
</dialog>

<style>
  dialog {
    max-height: 84vh;
    margin-top: 10vh;
    padding: 0;
    border: 0;
    border-radius: 12px;
    background: var(--panel);
    color: inherit;
    box-shadow: var(--shadow-high);
  }
  dialog::backdrop {
    background: light-dark(#1d202938, #0009);
  }
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
    padding: 14px 18px 18px;
  }
  h2 {
    font-size: 14px;
  }
</style>
