<script lang="ts">
  import FileIcon from '@lucide/svelte/icons/file';
  import logo from '../shell/logo.svg';
  import { baseName, chooseAndOpen, newProject, openExample, openPath } from '../state/files.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import Modal from '../ui/Modal.svelte';

  const { onclose }: { onclose(): void } = $props();

  function go(open: () => Promise<void>): void {
    onclose();
    void attempt(open);
  }
</script>

<Modal title="Welcome" width={720} bare {onclose}>
  <div class="welcome">
    <div class="side">
      <img src={logo} alt="" width="36" height="36" />
      <h2>Gridwright</h2>
      <p class="muted grow">
        Draw the grid that could be built, and find the cheapest part of it that holds in AC.
      </p>
      <button class="button primary" data-first onclick={() => go(newProject)}>New project</button>
      <button class="button outlined" onclick={() => go(() => chooseAndOpen('anything'))}>
        Open or import…
      </button>
      <button class="button muted" onclick={onclose}>Close</button>
    </div>
    <div class="lists">
      <h3>Examples</h3>
      {#each project.examples as { id, title, description } (id)}
        <button class="item example" onclick={() => go(() => openExample(id))}>
          <strong>{title}</strong>
          <span class="muted">{description}</span>
        </button>
      {/each}
      <h3>Recent</h3>
      {#each project.recentFiles as path (path)}
        <button class="item" title={path} onclick={() => go(() => openPath(path))}>
          <FileIcon size={14} class="muted" />
          <span class="name clip">{baseName(path)}</span>
          <span class="muted clip grow">{path}</span>
        </button>
      {:else}
        <p class="muted">Projects that you save appear here.</p>
      {/each}
    </div>
  </div>
</Modal>

<style>
  .welcome {
    display: grid;
    grid-template-columns: 230px minmax(0, 1fr);
    min-height: 340px;
  }
  .side {
    display: flex;
    flex-direction: column;
    gap: 8px;
    padding: 24px 24px 16px;
    background: var(--sunken);
  }
  h2 {
    margin-top: 6px;
    font-size: 18px;
  }
  .side .button {
    height: 30px;
  }
  .lists {
    padding: 12px 16px 20px;
  }
  h3,
  .lists p {
    padding: 12px 8px 4px;
  }
  .lists p {
    padding-top: 0;
  }
  .example {
    display: grid;
    gap: 1px;
    padding: 8px;
  }
  .name {
    max-width: 60%;
  }
</style>
