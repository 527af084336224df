import type { SolutionRef } from '../../src-shared/api.ts';
import { carryOver } from '../../src-shared/editing/adopt.ts';
import { rowsOf } from '../../src-shared/editing/edit.ts';
import type { Branch } from '../../src-shared/network.ts';
import { lineName } from '../../src-shared/studies/energize.ts';
import { LISTED_STUDIES, STUDIES } from '../../src-shared/studies/index.ts';
import type { StudyId } from '../../src-shared/studies/index.ts';
import { api } from '../service/transport.ts';
import { editableSelection } from '../state/editing.ts';
import { notices } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';
import type { ActionSection } from './action.ts';

const canRun = (): boolean => !project.running && project.network.buses.length > 0;

/** The result in the dock, where it is a plan. */
export function shownPlan(): SolutionRef | null {
  const { shown } = results;
  return shown && STUDIES[shown.run.study].plans ? shown.ref : null;
}

export function isAdoptable(): boolean {
  const { shown } = results;
  return !!shown && !!shownPlan() && !('snapshots' in STUDIES[shown.run.study]);
}

const selectedBranches = (): Branch[] => rowsOf(project.network, 'branches', editableSelection());

async function energize(): Promise<void> {
  const lines = selectedBranches().map((branch) => lineName(project.network, branch));
  await project.setSettings('energize', { ...project.settings.energize, lines });
  await project.startRun('energize', null);
}

function run(study: StudyId, startFrom: SolutionRef | null = null): Promise<void> {
  // A field that is being typed in hands over its value when it loses the focus.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  workspace.study = study;
  return project.startRun(study, startFrom);
}

/** The plan is applied exactly as it was solved, with no cascades. */
async function adopt(): Promise<void> {
  const { shown } = results;
  if (!shown?.solution) return;
  const message = 'This plan does not hold in AC. Make it the existing network all the same?';
  if (
    !shown.solution.acValid &&
    !(await workspace.ask({ title: 'Adopt a plan that fails?', message, buttons: ['Adopt'] }))
  )
    return;
  results.leave();
  project.commit(
    `Adopt ${shown.name}`,
    carryOver(project.network, shown.run.network, shown.solution.changes),
  );
  notices.show('info', `${shown.name} is now the existing network. Undo takes it back.`);
}

export function studyActions(): ActionSection['items'] {
  return [
    {
      id: 'run',
      label: 'Run the chosen study',
      keys: ['Mod+Enter'],
      scope: 'everywhere',
      enabled: canRun,
      run: () => run(workspace.study),
    },
    {
      id: 'stop',
      label: 'Stop',
      keys: ['Mod+.'],
      scope: 'everywhere',
      enabled: () => project.running !== null,
      run: () => api.stopRun(),
    },
    null,
    ...LISTED_STUDIES.map((id) => ({
      id: `run-${id}`,
      label: `Run: ${STUDIES[id].title}`,
      enabled: canRun,
      run: () => run(id),
    })),
    {
      id: 'energize',
      label: 'Can this line be energized?',
      enabled: () => canRun() && selectedBranches().length > 0,
      run: energize,
    },
    null,
    {
      id: 'run-again',
      label: 'Run again from this plan',
      keys: ['Mod+Shift+Enter'],
      enabled: () => canRun() && !!shownPlan(),
      run: () => results.shown && run(results.shown.run.study, shownPlan()),
    },
    {
      id: 'adopt',
      label: 'Adopt this plan',
      enabled: () => isAdoptable() && !results.shown?.stale && !project.pending,
      run: adopt,
    },
    {
      id: 'draw-result',
      label: 'Show the result on the drawing',
      keys: ['P'],
      enabled: () => results.shown !== null,
      checked: () => results.drawn,
      run: () => (results.drawn ? results.leave() : results.draw(null)),
    },
  ];
}
