<script lang="ts">
  import { TABLE_WORDS } from '../../src-shared/editing/fields.ts';
  import type { EditableTable as Table } from '../../src-shared/editing/fields.ts';
  import { project } from '../state/project.svelte.ts';
  import Tabs from '../ui/Tabs.svelte';
  import EditableTable from './EditableTable.svelte';

  let { tables, current = $bindable() }: { tables: readonly Table[]; current: Table } = $props();
  const tabs = $derived(
    tables.map((id) => ({ id, title: TABLE_WORDS[id].title, count: project.network[id].length })),
  );
</script>

<EditableTable
  table={current}
  advice="No {TABLE_WORDS[current].plural} yet. Add one, or click here and paste rows from a spreadsheet."
>
  <Tabs label="Table" {tabs} {current} onchoose={(id) => (current = id)} />
</EditableTable>
