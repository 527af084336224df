import { STUDIES } from '../../src-shared/studies/index.ts';
import {
  baseName,
  checkSolution,
  chooseAndOpen,
  exportFile,
  exportModel,
  exportOutput,
  newProject,
  openPath,
  saveAs,
  saveTemplate,
} from '../state/files.ts';
import { notices } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { ActionSection } from './action.ts';
import { shownPlan } from './study.ts';

const RECENT_IN_MENU = 5;

const hasBuses = (): boolean => project.network.buses.length > 0;
const hasModel = (): boolean => hasBuses() && 'exportsModel' in STUDIES[workspace.study];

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
    { id: 'import-tables', label: 'Import or merge tables…', run: () => chooseAndOpen('tables') },
    { id: 'template', label: 'Save the table template…', run: saveTemplate },
    null,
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
      enabled: hasBuses,
      run: () => exportFile(null),
    },
    {
      id: 'export-report',
      label: 'Export the report…',
      enabled: () => results.shown !== null,
      run: () =>
        results.shown && exportOutput('report', { runId: results.shown.run.id, index: results.shown.index }),
    },
    {
      id: 'export-drawing',
      label: 'Export the drawing…',
      enabled: hasBuses,
      run: () => exportOutput('drawing', (results.drawn && results.shown?.ref) || null),
    },
    null,
    {
      id: 'export-model',
      label: 'Export the model…',
      enabled: hasModel,
      run: () => exportModel(workspace.study),
    },
    {
      id: 'check-solution',
      label: "Check a solver's solution…",
      enabled: () => hasModel() && !project.running,
      run: () => checkSolution(workspace.study),
    },
  ];
}
