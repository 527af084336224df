import type { FlowEquations } from '../flow/equations.ts';
import { Newton } from '../flow/newton.ts';
import { PQ, SLACK } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';

/** For a model whose branch flows do not balance at every bus. Generators still give what they are told to. */
export class ScheduleKeeper extends Newton {
  override evaluate(point: Point, equations: FlowEquations): number {
    const worst = super.evaluate(point, equations);
    const { role, generatedP, generatedQ, scheduledP, scheduledQ } = point;
    for (let i = 0; i < role.length; i++) {
      if (role[i] !== SLACK) generatedP[i] = scheduledP[i];
      if (role[i] === PQ) generatedQ[i] = scheduledQ[i];
    }
    return worst;
  }
}
