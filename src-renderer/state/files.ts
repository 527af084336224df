import type { FileRequest, FileSource, Session, SolutionRef, TableImport } from '../../src-shared/api.ts';
import { OUTPUT_FORMATS } from '../../src-shared/outputs.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { StudyId } from '../../src-shared/studies/index.ts';
import { encode } from '../../src-shared/wire.ts';
import { api, bridge } from '../service/transport.ts';
import { messageOf, notices } from './notices.svelte.ts';
import { project } from './project.svelte.ts';
import { results } from './results.svelte.ts';
import { workspace } from './workspace.svelte.ts';
import type { Dialog } from './workspace.svelte.ts';

const PROJECT_FORMAT = { name: 'Gridwright project', extensions: ['gridwright'] };
const SOLUTION_FORMAT = { name: 'Solution file', extensions: ['sol', 'xml', 'txt'] };
const TEMPLATE_FORMATS = [
  { name: 'Excel workbook', extensions: ['xlsx'] },
  { name: 'CSV tables', extensions: ['csv'] },
];
const SLOW_EXPORT_MS = 1000;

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

async function otherFormats(ability: 'reads' | 'writes' | 'tables'): Promise<FileRequest['formats']> {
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
    message: 'It has no file of its own yet. Until it has, you find it only among the recent files.',
    buttons: ['Not now', 'Save…'],
  });
  return reply !== null && (reply.button === 'Not now' || saveAs());
}

async function replaceProject(open: () => Promise<Session>): Promise<void> {
  const { running } = project;
  project.running = null;
  try {
    showSession(await project.inTurn(open));
  } catch (error) {
    if (running) project.refresh(await api.session());
    throw error;
  }
}

async function switchTo(open: () => Promise<Session>): Promise<void> {
  if (await mayLeave()) await replaceProject(open);
}

async function mergeTables(name: string, request: TableImport): Promise<void> {
  const { changes, summary } = await project.inTurn(() => api.mergeTables(request));
  results.leave();
  project.commit(`Merge ${name}`, changes);
  workspace.dialog = { type: 'imported', summary };
}

/** The preview comes back, as it was left, until the import succeeds or is given up. */
async function importTables(name: string, source: FileSource): Promise<void> {
  const preview = await api.previewTables({ source });
  let matches = preview.tables.map(({ match }) => match);
  let faults: string[] = [];
  for (;;) {
    const reply = await new Promise<Parameters<(Dialog & { type: 'tables' })['answer']>[0]>(
      (answer) => (workspace.dialog = { type: 'tables', name, preview, matches, faults, answer }),
    );
    if (!reply) return;
    matches = reply.matches;
    const request = { source, matches };
    try {
      if (reply.merge) return await mergeTables(name, request);
      if (await mayLeave()) return await replaceProject(() => api.openTables(request));
    } catch (error) {
      faults = messageOf(error).split('\n');
    }
  }
}

async function openSource(source: FileSource): Promise<void> {
  const name = 'path' in source ? baseName(source.path) : source.name;
  const extensions = (await otherFormats('tables')).flatMap((format) => format.extensions);
  if (extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`)))
    return importTables(name, source);
  return switchTo(() => ('path' in source ? api.openFile(source) : api.openBytes(source)));
}

export const newProject = (): Promise<void> => switchTo(() => api.newProject());
export const openPath = (path: string): Promise<void> => openSource({ path });
export const openExample = (id: string): Promise<void> => switchTo(() => api.openExample({ id }));

export async function openDropped(file: File): Promise<void> {
  await openSource({ name: file.name, base64: (await readDataUrl(file)).replace(/^[^,]*,?/, '') });
}

export async function chooseAndOpen(what: 'anything' | 'case' | 'tables'): Promise<void> {
  const title = { anything: 'Open', case: 'Import a case', tables: 'Import or merge tables' }[what];
  const others = await otherFormats(what === 'tables' ? 'tables' : 'reads');
  const formats = what === 'anything' ? [PROJECT_FORMAT, ...others] : others;
  const path = await chooseFile({ mode: 'open', title, suggestedName: null, formats });
  if (path !== null) await openPath(path);
}

async function exportAs(
  title: string,
  stem: string,
  formats: FileRequest['formats'],
  write: (path: string) => Promise<{ notes: string[] } | null>,
): Promise<void> {
  const path = await chooseFile({
    mode: 'save',
    title,
    suggestedName: `${stem}.${formats[0].extensions[0]}`,
    formats,
  });
  if (path === null) return;
  // The service takes what it needs at once, so later edits need not wait for a long export.
  const { writing } = await project.inTurn(async () => ({ writing: write(path) }));
  const slow = setTimeout(() => notices.show('info', `Writing ${baseName(path)}…`), SLOW_EXPORT_MS);
  const written = await writing.finally(() => clearTimeout(slow));
  notices.show('info', `Exported ${baseName(path)}.`, written?.notes);
}

/** Writes a plan, or with null the whole problem and its candidates. */
export async function exportFile(solution: SolutionRef | null): Promise<void> {
  const title = solution ? 'Export the plan' : 'Export the whole problem';
  const stem = `${fileStem()}_${solution ? 'plan' : 'problem'}`;
  await exportAs(title, stem, await otherFormats('writes'), (path) => api.exportFile({ path, solution }));
}

export function exportOutput(kind: 'drawing' | 'report', solution: SolutionRef | null): Promise<void> {
  return exportAs(`Export the ${kind}`, `${fileStem()}_${kind}`, OUTPUT_FORMATS[kind], (path) =>
    api.exportFile({ path, solution }),
  );
}

export function exportModel(study: StudyId): Promise<void> {
  const title = `Export the model: ${STUDIES[study].title}`;
  return exportAs(title, `${fileStem()}_${study}`, OUTPUT_FORMATS.model, (path) =>
    api.exportModel({ path, study }),
  );
}

export function saveTemplate(): Promise<void> {
  return exportAs('Save the table template', 'template', TEMPLATE_FORMATS, (path) =>
    api.writeTemplate({ path }),
  );
}

export async function checkSolution(study: StudyId): Promise<void> {
  const title = `Check a solver's solution: ${STUDIES[study].title}`;
  const path = await chooseFile({ mode: 'open', title, suggestedName: null, formats: [SOLUTION_FORMAT] });
  if (path === null) return;
  project.running = { study, progress: null };
  try {
    await project.inTurn(() => api.checkSolution({ study, path }));
  } catch (error) {
    project.running = null;
    throw error;
  }
}
