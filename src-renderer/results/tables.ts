import type { Difference } from '../../src-shared/editing/compare.ts';
import { TABLE_WORDS } from '../../src-shared/editing/fields.ts';
import { describeElement } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import { showFigure } from '../../src-shared/result-words.ts';
import type { Figure, FlowState, ResultTable } from '../../src-shared/results.ts';
import { capitalize } from '../../src-shared/text.ts';
import type { Shown } from '../state/results.svelte.ts';
import { FLOW_TABLES, quantitiesOf } from './quantities.ts';
import type { FlowTable } from './quantities.ts';

export interface Side {
  name: string;
  flow: FlowState | null | undefined;
}

/** Solved values side by side. With two sides, the first quantity also gets their difference. */
function flowTable(
  network: Network,
  table: FlowTable,
  sides: { name: string; flow: FlowState }[],
): ResultTable {
  const columns = quantitiesOf(table).flatMap(({ label, unit, decimals, read }, index) => {
    const own = sides.map(({ name, flow }) => ({
      label: `${label}, ${name}`,
      unit,
      decimals,
      read: (id: number) => read(flow, id),
    }));
    if (index > 0 || own.length < 2) return own;
    const difference = (id: number): number | null => {
      const [a, b] = own.map((column) => column.read(id));
      return a === null || b === null ? null : b - a;
    };
    return [...own, { label: 'Difference', unit, decimals, read: difference }];
  });
  const ids = [...new Set(sides.flatMap(({ flow }) => flow[table].map(({ id }) => id)))].sort(
    (a, b) => a - b,
  );
  const filled = columns.filter(({ read }) => ids.some((id) => read(id) !== null));
  return {
    title: TABLE_WORDS[table].title,
    columns: [{ label: capitalize(TABLE_WORDS[table].noun) }, ...filled],
    rows: ids.map((id) => ({
      cells: [capitalize(describeElement(network, { table, id })), ...filled.map(({ read }) => read(id))],
      elements: [{ table, id }],
    })),
  };
}

/** A table that is made only when it is opened, as a large grid's has thousands of rows. */
export interface Section {
  title: string;
  make(): ResultTable;
}

export function flowSections(
  network: Network,
  sides: Side[],
  tables: readonly FlowTable[] = FLOW_TABLES,
): Section[] {
  const solved = sides.flatMap(({ name, flow }) => (flow ? [{ name, flow }] : []));
  return solved.length
    ? tables.map((table) => ({
        title: TABLE_WORDS[table].title,
        make: () => flowTable(network, table, solved),
      }))
    : [];
}

export function figuresOf({ run, solution }: Shown): Figure[] {
  const all = [...(solution?.figures ?? []), ...run.result.figures];
  return all.filter(({ label }, index) => all.findIndex((other) => other.label === label) === index);
}

export function comparisonSections(
  first: Shown,
  second: Shown,
  network: Network,
  differences: readonly Difference[],
): Section[] {
  const both = [first, second];
  const heads = both.map(({ name }) => ({ label: name }));
  const figures = both.map(figuresOf);
  const figureRows = [...new Set(figures.flat().map(({ label }) => label))].map((label) => {
    const [a, b] = figures.map((own) => own.find((figure) => figure.label === label));
    const change =
      typeof a?.value === 'number' && typeof b?.value === 'number' && a.unit === b.unit
        ? b.value - a.value
        : 0;
    const difference = a && change ? (change > 0 ? '+' : '') + showFigure({ ...a, value: change }) : '';
    return [label, a ? showFigure(a) : '–', b ? showFigure(b) : '–', difference];
  });
  const verdicts = both.map(({ solution }) => (solution?.acValid ? 'Yes' : 'No'));
  const tables: ResultTable[] = [
    {
      title: 'Differences',
      columns: [{ label: 'Equipment' }, ...heads],
      rows: differences.map(({ subject, elements, first, second }) => ({
        cells: [subject, first, second],
        elements,
      })),
    },
    {
      title: 'Figures',
      columns: [{ label: 'Figure' }, ...heads, { label: 'Difference' }],
      rows: [['Holds in AC', ...verdicts, ''], ...figureRows].map((cells) => ({ cells, elements: [] })),
    },
  ];
  const sides = both.map(({ name, solution }) => ({ name, flow: solution?.ac }));
  return [
    ...tables.map((table) => ({ title: table.title, make: () => table })),
    ...flowSections(network, sides, ['buses']),
  ];
}
