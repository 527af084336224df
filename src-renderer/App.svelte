<script lang="ts">
  import { encode } from '../src-shared/wire.ts';
  import { registry } from './actions/registry.svelte.ts';
  import Drawing from './canvas/Drawing.svelte';
  import { MAP_TYPES, placeMap } from './canvas/map.ts';
  import Dialogs from './dialogs/Dialogs.svelte';
  import Inspector from './inspector/Inspector.svelte';
  import { bridge } from './service/transport.ts';
  import Dock from './shell/Dock.svelte';
  import Notices from './shell/Notices.svelte';
  import { start } from './shell/start.ts';
  import StatusBar from './shell/StatusBar.svelte';
  import TopBar from './shell/TopBar.svelte';
  import { followNetwork } from './state/background.svelte.ts';
  import { openDropped } from './state/files.ts';
  import { attempt, messageOf } from './state/notices.svelte.ts';
  import { preferences } from './state/preferences.svelte.ts';
  import { project } from './state/project.svelte.ts';
  import Studies from './studies/Studies.svelte';
  import Splitter from './ui/Splitter.svelte';

  const started = start();
  const { studiesOpen, studiesWidth, inspectorOpen, inspectorWidth } = $derived(preferences.values);
  const menu = $derived(bridge && encode(registry.nativeMenu()));

  followNetwork();
  $effect(() => {
    if (menu) bridge?.setMenu(menu);
  });
  $effect(() => {
    document.documentElement.dataset.theme = preferences.dark ? 'dark' : 'light';
    document.title = `${project.network.properties.name} – Gridwright`;
  });

  function ondrop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void attempt(() => (MAP_TYPES.includes(file.type) ? placeMap(file) : openDropped(file)));
  }
</script>

<svelte:window
  onkeydown={(event) => registry.handleKey(event)}
  ondragover={(event) => event.preventDefault()}
  {ondrop}
/>

{#await started then}
  <div class="app">
    <TopBar />
    <div class="middle">
      {#if studiesOpen}
        <aside class="left" aria-label="Studies" style:width="{studiesWidth}px">
          <div class="scroll"><Studies /></div>
          <Splitter label="Width of the studies panel" size="studiesWidth" edge="right" />
        </aside>
      {/if}
      <main>
        <Drawing />
        <Dock />
      </main>
      {#if inspectorOpen}
        <aside class="right" aria-label="Inspector" style:width="{inspectorWidth}px">
          <div class="scroll"><Inspector /></div>
          <Splitter label="Width of the inspector" size="inspectorWidth" edge="left" />
        </aside>
      {/if}
    </div>
    <StatusBar />
  </div>
  <Dialogs />
  <Notices />
{:catch error}
  <main class="app"><p class="empty" role="alert">{messageOf(error)}</p></main>
{/await}

<style>
  .app,
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    height: 100%;
  }
  .middle {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  aside {
    position: relative;
    flex: none;
    max-width: 34%;
  }
  .left {
    border-right: 1px solid var(--line);
  }
  .right {
    border-left: 1px solid var(--line);
  }
  .scroll {
    height: 100%;
    overflow: hidden auto;
  }
</style>
