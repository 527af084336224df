import { applyChanges, put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import { windingsByStar } from '../../../src-shared/equipment.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { acEquations } from '../../flow/equations.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { describeBreach, findBreaches, INTACT } from '../../flow/limits.ts';
import type { LimitRules } from '../../flow/limits.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import type { SolvedFlow } from '../../flow/power-flow.ts';
import { regulate } from '../../flow/regulation.ts';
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
    figures: stateFigures(grid.network, solved),
  });
}

function switchOff(network: Network, { table, id }: ElementRef): Change[] {
  const windings = table === 'buses' && windingsByStar(network).get(id);
  if (windings) return windings.map((winding) => put('branches', { ...winding, inService: false }));
  if (table !== 'buses' && table !== 'candidateUnits') {
    const row = findRow(network, table, id);
    if (row) return [put(table, { ...row, inService: false })];
  }
  throw new InputError(`${describeElement(network, { table, id })} cannot be taken out of service`);
}

/** The AC flow of the existing network, whole or with one element out of service. Controls act before the outage. */
export function solveFlowSolution(input: Network, without: ElementRef | null, controls = true): Solution {
  const settings = controls ? regulate(input).changes : [];
  const { network } = applyChanges(input, settings);
  if (!without) return { ...judgeFlow('AC flow', solveNetwork(network)), changes: settings };
  const changes = [...settings, ...switchOff(network, without)];
  const flow = solveNetwork(applyChanges(input, changes).network);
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
