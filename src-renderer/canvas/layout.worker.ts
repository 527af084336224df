import { layOut } from '../../src-shared/layout/layout.ts';
import type { Graph } from '../../src-shared/layout/layout.ts';

addEventListener('message', ({ data }) => postMessage(layOut(data as Graph)));
