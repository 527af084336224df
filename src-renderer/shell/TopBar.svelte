<script lang="ts">
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Search from '@lucide/svelte/icons/search';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { Menubar } from 'bits-ui';
  import { invoke, keyCaps } from '../actions/action.ts';
  import { registry } from '../actions/registry.svelte.ts';
  import { bridge } from '../service/transport.ts';
  import { baseName } from '../state/files.ts';
  import { project } from '../state/project.svelte.ts';
  import ActionButton from '../ui/ActionButton.svelte';
  import Keys from '../ui/Keys.svelte';
  import MenuItems from '../ui/MenuItems.svelte';
  import logo from './logo.svg';

  const palette = $derived(registry.get('palette'));
</script>

<header>
  <div class="row">
    <img src={logo} alt="Gridwright" width="20" height="20" />
    {#if !bridge}
      <Menubar.Root style="display: flex">
        {#each registry.menus as { label, items } (label)}
          <Menubar.Menu>
            <Menubar.Trigger class="button">{label}</Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content
                class="menu"
                align="start"
                sideOffset={4}
                onCloseAutoFocus={(event) => event.preventDefault()}
              >
                <MenuItems {items} />
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        {/each}
      </Menubar.Root>
    {/if}
  </div>
  <div class="row">
    <h1 class="clip">{project.network.properties.name}</h1>
    {#if project.path}
      <span class="muted clip" title={project.path}>
        {baseName(project.path)} · {project.pending ? 'Saving' : 'Saved'}
      </span>
    {:else}
      <ActionButton id="save-as" text="Save to a file" look="muted" />
    {/if}
  </div>
  <div class="row end">
    <ActionButton id="undo" icon={Undo} />
    <ActionButton id="redo" icon={Redo} />
    <button class="input row muted search" onclick={() => invoke(palette)}>
      <Search size={13} />
      <span class="grow clip">Search or command</span>
      <Keys caps={keyCaps(palette)} />
    </button>
    <ActionButton id="studiesOpen" icon={PanelLeft} />
    <ActionButton id="inspectorOpen" icon={PanelRight} />
  </div>
</header>

<style>
  header {
    display: grid;
    flex: none;
    grid-template-columns: 1fr minmax(0, auto) 1fr;
    gap: 16px;
    height: 40px;
    padding: 0 8px 0 14px;
    border-bottom: 1px solid var(--line);
  }
  header > :first-child,
  .end {
    min-width: max-content;
  }
  .end {
    justify-content: end;
    gap: 2px;
  }
  .search {
    width: 200px;
    margin: 0 6px;
    padding-right: 4px;
  }
</style>
