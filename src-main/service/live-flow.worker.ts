import { parentPort } from 'node:worker_threads';
import { solveFlowSolution } from '../studies/flow/solution.ts';
import { checkMagnitudes } from '../studies/solvable.ts';
import type { FlowRequest } from './live-flow.ts';

parentPort?.on('message', ({ network, without, controls }: FlowRequest) => {
  checkMagnitudes(network);
  parentPort?.postMessage(solveFlowSolution(network, without, controls));
});
