import { describeElement } from '../../../src-shared/elements.ts';
import type { Violation } from '../../../src-shared/results.ts';
import { capitalize, count, listed } from '../../../src-shared/text.ts';
import { acEquations } from '../../flow/equations.ts';
import { branchRef, fault } from '../../flow/limits.ts';
import { plainCauses } from '../operation/causes.ts';
import { stepOf } from './cost-judge.ts';
import { operationsOf } from './problem.ts';
import type { Topology } from './problem.ts';
import type { Setting } from './search.ts';

/** Why no plan can exist, where that shows without a search. `nearest` takes the fewest operations. */
export function switchingCauses({ problem, topologies }: Setting, nearest: Topology): Violation[] {
  const { grid, network, settings, point, maxOperations, unsupplied } = problem;
  if (unsupplied.length) {
    const tie =
      network.branches.some(({ inService, candidate }) => !inService && !candidate) && !settings.radial;
    const advice = tie ? ' Only a radial study closes what is out of service.' : '';
    return unsupplied.map((cause) => ({ ...cause, message: cause.message + advice }));
  }
  // A feeder's source often has a limit that nobody meant. Its least losses are still worth finding.
  const plain = plainCauses(stepOf(problem, point.branchOn), acEquations).filter(
    ({ kind }) => settings.objective === 'cost' || kind !== 'active-power',
  );
  if (plain.length) return plain;
  if (settings.radial && topologies.loops(nearest)) {
    const looped = topologies.looped(nearest);
    const refs = [...looped.keys()].filter((k) => looped[k]).map((k) => branchRef(grid, k));
    const names = capitalize(listed(refs.map((ref) => describeElement(network, ref))));
    const message = `${names} cannot be opened, and so a loop or a path between two reference buses stays. Make one of them switchable.`;
    return [fault('split', message, refs)];
  }
  const needed = operationsOf(problem, nearest);
  if (needed.length <= maxOperations) return [];
  const message = `A radial network that supplies every bus is ${count(needed.length, 'operation')} away, and the limit is ${maxOperations}. Allow more.`;
  return [
    fault(
      'split',
      message,
      needed.map((k) => branchRef(grid, k)),
    ),
  ];
}
