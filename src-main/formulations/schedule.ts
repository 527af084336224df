import { PQ, SLACK } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';

/** For a model whose branch flows do not balance at every bus. Generators still give what they are told to. */
export function keepSchedule({ role, generatedP, generatedQ, scheduledP, scheduledQ }: Point): void {
  for (let i = 0; i < role.length; i++) {
    if (role[i] !== SLACK) generatedP[i] = scheduledP[i];
    if (role[i] === PQ) generatedQ[i] = scheduledQ[i];
  }
}
