<script lang="ts">
  const { facts }: { facts: [label: string, value: string][] } = $props();
</script>

<dl>
  {#each facts as [label, value] (label)}
    <div class="row">
      <dt class="grow muted">{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  div {
    min-height: 22px;
  }
</style>
