<script lang="ts">
  import Up from '@lucide/svelte/icons/corner-left-up';
  import FileIcon from '@lucide/svelte/icons/file';
  import FolderIcon from '@lucide/svelte/icons/folder';
  import { onMount } from 'svelte';
  import type { FileRequest, Folder } from '../../src-shared/api.ts';
  import { api } from '../service/transport.ts';
  import { baseName } from '../state/files.ts';
  import { messageOf } from '../state/notices.svelte.ts';
  import Modal from '../ui/Modal.svelte';

  const { request, onanswer }: { request: FileRequest; onanswer(path: string | null): void } = $props();
  let folder = $state.raw<Folder | null>(null);
  let name = $derived(request.suggestedName ?? '');
  let error = $state('');
  /** The name that the user has been warned is taken. */
  let replacing = $state<string | null>(null);

  const saving = $derived(request.mode === 'save');
  const extensions = $derived(request.formats.flatMap((format) => format.extensions));
  const fits = (file: string, among = extensions): boolean =>
    among.some((extension) => file.toLowerCase().endsWith(`.${extension}`));
  const namedFormat = $derived(
    request.formats.find((format) => fits(name.trim(), format.extensions)) ?? request.formats[0],
  );
  const entries = $derived(folder?.entries.filter((entry) => entry.isFolder || fits(entry.name)) ?? []);

  async function enter(path: string | null): Promise<void> {
    try {
      folder = await api.listFolder({ path });
      error = '';
      replacing = null;
    } catch (failure) {
      error = messageOf(failure);
    }
  }

  let listing: Promise<void>;
  onMount(() => void (listing = enter(null)));

  async function submit(): Promise<void> {
    await listing;
    const typed = name.trim();
    if (!typed) return;
    let path = /^([a-z]:)?[\\/]/i.test(typed) ? typed : `${folder?.path ?? '.'}/${typed}`;
    const list = (where: string): Promise<Folder | null> => api.listFolder({ path: where }).catch(() => null);
    const inside = fits(path) ? null : await list(path);
    if (inside) {
      folder = inside;
      name = request.suggestedName ?? '';
      return;
    }
    if (saving && !fits(path)) path += `.${extensions[0]}`;
    const siblings = saving && replacing !== name ? await list(path.slice(0, -baseName(path).length)) : null;
    if (siblings?.entries.some((entry) => entry.name === baseName(path))) replacing = name;
    else onanswer(path);
  }

  function chooseFormat(extension: string): void {
    name = `${name.replace(/\.\w*$/, '')}.${extension}`;
  }
</script>

<Modal title={request.title} width={560} onclose={() => onanswer(null)}>
  <div class="row">
    <button
      class="button icon outlined"
      aria-label="Up one folder"
      disabled={!folder?.parent}
      onclick={() => enter(folder?.parent ?? null)}
    >
      <Up size={14} />
    </button>
    <span class="muted clip" title={folder?.path}>{folder?.path}</span>
  </div>
  <ul aria-label="Files">
    {#each entries as entry (entry.path)}
      <li>
        <button
          class="item"
          aria-current={entry.name === name}
          onclick={() => (entry.isFolder ? enter(entry.path) : (name = entry.name))}
          ondblclick={() => !entry.isFolder && submit()}
        >
          {#if entry.isFolder}<FolderIcon size={14} class="muted" />{:else}<FileIcon
              size={14}
              class="muted"
            />{/if}
          <span class="clip">{entry.name}</span>
        </button>
      </li>
    {:else}
      <li class="empty">No {extensions.map((extension) => `.${extension}`).join(', ')} files here.</li>
    {/each}
  </ul>
  <form
    class="row"
    onsubmit={(event) => {
      event.preventDefault();
      void submit();
    }}
  >
    <input
      class="input"
      data-first
      aria-label="File name or path"
      placeholder="File name or path"
      spellcheck="false"
      bind:value={name}
    />
    {#if saving && request.formats.length > 1}
      <select
        class="input"
        aria-label="Format"
        value={namedFormat.extensions[0]}
        onchange={(event) => chooseFormat(event.currentTarget.value)}
      >
        {#each request.formats as format (format.name)}<option value={format.extensions[0]}>
            {format.name}
          </option>{/each}
      </select>
    {/if}
    <button class="button primary" disabled={!name.trim()}>
      {replacing === name ? 'Replace' : saving ? 'Save' : 'Open'}
    </button>
  </form>
  {#if error || replacing === name}<p class="bad" role="alert">
      {error || 'That file exists. Replace it?'}
    </p>{/if}
</Modal>

<style>
  ul {
    display: flex;
    flex-direction: column;
    height: 260px;
    padding: 4px;
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
  select {
    flex: 0 0 170px;
  }
</style>
