import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../../src-shared/studies/index.ts';
import { checkExportable, exportFile, importFile } from '../../service/exchange.ts';
import { Job } from '../../service/job.ts';
import { isProjectPath, isSameFile } from '../../store/files.ts';
import { loadStudy } from '../../studies/index.ts';
import type { StudyRequest } from './flags.ts';
import { resultJson } from './json.ts';
import { progressLine, resultLines } from './report.ts';
import { onInterrupt, print, printError, printJson, showStatus } from './terminal.ts';

async function load(file: string, study: StudyId): Promise<{ network: Network; defaults: Settings }> {
  if (!isProjectPath(file)) {
    const { network, summary } = await importFile(file);
    for (const note of summary.leftOut) printError(`left out: ${note}`);
    return { network, defaults: STUDIES[study].settings.parse({}) };
  }
  const { ProjectFile } = await import('../../store/project-file.ts');
  const project = ProjectFile.copyInMemory(file);
  try {
    return { network: project.network(), defaults: project.settings(study) };
  } finally {
    project.close();
  }
}

async function writePlan(out: string, network: Network, { solutions }: StudyResult): Promise<void> {
  if (solutions.length === 0) return printError(`There is no plan, so ${out} was not written.`);
  for (const note of await exportFile(out, network, solutions[0])) printError(note);
}

/** Returns the exit status. */
export async function runStudy({ study, file, settings, json, out }: StudyRequest): Promise<number> {
  if (out !== null) checkExportable(out);
  if (out !== null && isSameFile(file, out))
    throw new InputError(`The plan would overwrite ${file}. Give --out another name.`);
  const { network, defaults } = await load(file, study);
  const job = new Job(
    {
      study,
      network,
      settings: { ...defaults, ...settings },
      startFrom: null,
      startedAt: performance.timeOrigin,
    },
    (progress) => showStatus(progressLine(progress)),
  );
  onInterrupt(() => job.stop());
  const { result, error, refused } = await job.outcome;
  showStatus('');
  if (error && refused) throw new InputError(error);
  if (error) printError(result ? `${error} The best answer so far follows.` : error);
  if (!result) {
    const seconds = performance.now() / 1000;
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
  if (json)
    printJson({ ...resultJson(network, result), ...(await loadStudy(study)).json?.(network, result) });
  else print(resultLines(result));
  if (out !== null) await writePlan(out, network, result);
  return result.answered ? 0 : 2;
}
