import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { nextId } from '../../../src-shared/defaults.ts';
import { findRow } from '../../../src-shared/elements.ts';
import type { Bank, Network } from '../../../src-shared/network.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import type { FlowState, Solution, Violation } from '../../../src-shared/results.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import { judgeFlow } from '../flow/solution.ts';
import { scaleLoads } from '../load-cases.ts';
import { withSolvedState } from '../solved-state.ts';
import { isOn, noNewBanks, withBands } from './problem.ts';
import type { CapacitorProblem, Plan, Scenario } from './problem.ts';

/** A plan after its AC check. */
export interface VerifiedPlan {
  /** Its banks are in the order of the buses. */
  plan: Plan;
  /** Of its banks, as they stand at the drawn loads. */
  rows: Bank[];
  changes: Change[];
  violations: Violation[];
  /** By scenario, or null where AC has no solution. */
  states: (FlowState | null)[];
}

function bankRows({ network, offer }: CapacitorProblem, { banks }: Plan, scenario: Scenario): Bank[] {
  return banks.map(({ bus, mvar, duty }, at) => ({
    id: nextId(network.banks) + at,
    name: offer.typeOf(mvar, duty > 0)?.name ?? '',
    busId: network.buses[bus].id,
    inService: isOn(duty, scenario),
    mvar,
    switched: duty > 0,
  }));
}

/** The solved state with every schedule as it was given, and not as Newton's method left it to within rounding. */
function withSchedule(network: Network, state: FlowState): FlowState {
  const generators = state.generators.map((solved) => {
    const unit = findRow(network, 'generators', solved.id)!;
    return findRow(network, 'buses', unit.busId)!.type === 'reference'
      ? solved
      : { ...solved, pMw: unit.pMw };
  });
  return { ...state, generators };
}

/** The verdict. It builds the network that would be exported, and solves it afresh in AC in every scenario. */
export function verifyPlan(problem: CapacitorProblem, unsorted: Plan): VerifiedPlan {
  const { network, settings, scenarios, switched } = problem;
  const plan = { ...unsorted, banks: unsorted.banks.toSorted((a, b) => a.bus - b.bus) };
  const solutions = scenarios.map((scenario) => {
    const existing = switched.map(({ row }, at) => ({ ...row, inService: isOn(plan.duties[at], scenario) }));
    const changes = [...existing, ...bankRows(problem, plan, scenario)].map((row) => put('banks', row));
    const planned = withBands(plannedNetwork(network, changes), settings);
    return judgeFlow(scenario.label, solveNetwork(scaleLoads(planned, scenario.factor)));
  });
  const violations = solutions.flatMap(({ label, violations }) =>
    violations.map((each) =>
      scenarios.length > 1 ? { ...each, message: `${label}: ${each.message}` } : each,
    ),
  );
  const rows = bankRows(problem, plan, scenarios[0]);
  const changes = rows.map((row) => put('banks', row));
  const states = solutions.map(({ ac }) => ac);
  return {
    plan,
    rows,
    violations,
    states,
    changes:
      states[0] && rows.length
        ? withSolvedState(network, changes, withSchedule(network, states[0]))
        : changes,
  };
}

/** The plan with sizes that an engineer can read, where that breaks nothing. */
export function verifyTidily(problem: CapacitorProblem, plan: Plan): VerifiedPlan {
  const exact = verifyPlan(problem, plan);
  if (problem.offer.isDiscrete || !plan.banks.length) return exact;
  for (const digits of [3, 4, 5, 6]) {
    const banks = plan.banks.map((bank) => {
      const place = 10 ** (Math.floor(Math.log10(bank.mvar)) + 1 - digits);
      const roundedUp = Number((Math.ceil(bank.mvar / place - 1e-6) * place).toPrecision(digits));
      return { ...bank, mvar: Math.min(problem.offer.largest, roundedUp) };
    });
    const tidy = verifyPlan(problem, { ...plan, banks });
    if (tidy.violations.length <= exact.violations.length) return tidy;
  }
  return exact;
}

/** An earlier plan's banks, as far as they are still on offer. */
export function earlierPlan(problem: CapacitorProblem, { changes }: Solution): Plan {
  const { network, grid, sites, offer, maxBanks, levelCount } = problem;
  const banks = changes.flatMap((change) => {
    if (change.table !== 'banks' || !change.row || findRow(network, 'banks', change.id)) return [];
    const bus = grid.busIndex.get(change.row.busId) ?? -1;
    const mvar = offer.nearest(change.row.mvar);
    return sites.includes(bus) && mvar > 0
      ? [{ bus, mvar, duty: change.row.switched && levelCount > 1 ? 1 : 0 }]
      : [];
  });
  return { ...noNewBanks(problem), banks: banks.slice(0, maxBanks) };
}
