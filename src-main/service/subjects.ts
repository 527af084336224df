import { basename } from 'node:path';
import type { SolutionRef } from '../../src-shared/api.ts';
import { carryOver } from '../../src-shared/editing/adopt.ts';
import type { StudyId } from '../../src-shared/studies/index.ts';
import { PROJECT_EXTENSION } from '../store/files.ts';
import type { Subject } from './exchange.ts';
import type { Project } from './project.ts';

function fileOf({ path }: Project): string {
  return path ? basename(path) : `PROJECT.${PROJECT_EXTENSION}`;
}

export function modelSubject(project: Project, study: StudyId): Subject {
  return {
    network: project.network,
    asked: { study, settings: project.settings(study), file: fileOf(project) },
  };
}

/** As in the window, a run that is not stale has the names and positions that the project has now. */
export function runSubject(project: Project, { runId, index }: SolutionRef): Subject {
  const { study, settings, network, result, finishedAt, stale } = project.run(runId);
  const found = result.solutions.at(index) ?? null;
  const solution =
    found && !stale ? { ...found, changes: carryOver(project.network, network, found.changes) } : found;
  return {
    network: stale ? network : project.network,
    asked: { study, settings, file: fileOf(project) },
    answer: { result, solution, isBest: index === 0, finishedAt, stale },
  };
}
