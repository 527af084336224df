import { describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Chart, FlowState, ResultTable } from '../../../src-shared/results.ts';
import { capitalize, formatNumber } from '../../../src-shared/text.ts';

/** One limit at one element. The margin is negative where the limit is broken. */
interface Reading {
  element: ElementRef;
  value: number;
  limit: number;
  margin: number;
}

const BRANCHES_SHOWN = 3;

function upper(element: ElementRef, value: number, limit: number): Reading {
  return { element, value, limit, margin: limit - value };
}

function lower(element: ElementRef, value: number, limit: number): Reading {
  return { element, value, limit, margin: value - limit };
}

/** For each kind of limit, where the state comes nearest to it. */
export function marginTable(network: Network, state: FlowState): Omit<ResultTable, 'title'> {
  const buses = state.buses.map(({ id, vm }) => ({
    ...findRow(network, 'buses', id)!,
    vm,
    ref: { table: 'buses' as const, id },
  }));
  const units = state.generators.map(({ id, pMw, qMvar }) => ({
    ...findRow(network, 'generators', id)!,
    pMw,
    qMvar,
    ref: { table: 'generators' as const, id },
  }));
  const loadings = state.branches.flatMap(({ id, loading }) =>
    loading === null ? [] : upper({ table: 'branches', id }, 100 * loading, 100),
  );
  const rows = (
    name: string,
    unit: string,
    decimals: number,
    readings: Reading[],
    shown = 1,
  ): ResultTable['rows'] =>
    readings
      .filter(({ margin }) => Number.isFinite(margin))
      .sort((a, b) => a.margin - b.margin)
      .slice(0, shown)
      .map(({ element, value, limit, margin }) => ({
        cells: [
          name,
          capitalize(describeElement(network, element)),
          ...[value, limit, margin].map((number) => formatNumber(number, decimals)),
          unit,
        ],
        elements: [element],
      }));
  return {
    columns: [
      { label: 'Limit' },
      { label: 'Nearest at' },
      ...['Value', 'Allowed', 'Margin'].map((label) => ({ label, decimals: 0 })),
      { label: 'Unit' },
    ],
    rows: [
      ...rows(
        'Lowest voltage',
        'p.u.',
        4,
        buses.map(({ ref, vm, vmin }) => lower(ref, vm, vmin)),
      ),
      ...rows(
        'Highest voltage',
        'p.u.',
        4,
        buses.map(({ ref, vm, vmax }) => upper(ref, vm, vmax)),
      ),
      ...rows('Branch rating', '%', 1, loadings, BRANCHES_SHOWN),
      ...rows(
        'Most active power',
        'MW',
        2,
        units.map(({ ref, pMw, pMaxMw }) => upper(ref, pMw, pMaxMw)),
      ),
      ...rows(
        'Least active power',
        'MW',
        2,
        units.map(({ ref, pMw, pMinMw }) => lower(ref, pMw, pMinMw)),
      ),
      ...rows(
        'Most reactive power',
        'MVAr',
        2,
        units.map(({ ref, qMvar, qMaxMvar }) => upper(ref, qMvar, qMaxMvar)),
      ),
      ...rows(
        'Least reactive power',
        'MVAr',
        2,
        units.map(({ ref, qMvar, qMinMvar }) => lower(ref, qMvar, qMinMvar)),
      ),
    ],
  };
}

/** Every voltage and every loading against its limits. */
export function marginCharts(network: Network, state: FlowState): Chart[] {
  const ranked = (values: number[]): [number, number][] => values.map((value, at) => [at + 1, value]);
  const buses = state.buses
    .toSorted((a, b) => a.vm - b.vm)
    .map(({ id, vm }) => ({ ...findRow(network, 'buses', id)!, vm }));
  const loadings = state.branches
    .flatMap(({ loading }) => (loading === null ? [] : 100 * loading))
    .sort((a, b) => b - a);
  const voltage: Chart = {
    title: 'Voltages in AC',
    xLabel: 'Buses, lowest voltage first',
    yLabel: 'Voltage (p.u.)',
    series: [
      { label: 'Voltage', mark: 'dot', points: ranked(buses.map(({ vm }) => vm)) },
      { label: 'Lower limit', mark: 'step', points: ranked(buses.map(({ vmin }) => vmin)) },
      { label: 'Upper limit', mark: 'step', points: ranked(buses.map(({ vmax }) => vmax)) },
    ],
  };
  const loading: Chart = {
    title: 'Branch loading in AC',
    xLabel: 'Rated branches, most loaded first',
    yLabel: 'Loading (%)',
    series: [
      { label: 'Loading', mark: 'bar', points: ranked(loadings) },
      { label: 'Rating', mark: 'line', points: [0.5, loadings.length + 0.5].map((x) => [x, 100]) },
    ],
  };
  return loadings.length ? [voltage, loading] : [voltage];
}
