import { describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { FlowState, ResultTable } from '../../../src-shared/results.ts';
import { capitalize, formatNumber } from '../../../src-shared/text.ts';
import type { NamedChart } from './chart.ts';

/** One limit at one element. The margin is negative where the limit is broken. */
interface Reading {
  element: ElementRef;
  value: number;
  limit: number;
  margin: number;
}

const BRANCHES_SHOWN = 3;
/** In MW or MVAr. */
const HELD_WITHIN = 0.005;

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
  // A unit that is held at one output is always at its limit, which would hide the others.
  const varies = (value: number, least: number, most: number): boolean =>
    least < most || Math.abs(value - most) > HELD_WITHIN;
  const active = units.filter(({ pMw, pMinMw, pMaxMw }) => varies(pMw, pMinMw, pMaxMw));
  const reactive = units.filter(({ qMvar, qMinMvar, qMaxMvar }) => varies(qMvar, qMinMvar, qMaxMvar));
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
        active.map(({ ref, pMw, pMaxMw }) => upper(ref, pMw, pMaxMw)),
      ),
      ...rows(
        'Least active power',
        'MW',
        2,
        active.map(({ ref, pMw, pMinMw }) => lower(ref, pMw, pMinMw)),
      ),
      ...rows(
        'Most reactive power',
        'MVAr',
        2,
        reactive.map(({ ref, qMvar, qMaxMvar }) => upper(ref, qMvar, qMaxMvar)),
      ),
      ...rows(
        'Least reactive power',
        'MVAr',
        2,
        reactive.map(({ ref, qMvar, qMinMvar }) => lower(ref, qMvar, qMinMvar)),
      ),
    ],
  };
}

/** Every voltage and every loading against its limits. */
export function marginCharts(network: Network, state: FlowState): NamedChart[] {
  const ranked = (values: number[]): [number, number][] => values.map((value, at) => [at + 1, value]);
  const buses = state.buses
    .toSorted((a, b) => a.vm - b.vm)
    .map(({ id, vm }) => ({ ...findRow(network, 'buses', id)!, vm }));
  const rated = state.branches
    .filter(({ loading }) => loading !== null)
    .sort((a, b) => b.loading! - a.loading!);
  const loadings = rated.map(({ loading }) => 100 * loading!);
  const endsOf = ({ id }: { id: number }): string => {
    const { fromBusId, toBusId } = findRow(network, 'branches', id)!;
    return [fromBusId, toBusId].map((busId) => findRow(network, 'buses', busId)!.number).join('–');
  };
  const voltage: NamedChart = {
    title: 'Voltages in AC',
    xLabel: 'Buses, lowest voltage first',
    yLabel: 'Voltage (p.u.)',
    names: buses.map(({ number }) => String(number)),
    series: [
      { label: 'Voltage', mark: 'dot', points: ranked(buses.map(({ vm }) => vm)) },
      { label: 'Lower limit', mark: 'step', points: ranked(buses.map(({ vmin }) => vmin)) },
      { label: 'Upper limit', mark: 'step', points: ranked(buses.map(({ vmax }) => vmax)) },
    ],
  };
  const loading: NamedChart = {
    title: 'Branch loading in AC',
    xLabel: 'Rated branches, most loaded first',
    yLabel: 'Loading (%)',
    names: rated.map(endsOf),
    series: [
      { label: 'Loading', mark: 'bar', points: ranked(loadings) },
      { label: 'Rating', mark: 'line', points: [0.5, loadings.length + 0.5].map((x) => [x, 100]) },
    ],
  };
  return loadings.length ? [voltage, loading] : [voltage];
}
