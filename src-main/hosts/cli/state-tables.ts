import { busLabel, describeElement, findRow } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { FlowState, ResultTable } from '../../../src-shared/results.ts';
import { capitalize } from '../../../src-shared/text.ts';

/** Up to this many rows, a flow's table is printed whole, in the file's order. */
export const MOST_WHOLE_ROWS = 200;

function table<S>(
  title: string,
  states: S[],
  [order, rank]: [string, (state: S) => number],
  columns: ResultTable['columns'],
  cellsOf: (state: S) => ResultTable['rows'][0]['cells'],
): ResultTable {
  const isLong = states.length > MOST_WHOLE_ROWS;
  const rows = (isLong ? states.toSorted((a, b) => rank(a) - rank(b)) : states).map((state) => ({
    cells: cellsOf(state),
    elements: [],
  }));
  return { title: isLong ? `${title}, ${order} first` : title, columns, rows };
}

/** The voltages, flows and outputs of a solved state. */
export function stateTables(network: Network, { buses, branches, generators }: FlowState): ResultTable[] {
  const column = (label: string, unit: string, decimals: number): ResultTable['columns'][0] => ({
    label,
    unit,
    decimals,
  });
  const power = [column('P', 'MW', 3), column('Q', 'MVAr', 3)];
  const name = (table: 'branches' | 'generators', id: number): string =>
    capitalize(describeElement(network, { table, id }));
  const isRated = branches.some(({ loading }) => loading !== null);
  return [
    table(
      'Buses',
      buses,
      ['lowest voltage', ({ vm }) => vm],
      [{ label: 'Bus' }, column('Voltage', 'p.u.', 4), column('Angle', '°', 2)],
      ({ id, vm, vaDeg }) => [busLabel(findRow(network, 'buses', id)!), vm, vaDeg],
    ),
    table(
      'Branches at their from end',
      branches,
      ['most loaded', ({ loading, pFromMw }) => -(isRated ? (loading ?? 0) : Math.abs(pFromMw))],
      [
        { label: 'Branch' },
        ...power,
        column('Losses', 'MW', 4),
        ...(isRated ? [column('Loading', '%', 1)] : []),
      ],
      ({ id, pFromMw, qFromMvar, pToMw, loading }) => [
        name('branches', id),
        pFromMw,
        qFromMvar,
        pFromMw + pToMw,
        loading && 100 * loading,
      ],
    ),
    table(
      'Generators',
      generators,
      ['largest output', ({ pMw }) => -pMw],
      [{ label: 'Generator' }, ...power],
      ({ id, pMw, qMvar }) => [name('generators', id), pMw, qMvar],
    ),
  ];
}
