import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { newGenerator, nextId } from '../../../src-shared/defaults.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { scheduleChanges, verifiedSolution } from '../operation/plan.ts';
import type { Schedule } from '../operation/step.ts';
import type { Battery } from './batteries.ts';
import type { StorageProblem } from './problem.ts';

/** A plan that fails this widely is not explained better by more. */
const MOST_VIOLATIONS = 200;

/** A MATPOWER case holds one instant, so each battery stands in it as a generator that is held at its output then. */
function batteryChanges(
  { network }: StorageProblem,
  built: Battery[],
  t: number,
  { point }: Schedule,
): Change[] {
  const { baseMva } = network.properties;
  return built.map(({ site, power, energy, output }, at) => {
    const pMw = output[t] * baseMva;
    const size = `${formatNumber(power * baseMva, 1)} MW, ${formatNumber(energy * baseMva, 1)} MWh`;
    const unit = newGenerator({
      id: nextId(network.generators) + at,
      name: `${site.row.name || 'Storage'}, ${size}`,
      busId: site.row.busId,
      pMw,
      pMinMw: pMw,
      pMaxMw: pMw,
      qMinMvar: 0,
      qMaxMvar: 0,
      vg: point.vm[site.bus],
      baseMva,
    });
    return put('generators', unit);
  });
}

/**
 * Checks every period afresh in AC, and returns those worth drawing. The first is the plan: the period
 * of highest load, with the verdict on all of them.
 */
export function verifiedPeriods(
  problem: StorageProblem,
  schedules: Schedule[],
  built: Battery[],
): Solution[] {
  const { network, periods } = problem;
  const checks = periods.map(({ label, step }, t) => {
    const changes = [
      ...scheduleChanges(step, schedules[t]),
      ...batteryChanges(problem, built, t, schedules[t]),
    ];
    return verifiedSolution(network, label, changes);
  });
  const violations = checks
    .flatMap(({ label, violations }) =>
      violations.map((each) => ({ ...each, message: `${label}: ${each.message}` })),
    )
    .slice(0, MOST_VIOLATIONS);
  const highest = (value: (t: number) => number): number =>
    [...periods.keys()].reduce((best, t) => (value(t) > value(best) ? t : best));
  const given = (t: number): number => built.reduce((total, { output }) => total + output[t], 0);
  const peak = highest((t) => periods[t].row.load);
  const others = new Map<number, string>();
  if (built.length)
    others
      .set(
        highest((t) => -given(t)),
        'Most charging',
      )
      .set(highest(given), 'Most discharging');
  if (violations.length)
    others.set(
      highest((t) => checks[t].violations.length),
      'Most violations',
    );
  others.delete(peak);
  const named = (t: number, name: string): Solution => ({
    ...checks[t],
    label: `${name}: ${checks[t].label}`,
  });
  return [
    { ...named(peak, 'Highest load'), violations, acValid: checks.every(({ acValid }) => acValid) },
    ...[...others].map(([t, name]) => named(t, name)),
  ];
}
