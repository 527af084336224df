import { parentPort, workerData } from 'node:worker_threads';
import type { Network } from '../../../src-shared/network.ts';
import { OutageScreen, solveShare } from './screen.ts';

const { network, next } = workerData as { network: Network; next: Int32Array };
parentPort!.postMessage(solveShare(new OutageScreen(network), next, () => true));
