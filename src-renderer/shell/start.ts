import type { AppEvent } from '../../src-shared/api.ts';
import { invoke } from '../actions/action.ts';
import { registry } from '../actions/registry.svelte.ts';
import { api, onEvent } from '../service/transport.ts';
import { openPath, showSession } from '../state/files.ts';
import { attempt, notices } from '../state/notices.svelte.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { results } from '../state/results.svelte.ts';
import { workspace } from '../state/workspace.svelte.ts';

async function followRun(event: AppEvent & { type: 'progress' | 'run-ended' }): Promise<void> {
  // A run that is ending because another project is being opened is none of that project's business.
  if (!project.running) return;
  if (event.type === 'progress') {
    project.running = { study: event.study, progress: event.progress };
    return;
  }
  project.running = null;
  project.runs = event.runs;
  if (event.error) notices.show('error', event.error);
  if (event.runId !== null) await results.open({ runId: event.runId, index: 0 });
}

async function handle(event: AppEvent): Promise<void> {
  if (event.type === 'open-file') await openPath(event.path);
  else if (event.type !== 'action') await followRun(event);
  else if (!workspace.dialog) invoke(registry.get(event.id));
}

/** Connects the window to the service, and shows the open project. */
export function start(): Promise<void> {
  const shown = Promise.all([api.session(), preferences.load()]).then(([session]) => showSession(session));
  // An event can overtake the session, and a run whose end was missed would seem to go on for ever.
  onEvent((event) => void attempt(() => shown.then(() => handle(event))));
  return shown;
}
