import { busLabel, findRow } from '../../../src-shared/elements.ts';
import type { Figure, FlowState, ResultTable, Solution } from '../../../src-shared/results.ts';
import { costUnitLabel, listed } from '../../../src-shared/text.ts';
import { VOLTAGE_TOLERANCE } from '../../flow/limits.ts';
import { newSolution, stateFigures } from '../result.ts';
import { chargeFor, isOn, lossValue } from './problem.ts';
import type { CapacitorProblem, Scenario } from './problem.ts';
import type { VerifiedPlan } from './verify.ts';

const HOURS_PER_YEAR = 8760;

/** The sum over the scenarios of the losses in MW times a weight, or null where one that counts has no solution. */
function weightedLosses(
  { scenarios }: CapacitorProblem,
  { states }: VerifiedPlan,
  weightOf: (scenario: Scenario) => number,
): number | null {
  if (scenarios.some((scenario, at) => weightOf(scenario) && !states[at])) return null;
  return scenarios.reduce(
    (total, scenario, at) => total + weightOf(scenario) * (states[at]?.lossesMw ?? 0),
    0,
  );
}

/** Over the hours of the year. */
export function meanLossesMw(problem: CapacitorProblem, verified: VerifiedPlan): number | null {
  return weightedLosses(problem, verified, ({ share }) => share);
}

export function objectiveOf(problem: CapacitorProblem, verified: VerifiedPlan): number | null {
  const losses = weightedLosses(problem, verified, ({ lossWeight }) => lossWeight / problem.grid.baseMva);
  return losses === null
    ? null
    : verified.plan.banks.reduce(
        (total, { mvar, duty }) => total + chargeFor(problem, mvar, duty > 0),
        losses,
      );
}

export function priceOf({ offer }: CapacitorProblem, { rows }: VerifiedPlan): number | null {
  return offer.hasPrices
    ? rows.reduce((total, { mvar, switched }) => total + offer.price(mvar, switched), 0)
    : null;
}

/** Feeders count their losses in kW. */
export function lossUnit(
  before: VerifiedPlan,
  after: VerifiedPlan,
): { unit: string; perMw: number; decimals: number } {
  const [old, now] = [before, after].map(({ states }) => states[0]?.lossesMw);
  const [unit, perMw, least] =
    (old ?? now ?? Infinity) < 2 ? (['kW', 1000, 1] as const) : (['MW', 1, 2] as const);
  // A small saving gets the decimals to show.
  const saving = Math.abs((old ?? 0) - (now ?? 0)) * perMw;
  return {
    unit,
    perMw,
    decimals: saving > 1e-4 ? Math.max(least, 1 - Math.floor(Math.log10(saving))) : least,
  };
}

export const moneyDecimals = (amount: number): number => (Math.abs(amount) < 1000 ? 1 : 0);
const mvarDecimals = ({ usualMvar }: CapacitorProblem): number => (usualMvar < 10 ? 3 : 2);

function figures(problem: CapacitorProblem, before: VerifiedPlan, after: VerifiedPlan): Figure[] {
  const { network, settings, scenarios, grid } = problem;
  const { unit, perMw, decimals } = lossUnit(before, after);
  const saved = (weightOf: (scenario: Scenario) => number): number | null => {
    const [old, now] = [before, after].map((each) => weightedLosses(problem, each, weightOf));
    return old === null || now === null ? null : old - now;
  };
  const money = (label: string, value: number | null, hint?: string): Figure[] =>
    value === null
      ? []
      : [{ label, value, unit: costUnitLabel(network.properties), decimals: moneyDecimals(value), hint }];
  const losses = (label: string, mw: number | null | undefined, hint?: string): Figure[] =>
    typeof mw === 'number' ? [{ label, value: mw * perMw, unit, decimals, hint }] : [];
  const atDrawn = scenarios.length > 1 ? 'At the loads as drawn.' : undefined;
  const meanSaved = scenarios.length > 1 ? saved(({ share }) => share) : null;
  const value = lossValue(network, settings) / grid.baseMva;
  const installed = after.rows.reduce((total, { mvar }) => total + mvar, 0);
  return [
    { label: 'New banks', value: after.rows.length, decimals: 0 },
    {
      label: 'Installed',
      value: installed,
      unit: 'MVAr',
      decimals: mvarDecimals(problem),
      hint: 'Rated at 1 p.u.',
    },
    ...money(
      'Cost of banks',
      problem.offer.types || settings.objective === 'cost' ? priceOf(problem, after) : null,
    ),
    ...losses('Losses before', before.states[0]?.lossesMw, atDrawn),
    ...losses('Losses', after.states[0]?.lossesMw, atDrawn),
    ...losses(
      'Losses saved',
      saved((scenario) => Number(scenario === scenarios[0])),
      atDrawn,
    ),
    ...(meanSaved === null
      ? []
      : [{ label: 'Energy saved', value: meanSaved * hoursOf(problem), unit: 'MWh a year', decimals: 0 }]),
    ...money(
      'Value of losses saved',
      settings.lifetime ? saved(({ discountedHours }) => discountedHours * value) : null,
      `The present value over ${settings.lifetime} years.`,
    ),
    ...(after.states[0]
      ? stateFigures(problem.network, after.states[0]).filter(({ label }) => label !== 'Losses')
      : []),
  ];
}

function hoursOf({ network }: CapacitorProblem): number {
  return network.scenarios.reduce((total, { hoursPerYear }) => total + hoursPerYear, 0) || HOURS_PER_YEAR;
}

export function scenariosOn({ scenarios }: CapacitorProblem, duty: number): string[] {
  return scenarios.filter((scenario) => isOn(duty, scenario)).map(({ label }) => label);
}

function bankTables(problem: CapacitorProblem, before: VerifiedPlan, after: VerifiedPlan): ResultTable[] {
  const { network, offer, switched, levelCount, settings } = problem;
  const priced = offer.hasPrices && (offer.types !== null || settings.objective === 'cost');
  const onIn = (duty: number): string => (duty ? listed(scenariosOn(problem, duty)) || 'Never' : 'Always');
  const voltage = ({ states }: VerifiedPlan, id: number): number | null =>
    states[0]?.buses.find((bus) => bus.id === id)?.vm ?? null;
  return [
    {
      title: 'New banks',
      columns: [
        { label: 'Bus' },
        { label: 'Size', unit: 'MVAr', decimals: mvarDecimals(problem) },
        ...(levelCount > 1 ? [{ label: 'Kind' }, { label: 'On' }] : []),
        ...(priced
          ? [
              {
                label: 'Price',
                unit: costUnitLabel(network.properties),
                decimals: moneyDecimals(offer.price(offer.largest, false)),
              },
            ]
          : []),
        { label: 'Voltage before', unit: 'p.u.', decimals: 4 },
        { label: 'Voltage after', unit: 'p.u.', decimals: 4 },
      ],
      rows: after.plan.banks.map(({ bus, mvar, duty }) => ({
        cells: [
          busLabel(network.buses[bus]),
          mvar,
          ...(levelCount > 1 ? [duty ? 'Switched' : 'Fixed', onIn(duty)] : []),
          ...(priced ? [offer.price(mvar, duty > 0)] : []),
          ...[before, after].map((each) => voltage(each, network.buses[bus].id)),
        ],
        elements: [{ table: 'buses', id: network.buses[bus].id }],
      })),
    },
    {
      title: 'Existing switched banks',
      columns: [
        { label: 'Bus' },
        { label: 'Size', unit: 'MVAr', decimals: mvarDecimals(problem) },
        { label: 'On' },
      ],
      rows: (levelCount > 1 ? switched : []).map(({ row, bus }, at) => ({
        cells: [busLabel(network.buses[bus]), row.mvar, onIn(after.plan.duties[at])],
        elements: [{ table: 'banks', id: row.id }],
      })),
    },
  ];
}

function scenarioTable(problem: CapacitorProblem, before: VerifiedPlan, after: VerifiedPlan): ResultTable {
  const { unit, perMw, decimals } = lossUnit(before, after);
  const extreme = (state: FlowState | null, pick: (a: number, b: number) => number): number | null =>
    state && state.buses.map(({ vm }) => vm).reduce((a, b) => pick(a, b));
  return {
    title: 'Scenarios',
    columns: [
      { label: 'Scenario' },
      ...['Lowest before', 'Lowest after', 'Highest after'].map((label) => ({
        label,
        unit: 'p.u.',
        decimals: 4,
      })),
      ...['Losses before', 'Losses after'].map((label) => ({ label, unit, decimals })),
    ],
    rows: (problem.scenarios.length > 1 ? problem.scenarios : []).map(({ label }, at) => {
      const [old, now] = [before.states[at], after.states[at]];
      const voltages = [extreme(old, Math.min), extreme(now, Math.min), extreme(now, Math.max)];
      return {
        cells: [label, ...voltages, ...[old, now].map((state) => state && state.lossesMw * perMw)],
        elements: [],
      };
    }),
  };
}

function outOfBandTable({ grid, scenarios }: CapacitorProblem, { states }: VerifiedPlan): ResultTable {
  const found = states.flatMap((state, at) =>
    (state?.buses ?? []).flatMap(({ id, vm }) => {
      const bus = findRow(grid.network, 'buses', id)!;
      const limit = Math.max(bus.vmin, Math.min(bus.vmax, vm));
      return Math.abs(vm - limit) > VOLTAGE_TOLERANCE ? [{ bus, vm, limit, label: scenarios[at].label }] : [];
    }),
  );
  const several = scenarios.length > 1;
  return {
    title: 'Buses out of band',
    columns: [
      { label: 'Bus' },
      ...(several ? [{ label: 'Scenario' }] : []),
      ...['Voltage', 'Limit', 'Out by'].map((label) => ({ label, unit: 'p.u.', decimals: 4 })),
    ],
    rows: found
      .sort((a, b) => Math.abs(b.vm - b.limit) - Math.abs(a.vm - a.limit))
      .map(({ bus, vm, limit, label }) => ({
        cells: [busLabel(bus), ...(several ? [label] : []), vm, limit, vm - limit],
        elements: [{ table: 'buses', id: bus.id }],
      })),
  };
}

export function planSolution(problem: CapacitorProblem, before: VerifiedPlan, after: VerifiedPlan): Solution {
  const { changes, violations, states } = after;
  const tables = [
    outOfBandTable(problem, after),
    ...bankTables(problem, before, after),
    scenarioTable(problem, before, after),
  ];
  return newSolution({
    label: violations.length && problem.settings.repair ? 'Nearest plan' : 'Plan',
    changes,
    violations,
    acValid: !violations.length,
    ac: states[0],
    figures: figures(problem, before, after),
    tables: tables.filter(({ rows }) => rows.length > 0),
  });
}
