<script lang="ts" generics="Id extends string">
  interface Props {
    label: string;
    tabs: { id: Id; title: string; count?: number; tone?: string }[];
    current: Id | null;
    underlined?: boolean;
    onchoose(id: Id): void;
  }

  const { label, tabs, current, underlined = false, onchoose }: Props = $props();
  const focusable = $derived(tabs.find(({ id }) => id === current)?.id ?? tabs[0].id);

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }, index: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (index + step + tabs.length) % tabs.length;
    (event.currentTarget.parentElement?.children[next] as HTMLElement).focus();
    onchoose(tabs[next].id);
  }
</script>

<div
  role="tablist"
  aria-label={label}
  class:underlined
  onwheel={(event) => (event.currentTarget.scrollLeft += event.deltaY)}
>
  {#each tabs as { id, title, count, tone }, index (id)}
    <button
      class="button"
      role="tab"
      aria-selected={id === current}
      tabindex={id === focusable ? 0 : -1}
      onclick={() => onchoose(id)}
      onkeydown={(event) => onkeydown(event, index)}
    >
      {title}
      {#if count}<span class={['count', tone ?? 'muted']}>{count.toLocaleString('en-US')}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    gap: 1px;
    min-width: 0;
    overflow-x: auto;
  }
  .button {
    gap: 5px;
    height: 24px;
    padding: 0 8px;
    color: var(--muted);
  }
  .button[aria-selected='true'] {
    background: var(--hover);
    color: var(--text);
  }
  .count {
    font-size: 11px;
  }
  .underlined .button,
  .underlined .button:hover {
    height: 35px;
    border-radius: 0;
    background: none;
  }
  .underlined .button:hover {
    color: var(--text);
  }
  .underlined .button[aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
</style>
