import { busLabel, describeElement, findRow } from '../../../src-shared/elements.ts';
import type { FlowState, ResultRow, ResultTable } from '../../../src-shared/results.ts';
import { capitalize } from '../../../src-shared/text.ts';
import { branchRef, busRef } from '../../flow/limits.ts';
import { hourlyCost } from '../cost-curves.ts';
import { moneyPer } from '../operation/findings.ts';
import type { Prices } from '../operation/program.ts';
import type { Step } from '../operation/step.ts';

const AT_LIMIT_MW = 1e-3;

/** What each generator costs in an hour at a solved state, by id. */
export function generatorCosts({ sources }: Step, state: FlowState): Map<number, number> {
  const byId = new Map(sources.map((source) => [source.generator!.id, source]));
  return new Map(
    state.generators.map(({ id, pMw, qMvar }) => {
      const { activeCost, reactiveCost } = byId.get(id)!;
      return [id, hourlyCost(activeCost, pMw) + (state.model === 'dc' ? 0 : hourlyCost(reactiveCost, qMvar))];
    }),
  );
}

export function dispatchTable(step: Step, state: FlowState): ResultTable {
  const { network } = step.grid;
  const costs = generatorCosts(step, state);
  const voltages = new Map(state.buses.map(({ id, vm }) => [id, vm]));
  return {
    title: 'Dispatch',
    columns: [
      { label: 'Generator' },
      { label: 'Output', unit: 'MW', decimals: 2 },
      { label: 'Reactive', unit: 'MVAr', decimals: 2 },
      { label: 'Voltage', unit: 'p.u.', decimals: 4 },
      { label: 'Cost', unit: moneyPer(network.properties.currency, 'h'), decimals: 2 },
      { label: 'Runs at' },
    ],
    rows: state.generators.map(({ id, pMw, qMvar }): ResultRow => {
      const { busId, pMinMw, pMaxMw } = findRow(network, 'generators', id)!;
      const element = { table: 'generators', id } as const;
      const limit = pMw > pMaxMw - AT_LIMIT_MW ? 'maximum' : pMw < pMinMw + AT_LIMIT_MW ? 'minimum' : '';
      const name = capitalize(describeElement(network, element));
      return { cells: [name, pMw, qMvar, voltages.get(busId)!, costs.get(id)!, limit], elements: [element] };
    }),
  };
}

export function priceTables({ grid }: Step, state: FlowState, { nodal, limits }: Prices): ResultTable[] {
  const { network, baseMva } = grid;
  const { currency } = network.properties;
  const flows = new Map(state.branches.map((branch) => [branch.id, branch]));
  const congested = limits
    .filter(({ kind }) => kind === 'rating')
    .map(({ index, price }): ResultRow => {
      const element = branchRef(grid, index);
      const { pFromMw, loading } = flows.get(element.id)!;
      const name = capitalize(describeElement(network, element));
      return {
        cells: [name, pFromMw, grid.rating[index] * baseMva, 100 * loading!, price / baseMva],
        elements: [element],
      };
    });
  const buses = network.buses.flatMap((bus, i): ResultRow[] =>
    Number.isNaN(nodal[i])
      ? []
      : [{ cells: [busLabel(bus), bus.loadMw, nodal[i]], elements: [busRef(grid, i)] }],
  );
  const congestion: ResultTable = {
    title: 'Congested lines',
    columns: [
      { label: 'Branch' },
      { label: 'Flow', unit: 'MW', decimals: 1 },
      { label: 'Rating', unit: 'MVA', decimals: 1 },
      { label: 'Loading', unit: '%', decimals: 1 },
      { label: 'Shadow price', unit: moneyPer(currency, 'MVAh'), decimals: 3 },
    ],
    rows: congested,
  };
  const prices: ResultTable = {
    title: 'Nodal prices',
    columns: [
      { label: 'Bus' },
      { label: 'Load', unit: 'MW', decimals: 1 },
      { label: 'Price', unit: moneyPer(currency, 'MWh'), decimals: 3 },
    ],
    rows: buses,
  };
  return congested.length ? [congestion, prices] : [prices];
}
