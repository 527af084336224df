import { basename, resolve } from 'node:path';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { StudyDefinition } from '../../../src-shared/studies/definition.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../../src-shared/studies/index.ts';
import { checkExportable, writeOutput, importFile, readNamed } from '../../service/exchange.ts';
import type { ExportKind, Subject } from '../../service/exchange.ts';
import { Job } from '../../service/job.ts';
import { isProjectPath, isSameFile } from '../../store/files.ts';
import { loadStudy } from '../../studies/index.ts';
import type { StudyRequest } from './flags.ts';
import { resultJson, roundedSeconds } from './json.ts';
import { progressLine, resultLines } from './report.ts';
import { stateTables } from './state-tables.ts';
import { onInterrupt, print, printError, printJson, showStatus } from './terminal.ts';

async function load(file: string, study: StudyId): Promise<{ network: Network; defaults: Settings }> {
  if (!isProjectPath(file)) {
    const { network, summary } = await importFile(file);
    for (const note of summary.leftOut) printError(`left out: ${note}`);
    return { network, defaults: STUDIES[study].settings.parse({}) };
  }
  const { ProjectFile } = await import('../../store/project-file.ts');
  return ProjectFile.reading(file, (project) => ({
    network: project.network(),
    defaults: project.settings(study),
  }));
}

function checkedOutputs({ study, file, outs, solution }: StudyRequest): { path: string; kind: ExportKind }[] {
  const { plans, exportsModel }: StudyDefinition = STUDIES[study];
  const kinds = ([plans && 'network', 'drawing', 'report', exportsModel && 'model'] as const).filter(
    (kind) => !!kind,
  );
  return outs.map((path, at) => {
    const kind = checkExportable(path, kinds);
    const input = [file, solution ?? file].find((each) => isSameFile(each, path));
    if (input) throw new InputError(`The plan would overwrite ${input}. Give --out another name.`);
    if (outs.slice(0, at).some((other) => resolve(other) === resolve(path)))
      throw new InputError(`--out names ${path} twice.`);
    return { path, kind };
  });
}

async function writeAnswer(path: string, kind: ExportKind, subject: Required<Subject>): Promise<void> {
  if (!subject.answer.solution && kind !== 'report')
    return printError(`There is no plan, so ${path} was not written.`);
  for (const note of await writeOutput(path, subject)) printError(note);
}

/** Returns the exit status. */
export async function runStudy(request: StudyRequest): Promise<number> {
  const { study, file, json } = request;
  const outputs = checkedOutputs(request);
  const { network, defaults } = await load(file, study);
  const settings = { ...defaults, ...request.settings };
  const asked = { study, settings, file: basename(file) };
  const solutionFile = request.solution === null ? undefined : readNamed(request.solution);
  const models = outputs.filter(({ kind }) => kind === 'model');
  const answers = outputs.filter(({ kind }) => kind !== 'model');
  let notes: string[] = [];
  for (const { path } of models) notes = await writeOutput(path, { network, asked });
  if (models.length && !answers.length && !solutionFile) {
    if (json) printJson({ notes });
    else print([...notes, ...models.map(({ path }) => `Wrote ${path}`)]);
    return 0;
  }
  for (const note of notes) printError(note);
  const job = new Job(
    {
      study,
      network,
      settings,
      startFrom: null,
      startedAt: performance.timeOrigin,
      solutionFile,
    },
    (progress) => showStatus(progressLine(progress)),
  );
  onInterrupt(() => job.stop());
  const { result, error, refused } = await job.outcome;
  showStatus('');
  if (error && refused) throw new InputError(error);
  if (error) printError(result ? `${error} The best answer so far follows.` : error);
  if (!result) {
    const seconds = roundedSeconds(performance.now() / 1000);
    const unanswered = {
      status: 'no-solution',
      objective: null,
      bound: null,
      acValid: false,
      violations: [],
    };
    if (json) printJson({ ...(STUDIES[study].plans && unanswered), seconds, error });
    return 2;
  }
  const solution = result.solutions.at(0) ?? null;
  const state = study === 'flow' && (solution?.ac ?? solution?.linear);
  if (json)
    printJson({ ...resultJson(network, result), ...(await loadStudy(study)).json?.(network, result) });
  else print(resultLines(result, state ? stateTables(network, state) : []));
  const answer = { result, solution, isBest: true, finishedAt: new Date().toISOString(), stale: false };
  for (const { path, kind } of answers) await writeAnswer(path, kind, { network, asked, answer });
  return result.answered ? 0 : 2;
}
