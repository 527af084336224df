import { describeElement } from '../../../src-shared/elements.ts';
import type { Violation } from '../../../src-shared/results.ts';
import { capitalize, formatNumber } from '../../../src-shared/text.ts';
import { busFault, nameBuses, zeroImpedanceFault } from '../../flow/diagnosis.ts';
import { branchRef, fault, POWER_TOLERANCE } from '../../flow/limits.ts';
import { leastLoad } from '../../flow/loads.ts';
import { DEAD, PQ } from '../../flow/point.ts';
import { Fleet } from './fleet.ts';
import type { DesignProblem } from './problem.ts';
import { Topology } from './topology.ts';

/** Reasons why no plan can hold that need no solver to see. */
export function plainCauses(problem: DesignProblem): Violation[] {
  for (const check of [zeroImpedances, generation, connection, setPoints, feederCapacity]) {
    const causes = check(problem);
    if (causes.length) return causes;
  }
  return [];
}

function zeroImpedances({ grid, existing, circuits, formulation }: DesignProblem): Violation[] {
  const used = [...existing.branchOn.keys()]
    .filter((k) => existing.branchOn[k])
    .concat(circuits.map(({ branches }) => branches[0]));
  return used.flatMap((k) => zeroImpedanceFault(grid, k, formulation.equations) ?? []);
}

function generation(problem: DesignProblem): Violation[] {
  const { grid, existing, loadCases, settings, equations } = problem;
  const { members } = new Fleet(problem);
  const sites = [...new Set(members.map(({ bus }) => bus))];
  if (!members.some(({ option, bus }) => option || existing.role[bus] !== PQ)) {
    return [
      fault(
        'unsupplied',
        'Nothing can supply the load. Add a generator that holds its voltage, or mark a generator site.',
        [],
      ),
    ];
  }
  const mw = (value: number): string => `${formatNumber(value, Math.abs(value) < 100 ? 2 : 0)} MW`;
  const cause = (message: string): Violation[] => [busFault(grid, 'active-power', message, sites)];
  const drawnMw =
    grid.baseMva *
    existing.loadP.reduce(
      (total, _, i) => total + (existing.role[i] === DEAD ? 0 : leastLoad(grid, existing, i)),
      0,
    );
  const peak = loadCases.reduce((a, b) => (b.factor * drawnMw > a.factor * drawnMw ? b : a));
  const load = `the load${loadCases.length > 1 ? ` (${peak.label})` : ''} is ${mw(peak.factor * drawnMw)}`;
  const mostMw = members.reduce(
    (total, { option, highMw }) => total + Math.max(option ? 0 : -Infinity, highMw * (option?.max ?? 1)),
    0,
  );
  const largestMw = settings.unitOutages
    ? members.reduce((most, { highMw }) => Math.max(most, highMw), 0)
    : 0;
  const spareMw = mostMw - largestMw - peak.factor * drawnMw;
  const tolerance = POWER_TOLERANCE * grid.baseMva;
  const offer = `with every unit built${largestMw ? ' and the largest lost' : ''}, ${nameBuses(grid, sites)} can give ${mw(mostMw - largestMw)}`;
  if (spareMw < -tolerance)
    return cause(
      `There is too little generation: ${load}, and ${offer}. Allow at least ${mw(-spareMw)} more, and some for losses.`,
    );
  if (spareMw < tolerance && !equations.linear && grid.r.length && grid.r.every((r) => r > 0)) {
    return cause(`There is too little generation: ${load}, and ${offer}, which leaves nothing for losses.`);
  }
  return [];
}

function connection(problem: DesignProblem): Violation[] {
  const { grid, mustServe } = problem;
  const topology = new Topology(problem);
  if (topology.fullestPlan().holds) return [];
  const { labels, bridge } = topology;
  const sides = [
    ...Map.groupBy(
      [...labels.keys()].filter((i) => mustServe[i]),
      (i) => labels[i],
    ).values(),
  ].sort((a, b) => b.length - a.length);
  if (bridge < 0) {
    return sides
      .slice(1)
      .map((buses) =>
        busFault(
          grid,
          'unsupplied',
          `No line or candidate joins ${nameBuses(grid, buses)} to the rest of the network. Draw a candidate line there.`,
          buses,
        ),
      );
  }
  const line = branchRef(grid, bridge);
  const message =
    `${capitalize(describeElement(grid.network, line))} is the only way to ${nameBuses(grid, sides[1])}, even with every candidate built, ` +
    'so its loss splits any plan. Draw a second route or a parallel circuit.';
  const violation = busFault(grid, 'split', message, sides[1]);
  return [{ ...violation, elements: [line, ...violation.elements] }];
}

/** A unit whose set-point is outside its bus's band can never be built. That is fatal where the plan needs it. */
function setPoints({ units, grid, existing, equations }: DesignProblem): Violation[] {
  const barred = units.filter(
    ({ unit, bus }) => equations.reactive && (unit.vg < grid.vmin[bus] || unit.vg > grid.vmax[bus]),
  );
  const noOther = barred.length === units.length && existing.running.every((count) => count === 0);
  return barred
    .filter(({ min }) => min || noOther)
    .map(({ unit, bus }) => {
      const name = describeElement(grid.network, { table: 'candidateUnits', id: unit.id });
      return busFault(
        grid,
        'voltage',
        `The ${name} would hold ${unit.vg} p.u., outside that bus's band of ${grid.vmin[bus]} to ${grid.vmax[bus]} p.u.`,
        [bus],
      );
    });
}

function feederCapacity(problem: DesignProblem): Violation[] {
  const { grid, existing, circuits, units, loadCases } = problem;
  const reach = existing.pMax.map(
    (most, i) => Math.max(0, most) - Math.min(0, existing.shuntG[i]) * grid.vmax[i] ** 2 || 0,
  );
  const add = (k: number): void => {
    reach[grid.from[k]] += grid.rating[k];
    reach[grid.to[k]] += grid.rating[k];
  };
  existing.branchOn.forEach((on, k) => on && add(k));
  for (const { branches } of circuits) branches.forEach(add);
  for (const { bus, unit, max } of units) reach[bus] += Math.max(0, max * unit.pMaxMw) / grid.baseMva;
  const factor = Math.max(...loadCases.map((each) => each.factor));
  const mw = (perUnit: number): string => formatNumber(perUnit * grid.baseMva, 1);
  return [...reach.keys()]
    .filter(
      (i) => existing.role[i] !== DEAD && factor * leastLoad(grid, existing, i) > reach[i] + POWER_TOLERANCE,
    )
    .map((i) => {
      const message = `The load at ${nameBuses(grid, [i])} is ${mw(factor * existing.loadP[i])} MW, and all its lines and units together can bring only ${mw(reach[i])}. Draw another candidate line there.`;
      return busFault(grid, 'rating', message, [i]);
    });
}
