import { Worker } from 'node:worker_threads';
import type { Network } from '../../src-shared/network.ts';
import type { Progress, Solution, StudyResult } from '../../src-shared/results.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { errorCode } from '../store/failures.ts';
import { workerUrl } from '../threads.ts';
import type { NamedBytes } from './exchange.ts';

export interface JobInput {
  study: StudyId;
  network: Network;
  settings: Settings;
  startFrom: Solution | null;
  startedAt: number;
  /** Another solver's answer, to check in place of a search. */
  solutionFile?: NamedBytes;
}

export type JobMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'kept' | 'done'; result: StudyResult }
  | { type: 'refused'; message: string };

export interface JobOutcome {
  /** After a failure, the last result that the study kept. */
  result: StudyResult | null;
  error: string | null;
  /** The error is a fault of the input, not of the solver. */
  refused: boolean;
}

export interface JobOptions {
  entry?: URL;
  /** How long a study may take to notice Stop before its thread is ended. */
  stopGraceMs?: number;
}

function crashMessage(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const outOfMemory =
    errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ||
    /out of memory|\bOOM\b|allocation failed|bad_alloc/i.test(message);
  return outOfMemory ? 'The solver ran out of memory.' : `The solver failed: ${message.replace(/\.?$/, '.')}`;
}

/** One run of a study in its own thread, which ends with it and so returns all of its memory. */
export class Job {
  /** Never rejects. */
  readonly outcome: Promise<JobOutcome>;
  readonly #stopFlag = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #stopGraceMs: number;

  constructor(input: JobInput, onProgress: (progress: Progress) => void, options: JobOptions = {}) {
    const { entry = workerUrl('job', import.meta.url), stopGraceMs = 10_000 } = options;
    this.#stopGraceMs = stopGraceMs;
    // Whatever a solver prints must stay out of the JSON on standard output.
    this.#worker = new Worker(entry, { workerData: { input, stopFlag: this.#stopFlag }, stdout: true });
    this.#worker.stdout.on('data', (text: Buffer) => process.stderr.write(text));
    const outcome: JobOutcome = { result: null, error: null, refused: false };
    let finished = false;
    this.#worker.on('message', (message: JobMessage) => {
      if (message.type === 'progress') return onProgress(message.progress);
      if (message.type === 'refused') Object.assign(outcome, { error: message.message, refused: true });
      else outcome.result = message.result;
      if (message.type === 'kept') return;
      finished = true;
      void this.#worker.terminate();
    });
    this.#worker.on('error', (error) => {
      if (!finished) outcome.error = crashMessage(error);
    });
    this.outcome = new Promise((resolve) => {
      this.#worker.on('exit', () => {
        if (!finished)
          outcome.error ??= this.#stopFlag[0]
            ? 'The solver did not answer to Stop and was ended.'
            : 'The solver ended without an answer.';
        resolve(outcome);
      });
    });
  }

  stop(): void {
    if (Atomics.exchange(this.#stopFlag, 0, 1) === 1) return;
    const timer = setTimeout(() => void this.#worker.terminate(), this.#stopGraceMs);
    void this.outcome.then(() => clearTimeout(timer));
  }
}
