import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../src-shared/errors.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import type { Study, StudyContext } from '../studies/study.ts';
import type { JobInput, JobMessage } from './job.ts';

/** The worker's side of a `Job`. Any error but an `InputError` ends the thread, and the job reports it. */
export async function runJob(loadStudy: (id: StudyId) => Promise<Study<Settings>>): Promise<void> {
  const { input, stopFlag } = workerData as { input: JobInput; stopFlag: Int32Array };
  const send = (message: JobMessage): void => parentPort?.postMessage(message);
  try {
    const context: StudyContext = {
      startedAt: input.startedAt,
      startFrom: input.startFrom,
      stopRequested: () => Atomics.load(stopFlag, 0) === 1,
      report: (progress) => send({ type: 'progress', progress }),
      keep: (kept) => send({ type: 'kept', result: kept }),
    };
    const result = input.solutionFile
      ? await (await import('./solver-exchange.ts')).checkSolution(input, input.solutionFile, context)
      : await (await loadStudy(input.study)).run(input.network, input.settings, context);
    send({ type: 'done', result });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ type: 'refused', message: error.message });
  }
}
