import type { FileRequest, Session, SolutionRef } from '../../src-shared/api.ts';
import { encode } from '../../src-shared/wire.ts';
import { api, bridge } from '../service/transport.ts';
import { notices } from './notices.svelte.ts';
import { project } from './project.svelte.ts';
import { results } from './results.svelte.ts';
import { workspace } from './workspace.svelte.ts';

const PROJECT_FORMAT = { name: 'Gridwright project', extensions: ['gridwright'] };

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function readDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}

function chooseFile(request: FileRequest): Promise<string | null> {
  if (bridge) return bridge.chooseFile(encode(request));
  return new Promise((answer) => (workspace.dialog = { type: 'file', request, answer }));
}

async function otherFormats(ability: 'reads' | 'writes'): Promise<FileRequest['formats']> {
  const formats = (await api.formats()).filter(
    (format) => format[ability] && !format.extensions.includes('gridwright'),
  );
  return formats.map(({ name, extensions }) => ({ name, extensions }));
}

/** A name that MATLAB also accepts for a function. */
function fileStem(): string {
  const name = project.path ? baseName(project.path).replace(/\.\w+$/, '') : project.network.properties.name;
  return name.replace(/[^\p{L}\p{N}]+/gu, '_').replace(/^_|_$/g, '') || 'network';
}

export function showSession(session: Session): void {
  results.close();
  results.live = null;
  Object.assign(workspace, {
    selection: [],
    tool: 'select',
    dock: null,
    suggesting: false,
    layingOut: false,
  });
  const summary = session.imported;
  workspace.dialog = summary && { type: 'imported', summary };
  project.load(session);
}

export async function saveAs(): Promise<boolean> {
  const suggestedName = `${fileStem()}.gridwright`;
  const path = await chooseFile({
    mode: 'save',
    title: 'Save project',
    suggestedName,
    formats: [PROJECT_FORMAT],
  });
  if (path === null) return false;
  project.refresh(await project.inTurn(() => api.saveAs({ path })));
  notices.show('info', `Saved as ${baseName(project.path ?? path)}. Every edit now goes there.`);
  return true;
}

async function mayLeave(): Promise<boolean> {
  if (project.path !== null || !(project.history.undo || project.runs.length || project.pending)) return true;
  const reply = await workspace.ask({
    title: 'Save this project first?',
    message: 'It has no file yet, so its edits and results would be lost.',
    buttons: ['Discard', 'Save…'],
  });
  return reply !== null && (reply.button === 'Discard' || saveAs());
}

async function switchTo(open: () => Promise<Session>): Promise<void> {
  if (!(await mayLeave())) return;
  const { running } = project;
  project.running = null;
  try {
    showSession(await project.inTurn(open));
  } catch (error) {
    if (running) project.refresh(await api.session());
    throw error;
  }
}

export const newProject = (): Promise<void> => switchTo(() => api.newProject());
export const openPath = (path: string): Promise<void> => switchTo(() => api.openFile({ path }));
export const openExample = (id: string): Promise<void> => switchTo(() => api.openExample({ id }));

export async function openDropped(file: File): Promise<void> {
  const base64 = (await readDataUrl(file)).replace(/^[^,]*,?/, '');
  await switchTo(() => api.openBytes({ name: file.name, base64 }));
}

export async function chooseAndOpen(what: 'anything' | 'case'): Promise<void> {
  const cases = await otherFormats('reads');
  const [title, formats] = what === 'case' ? ['Import a case', cases] : ['Open', [PROJECT_FORMAT, ...cases]];
  const path = await chooseFile({ mode: 'open', title, suggestedName: null, formats });
  if (path !== null) await openPath(path);
}

/** Writes a plan, or with null the whole problem and its candidates. */
export async function exportFile(solution: SolutionRef | null): Promise<void> {
  const formats = await otherFormats('writes');
  const suggestedName = `${fileStem()}_${solution ? 'plan' : 'problem'}.${formats[0].extensions[0]}`;
  const title = solution ? 'Export the plan' : 'Export the whole problem';
  const path = await chooseFile({ mode: 'save', title, suggestedName, formats });
  if (path === null) return;
  const { notes } = await project.inTurn(() => api.exportFile({ path, solution }));
  notices.show('info', `Exported ${baseName(path)}.`, notes);
}
