import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../src-shared/errors.ts';
import type { Subject } from './exchange.ts';
import { render } from './rendering.ts';

const { extension, subject } = workerData as { extension: string; subject: Subject };
try {
  parentPort?.postMessage(await render(extension, subject));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage({ refused: error.message });
}
