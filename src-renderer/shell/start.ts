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

async function handle(event: AppEvent): Promise<void> {
  if (event.type === 'progress') project.running = { study: event.study, progress: event.progress };
  else if (event.type === 'open-file') await openPath(event.path);
  else if (event.type === 'action') {
    if (!workspace.dialog) invoke(registry.get(event.id));
  } else if (project.running) {
    // A run that ended because another project was opened is none of this project's business.
    project.running = null;
    project.runs = event.runs;
    if (event.error) notices.show('error', event.error);
    if (event.runId !== null) await results.open({ runId: event.runId, index: 0 });
  }
}

/** Connects the window to the service, and shows the open project. */
export async function start(): Promise<void> {
  onEvent((event) => void attempt(() => handle(event)));
  const [session] = await Promise.all([api.session(), preferences.load()]);
  showSession(session);
}
