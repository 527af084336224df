import { baseName, chooseAndOpen, exportFile, newProject, openPath, saveAs } from '../state/files.ts';
import { notices } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { ActionSection } from './action.ts';
import { shownPlan } from './study.ts';

const RECENT_IN_MENU = 5;

export function fileActions(): ActionSection['items'] {
  const recent = project.recentFiles.slice(0, RECENT_IN_MENU);
  return [
    { id: 'new', label: 'New project', keys: ['Mod+Alt+N', 'Mod+N'], scope: 'everywhere', run: newProject },
    {
      id: 'open',
      label: 'Open…',
      keys: ['Mod+O'],
      scope: 'everywhere',
      run: () => chooseAndOpen('anything'),
    },
    {
      id: 'welcome',
      label: 'Examples and recent files…',
      run: () => (workspace.dialog = { type: 'welcome' }),
    },
    null,
    ...recent.map((path) => ({
      id: `recent:${path}`,
      label: `Open ${baseName(path)}`,
      run: () => openPath(path),
    })),
    ...(recent.length ? [null] : []),
    {
      id: 'save',
      label: 'Save',
      keys: ['Mod+S'],
      scope: 'everywhere',
      run: () => (project.path ? notices.show('info', 'Every edit is saved as you make it.') : saveAs()),
    },
    { id: 'save-as', label: 'Save as…', keys: ['Mod+Shift+S'], scope: 'everywhere', run: saveAs },
    null,
    { id: 'import', label: 'Import a case…', keys: ['Mod+I'], run: () => chooseAndOpen('case') },
    {
      id: 'export-plan',
      label: 'Export the plan…',
      keys: ['Mod+E'],
      enabled: () => !!shownPlan(),
      run: () => exportFile(shownPlan()),
    },
    {
      id: 'export-problem',
      label: 'Export the whole problem…',
      keys: ['Mod+Shift+E'],
      enabled: () => project.network.buses.length > 0,
      run: () => exportFile(null),
    },
  ];
}
