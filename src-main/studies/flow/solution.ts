import { applyChanges, put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { acEquations } from '../../flow/equations.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { describeBreach, findBreaches, INTACT } from '../../flow/limits.ts';
import type { LimitRules } from '../../flow/limits.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import type { SolvedFlow } from '../../flow/power-flow.ts';
import { flowState } from '../../flow/state.ts';
import { newSolution, stateFigures } from '../result.ts';

/** A solved flow with its limits checked. */
export function judgeFlow(
  label: string,
  flow: SolvedFlow,
  equations: FlowEquations = acEquations,
  rules: LimitRules = INTACT,
): Solution {
  const { grid, point } = flow;
  const breaches = findBreaches(grid, point, { ...rules, reactive: equations.reactive });
  const violations = [...flow.faults, ...breaches.map((breach) => describeBreach(grid, breach))];
  const solved = flowState(grid, point, equations, rules.afterOutage);
  const state = solved.buses.length ? solved : null;
  const isAc = equations === acEquations;
  return newSolution({
    label,
    violations,
    acValid: isAc && flow.converged && !violations.length,
    ac: isAc ? state : null,
    linear: isAc ? null : state,
    figures: stateFigures(solved),
  });
}

function switchOff(network: Network, { table, id }: ElementRef): Change {
  if (table === 'branches' || table === 'generators' || table === 'banks') {
    const row = findRow(network, table, id);
    if (row) return put(table, { ...row, inService: false });
  }
  throw new InputError(`${describeElement(network, { table, id })} cannot be taken out of service`);
}

/** The AC flow of the existing network, whole or with one element out of service. */
export function solveFlowSolution(network: Network, without: ElementRef | null): Solution {
  if (!without) return judgeFlow('AC flow', solveNetwork(network));
  const changes = [switchOff(network, without)];
  const flow = solveNetwork(applyChanges(network, changes).network);
  const solution = judgeFlow(`Without ${describeElement(network, without)}`, flow, acEquations, {
    ...INTACT,
    afterOutage: true,
  });
  return {
    ...solution,
    changes,
    violations: solution.violations.map((violation) => ({ ...violation, without })),
  };
}
