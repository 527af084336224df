<script lang="ts">
  let { text = $bindable() }: { text: string } = $props();
</script>

<input class="input" type="search" aria-label="Filter rows" placeholder="Filter" bind:value={text} />

<style>
  input {
    flex: 0 1 120px;
    height: 24px;
  }
</style>
