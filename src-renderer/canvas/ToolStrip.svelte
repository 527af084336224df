<script lang="ts">
  import { invoke, isEnabled, keyCaps } from '../actions/action.ts';
  import { TOOL_GROUPS } from '../actions/draw.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import Keys from '../ui/Keys.svelte';
  import ToolIcon from './ToolIcon.svelte';

  const groups = [...TOOL_GROUPS.map((tools) => tools.map((tool) => `tool-${tool}`)), ['suggest']];
</script>

<div class="tools card" role="toolbar" aria-label="Tools">
  {#each groups as ids, index (index)}
    {#if index}<span class="rule"></span>{/if}
    {#each ids as id (id)}
      {@const action = registry.get(id)}
      <button
        class="button icon"
        aria-label={action.label}
        aria-pressed={action.checked?.()}
        disabled={!isEnabled(action)}
        onclick={() => invoke(action)}
      >
        <ToolIcon name={id.replace('tool-', '')} />
        <span class="tip card row" aria-hidden="true">
          {action.label.replace(/ tool$/, '')}<Keys caps={keyCaps(action)} />
        </span>
      </button>
    {/each}
  {/each}
</div>

<style>
  .tools {
    position: absolute;
    z-index: 2;
    top: 10px;
    left: 10px;
    display: flex;
    flex-direction: column;
    gap: 1px;
    padding: 4px;
  }
  .button.icon {
    position: relative;
    width: 28px;
    height: 28px;
    color: var(--text);
  }
  .button.icon[aria-pressed='true'] {
    background: var(--accent-fill);
    color: #fff;
  }
  .rule {
    height: 1px;
    margin: 2px 3px;
    background: var(--line);
  }
  .tip {
    position: absolute;
    left: 38px;
    display: none;
    padding: 4px 5px 4px 9px;
    border-radius: 7px;
    color: var(--text);
    pointer-events: none;
  }
  .button:is(:hover:not([aria-pressed='true']), :focus-visible) .tip {
    display: flex;
  }
  @container (max-height: 530px) {
    .tools {
      display: grid;
      grid-template-columns: auto auto;
    }
    .rule {
      grid-column: 1 / -1;
    }
  }
</style>
