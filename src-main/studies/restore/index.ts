import { applyChanges } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { describeElement } from '../../../src-shared/elements.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Finding, Optimization, Solution, StudyResult } from '../../../src-shared/results.ts';
import type { RestoreSettings } from '../../../src-shared/studies/restore.ts';
import { capitalize, count, formatNumber } from '../../../src-shared/text.ts';
import { Solver } from '../../solver/highs.ts';
import { leftOut, zeroImpedances } from '../operation/causes.ts';
import { Clock } from '../operation/clock.ts';
import { searchFindings } from '../operation/findings.ts';
import { proofOf } from '../operation/operate.ts';
import { verifiedSolution } from '../operation/plan.ts';
import { operatingStep } from '../operation/step.ts';
import { operationResult } from '../operation/result.ts';
import { finding } from '../result.ts';
import { checkLimits } from '../solvable.ts';
import type { Study, StudyContext } from '../study.ts';
import { damageChanges } from './damage.ts';
import { canServe, Energizer, formulation, holds, worstViolation } from './energize.ts';
import type { Attempt, Energized } from './energize.ts';
import { demandMw, splitIslands, worthOf } from './islands.ts';
import { linearView, restorationChanges, servedBuses } from './plan.ts';
import { restorationTables } from './tables.ts';

const KEEP_EVERY_MS = 1000;

interface Problem {
  network: Network;
  settings: RestoreSettings;
  damage: Change[];
  notes: Finding[];
  /** Those that have both generation and load. */
  islands: Network[];
}

/** The search so far. `first` has each island as it stood before any remedy, which is what LPAC's bound is about. */
interface Restoration extends Energized {
  first: Attempt[];
}

/** The most is sought here, so the bound lies above. An island that LPAC has not solved is bounded by its demand. */
function optimizationOf(
  { islands, settings }: Problem,
  { first }: Restoration,
  served: number | null,
): Optimization {
  const lost = first.reduce((total, { operation }) => total + Math.max(operation.linear.bound ?? 0, 0), 0);
  const reachable = worthOf(islands.flatMap(({ buses }) => buses));
  // AC may serve more than LPAC can. Only the demand is a bound then.
  const most = (served ?? 0) > (reachable - lost) * (1 + settings.gap) ? reachable : reachable - lost;
  const stopped =
    first.length < islands.length || first.some(({ operation }) => operation.linear.status === 'stopped');
  const status = stopped ? 'stopped' : served === null ? 'infeasible' : 'optimal';
  const proof = proofOf({ status, bound: -most }, served && -served, settings.gap, 'lpac');
  return { ...proof, objective: served, bound: served === null ? null : -(proof.bound ?? -served) };
}

function switchingFindings({ network }: Problem, { switchings }: Restoration): Finding[] {
  return switchings.map(({ element, reason }) => {
    const why = reason ? ` At best: ${reason.message}` : '';
    const name = capitalize(describeElement(network, element));
    return finding(`${name} is switched off, since its island could not run with it.${why}`, [element]);
  });
}

function headlineOf(
  { network, settings, islands }: Problem,
  { attempts }: Restoration,
  plan: Solution | null,
  servedMw: number,
): string {
  if (!islands.length) return 'No load can be served: no generator that still runs is connected to any.';
  if (!plan) {
    const worst = attempts.map(worstViolation).find(Boolean);
    return `No way to serve any load within the limits was found. ${worst?.message ?? ''}`.trim();
  }
  const demand = demandMw(network.buses);
  const amount =
    demand - servedMw < 1e-6 * demand
      ? `All ${formatNumber(demand, 1)} MW`
      : `${formatNumber(servedMw, 1)} of ${formatNumber(demand, 1)} MW`;
  const lit = attempts.filter(holds).length;
  const served = `${amount} can be served${lit > 1 ? ` in ${count(lit, 'island')}` : ''}${settings.repair ? '' : ' in the LPAC model'}`;
  return plan.acValid
    ? `${served}, and the plan holds in AC.`
    : `${served}, but the plan fails in AC. ${plan.violations[0].message}`;
}

function resultOf(problem: Problem, restoration: Restoration, context: StudyContext): StudyResult {
  const { network, settings, damage, notes } = problem;
  const { attempts, switchings } = restoration;
  const lit = attempts.filter(holds);
  const served = lit.flatMap(servedBuses);
  const [servedMw, demand] = [demandMw(served), demandMw(network.buses)];
  const tables = restorationTables(network, attempts);
  const plan = lit.length
    ? {
        ...verifiedSolution(network, 'Restoration', restorationChanges(network, damage, lit, switchings)),
        linear: settings.repair ? null : linearView(lit),
        tables,
      }
    : null;
  const optimization = optimizationOf(problem, restoration, plan && worthOf(served));
  const search = {
    linear: {
      status: restoration.first.some(({ operation }) => operation.linear.status === 'stopped')
        ? 'stopped'
        : 'optimal',
    },
    cost: optimization.objective,
    cutShort:
      restoration.first.length < problem.islands.length ||
      attempts.some(({ operation }) => operation.cutShort),
  } as const;
  return operationResult(context, {
    answered: plan?.acValid ?? false,
    headline: headlineOf(problem, restoration, plan, servedMw),
    optimization,
    solutions: plan ? [plan] : [],
    tables: plan ? [] : tables,
    figures: [
      { label: 'Served', value: servedMw, unit: 'MW', decimals: 2 },
      { label: 'Not served', value: demand - servedMw, unit: 'MW', decimals: 2 },
      { label: 'Share served', value: (100 * servedMw) / demand, unit: '%', decimals: 1 },
      ...(network.buses.some(({ priority }) => priority !== 1)
        ? [{ label: 'Served times priority', value: worthOf(served), decimals: 2, hint: 'The objective.' }]
        : []),
      { label: 'Dark buses', value: network.buses.length - served.length, decimals: 0 },
    ],
    findings: [
      ...(damage.length
        ? notes
        : [
            finding(
              'Nothing is marked as damaged, so this is the whole network. Select what is lost and press Shift D, or give --outage.',
            ),
          ]),
      ...switchingFindings(problem, restoration),
      ...searchFindings(search, formulation.title, settings.repair),
      ...leftOut(network),
    ],
    details: { servedMw, demandMw: demand },
  });
}

export const study = {
  async run(network, settings, context): Promise<StudyResult> {
    if (!demandMw(network.buses)) throw new InputError('There is nothing to restore: no bus has a load.');
    const { changes: damage, notes } = damageChanges(network, settings.outages);
    const damaged = applyChanges(network, damage).network;
    checkLimits(damaged);
    const [shorted] = zeroImpedances(operatingStep(damaged), formulation.equations);
    if (shorted) throw new InputError(shorted.message);
    const problem = { network, settings, damage, notes, islands: splitIslands(damaged).filter(canServe) };
    const energizer = new Energizer(await Solver.load(), settings);
    const clock = new Clock(context, settings.timeLimit);
    const found: Restoration = { first: [], attempts: [], switchings: [] };
    let keptAt = Date.now();
    const onRound = (best: Attempt | null): void => {
      clock.report({ message: `Restoring island ${found.first.length + 1} of ${problem.islands.length}` });
      if (!best || Date.now() - keptAt < KEEP_EVERY_MS) return;
      context.keep(resultOf(problem, { ...found, attempts: [...found.attempts, best] }, context));
      keptAt = Date.now();
    };
    for (const island of problem.islands) {
      // The largest island comes last, and has all the time that is left.
      const time = clock.share(island === problem.islands.at(-1) ? 1 : 1 / 3);
      const first = energizer.attempt(island, time, onRound);
      const { attempts, switchings } = energizer.mend(first, time);
      found.first.push(first);
      found.attempts.push(...attempts);
      found.switchings.push(...switchings);
    }
    return resultOf(problem, found, context);
  },
} satisfies Study<RestoreSettings>;
