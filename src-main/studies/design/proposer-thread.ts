import { MessageChannel, Worker } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import type { Network } from '../../../src-shared/network.ts';
import type { DesignSettings } from '../../../src-shared/studies/design.ts';
import { workerUrl } from '../../threads.ts';
import type { JudgedPlan } from './judge.ts';
import type { DesignProblem } from './problem.ts';
import type { Incumbent, ProposerMessage } from './proposer.ts';

export interface ProposerData {
  network: Network;
  settings: DesignSettings;
  endsAt: number;
  port: MessagePort;
}

/** What the MILP has shown so far. */
export interface Proof {
  bound: number;
  done: boolean;
  rejected: number;
  outages: number;
  /** Why the MILP ended early, where it did. */
  failure: string | null;
}

/** The MILP on a core of its own. Ending the thread stops it at once, wherever HiGHS is. */
export class ProposerThread {
  readonly proof: Proof = { bound: -Infinity, done: false, rejected: 0, outages: 0, failure: null };
  private readonly worker: Worker;
  private readonly port: MessagePort;

  constructor(
    { network, settings }: DesignProblem,
    endsAt: number,
    onProposal: (judged: JudgedPlan) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const workerData: ProposerData = { network, settings, endsAt, port: port2 };
    this.worker = new Worker(workerUrl('proposer', import.meta.url), { workerData, transferList: [port2] });
    this.worker.on('error', (error: Error) => (this.proof.failure = error.message));
    port1.on('message', (message: ProposerMessage) => {
      if (message.type === 'proposal') onProposal(message.judged);
      else if (message.type === 'done') this.proof.done = true;
      else
        Object.assign(this.proof, {
          bound: message.bound,
          rejected: message.rejected,
          outages: message.outages,
        });
    });
  }

  tell({ plan, cost }: Incumbent): void {
    this.port.postMessage({ plan, cost });
  }

  async end(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }
}
