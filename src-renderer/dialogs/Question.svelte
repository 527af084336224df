<script lang="ts">
  import type { Dialog } from '../state/workspace.svelte.ts';
  import Modal from '../ui/Modal.svelte';

  type Question = Dialog & { type: 'question' };
  const { question, onanswer }: { question: Question; onanswer: Question['answer'] } = $props();
  const { title, message, input, buttons } = $derived(question);
  const main = $derived(buttons[buttons.length - 1]);
  let text = $derived(input?.value ?? '');

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onanswer({ button: main, text });
  }
</script>

<Modal {title} width={380} onclose={() => onanswer(null)}>
  <form {onsubmit}>
    {#if message}<p>{message}</p>{/if}
    {#if input}
      <label class="muted">
        {input.label}<input
          class="input"
          data-first
          bind:value={text}
          onfocus={(event) => event.currentTarget.select()}
        />
      </label>
    {/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={() => onanswer(null)}>Cancel</button>
      {#each buttons.slice(0, -1) as button (button)}
        <button type="button" class="button outlined" onclick={() => onanswer({ button, text })}>
          {button}
        </button>
      {/each}
      <button class="button primary" data-first>{main}</button>
    </div>
  </form>
</Modal>

<style>
  form {
    display: grid;
    gap: 14px;
  }
  input {
    margin-top: 4px;
    color: var(--text);
  }
</style>
