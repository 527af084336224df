import { apparentFlow } from '../../flow/point.ts';
import { FlowJudge } from './flow-judge.ts';
import type { Flowed } from './flow-judge.ts';
import type { Topology } from './problem.ts';
import type { Setting } from './search.ts';
import { moved } from './topologies.ts';

/** Opens the switch that carries least, again and again, until no loop that has a switch is left. */
function withoutLoops({ problem, topologies, clock }: Setting, meshed: Topology): Topology {
  const judge = new FlowJudge(problem);
  let flows = judge.point.flows.slice();
  let judged: Flowed | null = null;
  let topology = meshed;
  for (let openable; (openable = topologies.openable(topology)).length;) {
    if (judged?.severity !== Infinity && !clock.expired) {
      judged = judge.judge(topology, judged);
      if (judged.severity < Infinity) flows = judge.point.flows.slice();
    }
    const point = { ...judge.point, flows };
    topology = moved(topology, [
      openable.reduce((a, b) => (apparentFlow(point, b) < apparentFlow(point, a) ? b : a)),
    ]);
  }
  return topology;
}

/** The topology of the right shape that takes the fewest operations. It may still take too many, or keep a loop with no switch. */
export function nearestTopology(setting: Setting): Topology {
  const { problem, topologies } = setting;
  return problem.settings.radial
    ? withoutLoops(setting, topologies.joined(problem.present))
    : problem.present;
}

/** A radial topology that owes nothing to the present one, and is mostly close to the best. */
export function freshRadial(setting: Setting): Topology {
  return withoutLoops(setting, setting.problem.point.branchOn);
}
