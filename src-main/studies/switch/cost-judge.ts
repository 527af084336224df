import { POWER_TOLERANCE, wrapAngle } from '../../flow/limits.ts';
import { apparentFlow, copyPoint, emptyPoint, PQ, PV, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { lolin } from '../../formulations/lolin.ts';
import type { Solver } from '../../solver/highs.ts';
import { AcLoop } from '../operation/ac-loop.ts';
import type { Clock } from '../operation/clock.ts';
import { operate } from '../operation/operate.ts';
import { priceLevels } from '../operation/program.ts';
import type { Prices, ShadowPrice } from '../operation/program.ts';
import { flatPrice, operatingStep, scheduleOf } from '../operation/step.ts';
import type { Schedule, Step } from '../operation/step.ts';
import { FlowJudge } from './flow-judge.ts';
import type { Judge, Judged } from './flow-judge.ts';
import { switchingChanges } from './problem.ts';
import type { SwitchProblem, Topology } from './problem.ts';

export interface Dispatched extends Judged {
  schedule: Schedule;
  prices: Prices | null;
}

/** Two dispatches are compared, so each is found more closely than the gap. */
const GAP_SHARE = 0.1;
/** What an estimate adds for a broken limit, in typical prices: little for a small breach, which redispatch mends. */
const BREACH_PRICE = 0.1;

export function hasCosts({ network }: SwitchProblem): boolean {
  return network.generators.some(({ inService, activeCost }) => inService && activeCost);
}

/** The network in a topology, ready to be dispatched. Where nothing has a cost, each MWh costs 1. */
export function stepOf(problem: SwitchProblem, topology: Topology): Step {
  const step = operatingStep(problem.network, switchingChanges(problem, topology));
  if (hasCosts(problem)) return step;
  return { ...step, sources: step.sources.map((source) => ({ ...source, activeCost: flatPrice(1) })) };
}

/** Judges each topology by the cheapest dispatch that holds in it in AC. */
export class CostJudge implements Judge<Dispatched> {
  private readonly problem: SwitchProblem;
  private readonly solver: Solver;
  private readonly clock: Clock;

  constructor(problem: SwitchProblem, solver: Solver, clock: Clock) {
    this.problem = problem;
    this.solver = solver;
    this.clock = clock;
  }

  judge(topology: Topology, near: Dispatched | null): Dispatched {
    const { solver, clock } = this;
    const { gap } = this.problem.settings;
    const step = stepOf(this.problem, topology);
    const question = { steps: [step] };
    const { p, q, point } =
      near?.schedule ??
      operate(solver, question, { formulation: lolin, gap, repair: true, priced: false }, clock)
        .schedules![0];
    const loop = new AcLoop(solver, question, clock, { gap: GAP_SHARE * gap, priced: true });
    const { states, cost, severity, prices } = loop.run([scheduleOf(step, p, q, point)]);
    return {
      topology,
      severity: states[0].solved ? severity : Infinity,
      value: cost,
      schedule: states[0],
      prices: prices?.[0] ?? null,
    };
  }

  /**
   * A judge that is a thousand times quicker, and right to first order about one dispatch. It holds
   * that dispatch, and values what the reference buses give and what each binding limit is eased by
   * at their prices. Without prices, it looks only at the limits.
   */
  estimator({ topology, schedule, prices }: Dispatched): FlowJudge {
    const { problem } = this;
    const { grid } = problem;
    const held = copyPoint(schedule.point, emptyPoint(grid));
    held.role.forEach((role, i) => {
      const room = Math.min(held.generatedQ[i] - held.qMin[i], held.qMax[i] - held.generatedQ[i]);
      if (role !== PV || room > 10 * POWER_TOLERANCE) return;
      held.role[i] = PQ;
      held.scheduledQ[i] = held.generatedQ[i];
    });
    if (!prices) return new FlowJudge(problem, held);
    const { typical } = priceLevels({ steps: [stepOf(problem, topology)] });
    const slacks = [...held.role.keys()].filter((i) => held.role[i] === SLACK);
    const pressed = ({ kind, index }: ShadowPrice, point: Point): number => {
      if (kind === 'rating') return apparentFlow(point, index);
      const [read, low, high] =
        kind === 'voltage'
          ? [({ vm }: Point): number => vm[index], grid.vmin[index], grid.vmax[index]]
          : [
              ({ va }: Point): number => wrapAngle(va[grid.from[index]] - va[grid.to[index]]),
              grid.angleMin[index],
              grid.angleMax[index],
            ];
      return high - read(held) < read(held) - low ? read(point) : -read(point);
    };
    return new FlowJudge(problem, held, (point, severity) => {
      let value = typical * severity * (BREACH_PRICE + severity);
      for (const i of slacks) value += prices.nodal[i] * grid.baseMva * point.generatedP[i];
      for (const limit of prices.limits) value += limit.price * pressed(limit, point);
      return { severity: 0, value };
    });
  }
}
