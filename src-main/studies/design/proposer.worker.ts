import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Solver } from '../../solver/highs.ts';
import { designProblem } from './problem.ts';
import { Proposer } from './proposer.ts';
import type { Incumbent } from './proposer.ts';
import type { ProposerData } from './proposer-thread.ts';

const { network, settings, endsAt, port } = workerData as ProposerData;

/** HiGHS blocks this thread, so messages are fetched from within its callbacks. Only the newest matters. */
function receive(): Incumbent | null {
  let newest: Incumbent | null = null;
  for (let next; (next = receiveMessageOnPort(port));) newest = next.message as Incumbent;
  return newest;
}

new Proposer(designProblem(network, settings), await Solver.load(), {
  endsAt,
  receive,
  send: (message) => port.postMessage(message),
}).run();
