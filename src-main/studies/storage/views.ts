import { busLabel, describeElement } from '../../../src-shared/elements.ts';
import type { Chart, ResultTable } from '../../../src-shared/results.ts';
import { capitalize, costUnitLabel } from '../../../src-shared/text.ts';
import { busRef } from '../../flow/limits.ts';
import { moneyPer } from '../operation/findings.ts';
import { hourlyCostOf } from '../operation/step.ts';
import type { Schedule } from '../operation/step.ts';
import type { Battery } from './batteries.ts';
import { annuity } from './problem.ts';
import type { StorageProblem } from './problem.ts';

/** More lines than this cannot be told apart. */
const MOST_GENERATORS_DRAWN = 4;

function siteName({ network }: StorageProblem, { site }: Battery): string {
  return site.row.name || `Bus ${busLabel(network.buses[site.bus])}`;
}

export function constructionCost({ network, settings }: StorageProblem, { yearlyCost }: Battery): number {
  return yearlyCost / annuity(settings) / network.properties.costUnit;
}

function loadsMw({ periods, network }: StorageProblem): number[] {
  return periods.map(({ step }) => step.point.loadP.reduce((a, b) => a + b) * network.properties.baseMva);
}

export function storageTables(
  problem: StorageProblem,
  schedules: Schedule[],
  built: Battery[],
): ResultTable[] {
  const { network, periods } = problem;
  const { baseMva, currency } = network.properties;
  const sizes: ResultTable = {
    title: 'Storage to build',
    columns: [
      { label: 'Site' },
      { label: 'Power', unit: 'MW', decimals: 2 },
      { label: 'Energy', unit: 'MWh', decimals: 2 },
      { label: 'Construction', unit: costUnitLabel(network.properties), decimals: 0 },
      { label: 'Yearly cost', unit: currency, decimals: 0 },
    ],
    rows: built.map((battery) => ({
      cells: [
        siteName(problem, battery),
        battery.power * baseMva,
        battery.energy * baseMva,
        constructionCost(problem, battery),
        battery.yearlyCost,
      ],
      elements: [busRef(periods[0].step.grid, battery.site.bus)],
    })),
  };
  const loads = loadsMw(problem);
  const total = (field: 'output' | 'stored', t: number): number =>
    built.reduce((sum, battery) => sum + battery[field][t], 0) * baseMva;
  const steps: ResultTable = {
    title: 'Steps',
    columns: [
      { label: 'Step' },
      { label: 'Load', unit: 'MW', decimals: 1 },
      { label: 'From storage', unit: 'MW', decimals: 2 },
      { label: 'Stored at the end', unit: 'MWh', decimals: 2 },
      { label: 'Cost', unit: moneyPer(currency, 'h'), decimals: 0 },
    ],
    rows: periods.map(({ label, step }, t) => ({
      cells: [label, loads[t], total('output', t), total('stored', t), hourlyCostOf(step, schedules[t])],
      elements: [],
    })),
  };
  return built.length ? [sizes, steps] : [steps];
}

/** The generators that give most, each by itself, and the rest together. In per unit, by period. */
function generation({ network, periods }: StorageProblem, schedules: Schedule[]): [string, number[]][] {
  const energy = (values: number[]): number => values.reduce((total, value) => total + Math.abs(value), 0);
  const units = periods[0].step.sources
    .map(({ generator }, s): [string, number[]] => [
      generator!.name || capitalize(describeElement(network, { table: 'generators', id: generator!.id })),
      schedules.map(({ p }) => p[s]),
    ])
    .sort((a, b) => energy(b[1]) - energy(a[1]));
  if (units.length <= MOST_GENERATORS_DRAWN) return units;
  const rest = units.splice(MOST_GENERATORS_DRAWN - 1);
  return [
    ...units,
    ['Other generators', schedules.map((_, t) => rest.reduce((total, [, p]) => total + p[t], 0))],
  ];
}

export function storageCharts(problem: StorageProblem, schedules: Schedule[], built: Battery[]): Chart[] {
  const { periods, days, network } = problem;
  const { baseMva } = network.properties;
  const starts = [0];
  for (const { row } of periods) starts.push(starts.at(-1)! + row.hours);
  const held = (label: string, values: number[], scale = baseMva): Chart['series'][number] => ({
    label,
    mark: 'step',
    points: starts.map((hour, t) => [hour, scale * values[Math.min(t, values.length - 1)]]),
  });
  const xLabel = days.length > 1 ? 'Time (h), day after day' : 'Time (h)';
  const given = schedules.map((_, t) => built.reduce((total, { output }) => total + output[t], 0));
  const dispatch: Chart = {
    title: 'Dispatch',
    xLabel,
    yLabel: 'Power (MW)',
    series: [...(built.length ? [held('Storage', given)] : []), held('Load', loadsMw(problem), 1)],
  };
  const generated: Chart = {
    ...dispatch,
    title: 'Generation',
    series: generation(problem, schedules).map(([label, p]) => held(label, p)),
  };
  const charge: Chart = {
    title: 'State of charge',
    xLabel,
    yLabel: 'Energy (MWh)',
    series: built.map((battery) => ({
      label: siteName(problem, battery),
      mark: 'line',
      points: days.flatMap((day): [number, number][] => [
        [starts[day[0]], battery.stored[day.at(-1)!] * baseMva],
        ...day.map((t): [number, number] => [starts[t + 1], battery.stored[t] * baseMva]),
      ]),
    })),
  };
  return built.length ? [dispatch, charge, generated] : [dispatch, generated];
}
