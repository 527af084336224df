import type { Change } from '../../../src-shared/changes.ts';
import { describeElement } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import type { FlowState, Solution, Violation } from '../../../src-shared/results.ts';
import { busFault, nameBuses } from '../../flow/diagnosis.ts';
import { acEquations } from '../../flow/equations.ts';
import { branchRef, describeBreach, fault, findBreaches } from '../../flow/limits.ts';
import type { LimitRules } from '../../flow/limits.ts';
import { copyPoint, DEAD, emptyPoint } from '../../flow/point.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import type { SolvedFlow } from '../../flow/power-flow.ts';
import { solveFromAnyStart } from '../../flow/starts.ts';
import { judgeFlow } from '../flow/solution.ts';
import { scaleLoads } from '../load-cases.ts';
import { withSolvedState } from '../solved-state.ts';
import type { JudgedPlan, Operation } from './judge.ts';
import { planChanges } from './plan-changes.ts';
import type { DesignProblem } from './problem.ts';

/** A plan after its AC check. */
export interface VerifiedPlan {
  judged: JudgedPlan;
  changes: Change[];
  /** By option: the rows of the planned network that it became. */
  rows: ElementRef[][];
  violations: Violation[];
  /** The AC state of each load case with everything in service, or null where it has none. */
  states: (FlowState | null)[];
}

/** A plan that fails this widely is not explained better by more. */
const MOST_VIOLATIONS = 200;

/**
 * The verdict. It trusts nothing of the search: it builds the network that would be exported, solves it
 * afresh in AC in every operation and after every outage, and checks every limit.
 */
export function verifyPlan(problem: DesignProblem, judged: JudgedPlan): VerifiedPlan {
  const checks = judged.operations.map((operation) => verifyOperation(problem, judged, operation));
  const [{ changes, rows, solution }] = checks;
  const violations = checks.flatMap((check) => check.violations).slice(0, MOST_VIOLATIONS);
  return {
    judged,
    rows,
    violations,
    changes: violations.length ? changes : withSolvedState(problem.network, changes, solution.ac!),
    states: checks.slice(0, problem.loadCases.length).map((check) => check.solution.ac),
  };
}

function verifyOperation(
  problem: DesignProblem,
  judged: JudgedPlan,
  operation: Operation,
): Pick<VerifiedPlan, 'changes' | 'rows' | 'violations'> & { solution: Solution } {
  const { changes, rows, lost } = planChanges(problem, judged.plan, operation);
  const { label, factor } = problem.loadCases[operation.loadCase];
  const network = scaleLoads(plannedNetwork(problem.network, changes), factor);
  const afterOutage: LimitRules = { ...problem.outageRules, reactive: true };
  const flow = solveNetwork(network);
  const solution = judgeFlow(label, flow, acEquations, lost ? afterOutage : problem.intactRules);
  const place =
    (without: ElementRef | null) =>
    (violation: Violation): Violation => {
      const where = [
        problem.loadCases.length > 1 && label,
        without && `without ${describeElement(network, without)}`,
      ]
        .filter(Boolean)
        .join(', ');
      return where
        ? { ...violation, without, message: `${where.replace(/^without/, 'Without')}: ${violation.message}` }
        : violation;
    };
  const violations = solution.violations.map(place(lost));
  if (lost || !flow.converged) return { changes, rows, solution, violations };
  const splits = splitFaults(flow, problem.connectivity);
  if (operation.loadCase === 0) violations.push(...splits);
  if (problem.settings.circuitOutages && !splits.length) {
    for (const [k, found] of outageFaults(flow, afterOutage))
      violations.push(...found.map(place(branchRef(flow.grid, k))));
  }
  return { changes, rows, solution, violations };
}

function splitFaults({ grid, point }: SolvedFlow, connectivity: number): Violation[] {
  const labels = new Int32Array(grid.busCount);
  grid.graph.components(point.branchOn, labels);
  const energized = [...labels.keys()].filter((i) => point.role[i] !== DEAD);
  const apart = energized.filter((i) => labels[i] !== labels[energized[0]]);
  if (apart.length)
    return [
      busFault(
        grid,
        'split',
        `The network is split: nothing joins ${nameBuses(grid, apart)} to the rest.`,
        apart,
      ),
    ];
  if (connectivity === 1) return [];
  const bridges = new Int32Array(grid.branchCount);
  return [...bridges.subarray(0, grid.graph.bridges(point.branchOn, bridges))].map((k) => {
    const branch = branchRef(grid, k);
    return fault('split', `The loss of ${describeElement(grid.network, branch)} splits the network.`, [
      branch,
    ]);
  });
}

function* outageFaults(
  { grid, newton, point: intact }: SolvedFlow,
  rules: LimitRules,
): Generator<[number, Violation[]]> {
  const point = emptyPoint(grid);
  for (let k = 0, found = 0; k < grid.branchCount && found < MOST_VIOLATIONS; k++) {
    if (!intact.branchOn[k]) continue;
    copyPoint(intact, point).branchOn[k] = 0;
    const violations = solveFromAnyStart(newton, point, acEquations)
      ? findBreaches(grid, point, rules).map((breach) => describeBreach(grid, breach))
      : [
          fault('no-convergence', 'The voltage collapses: the AC flow has no solution.', [
            branchRef(grid, k),
          ]),
        ];
    found += violations.length;
    yield [k, violations];
  }
}
