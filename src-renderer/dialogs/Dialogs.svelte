<script lang="ts">
  import { workspace } from '../state/workspace.svelte.ts';
  import FileDialog from './FileDialog.svelte';
  import Imported from './Imported.svelte';
  import Palette from './Palette.svelte';
  import Question from './Question.svelte';
  import Shortcuts from './Shortcuts.svelte';
  import TableImport from './TableImport.svelte';
  import Welcome from './Welcome.svelte';

  const onclose = (): void => void (workspace.dialog = null);

  function closingWith<Reply>(answer: (reply: Reply) => void): (reply: Reply) => void {
    return (reply) => {
      onclose();
      answer(reply);
    };
  }
</script>

{#each workspace.dialog ? [workspace.dialog] : [] as dialog (dialog)}
  {#if dialog.type === 'file'}
    <FileDialog request={dialog.request} onanswer={closingWith(dialog.answer)} />
  {:else if dialog.type === 'question'}
    <Question question={dialog} onanswer={closingWith(dialog.answer)} />
  {:else if dialog.type === 'tables'}
    <TableImport request={dialog} onanswer={closingWith(dialog.answer)} />
  {:else if dialog.type === 'imported'}
    <Imported summary={dialog.summary} {onclose} />
  {:else if dialog.type === 'palette'}
    <Palette {onclose} />
  {:else if dialog.type === 'shortcuts'}
    <Shortcuts {onclose} />
  {:else}
    <Welcome {onclose} />
  {/if}
{/each}
