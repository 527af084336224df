<script lang="ts">
  const { caps }: { caps: string[] } = $props();
</script>

<span aria-hidden="true">
  {#each caps as cap (cap)}<kbd>{cap}</kbd>{/each}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    gap: 3px;
  }
</style>
