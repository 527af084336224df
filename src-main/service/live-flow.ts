import { Worker } from 'node:worker_threads';
import type { ElementRef } from '../../src-shared/elements.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Solution } from '../../src-shared/results.ts';
import { workerUrl } from '../threads.ts';

export interface FlowRequest {
  network: Network;
  without: ElementRef | null;
  /** False for a solution, whose devices stay where its study had them. */
  controls: boolean;
}

/** Left alone, V8 would let the young generation of a thread that lives all day swell to many times this. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** Solves flows one at a time in a thread that stays warm between edits. */
export class LiveFlow {
  #worker: Worker | null = null;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #waiting = new Map<string, Promise<Solution>>();

  /** Requests that wait under one key share one solve, of the network as it is when its turn comes. */
  solve(key: string, request: () => FlowRequest): Promise<Solution> {
    const shared = this.#waiting.get(key);
    if (shared) return shared;
    const solution = this.#queue.then(() => {
      this.#waiting.delete(key);
      return this.#send(request());
    });
    this.#waiting.set(key, solution);
    this.#queue = solution.catch(() => null);
    return solution;
  }

  async close(): Promise<void> {
    await this.#queue;
    await this.#worker?.terminate();
    this.#worker = null;
  }

  #send(request: FlowRequest): Promise<Solution> {
    const worker = (this.#worker ??= new Worker(workerUrl('live-flow', import.meta.url), {
      resourceLimits: RESOURCE_LIMITS,
    }));
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        this.#worker = null;
        reject(error.name === 'InputError' ? new InputError(error.message) : error);
      };
      worker.once('error', fail);
      worker.once('message', (solution: Solution) => {
        worker.off('error', fail);
        resolve(solution);
      });
      worker.postMessage({ ...request, network: { ...request.network, maps: [], carriedTables: [] } });
    });
  }
}
